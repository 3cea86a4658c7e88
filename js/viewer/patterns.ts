// How a reference element is cut into straight simplices, and its basis functions at their vertices.
import type { ElementKind } from '../types.js';

interface Shape {
  dimension: number;
  /** Each corner's reference coordinates, as digits. */
  corners: string[];
  /** The corners of each side. */
  sides: number[][];
}

const shape = (dimension: number, corners: string, sides: string): Shape => ({
  dimension,
  corners: corners.split(' '),
  sides: sides.split(' ').map((side) => [...side].map(Number)),
});

export const SHAPES: Record<ElementKind, Shape> = {
  segment: shape(1, '000 100', '0 1'),
  triangle: shape(2, '000 100 010', '01 12 20'),
  quadrilateral: shape(2, '000 100 110 010', '01 12 23 30'),
  tetrahedron: shape(3, '000 100 010 001', '123 032 013 021'),
  hexahedron: shape(3, '000 100 110 010 001 101 111 011', '3210 0154 1265 2376 3047 4567'),
  prism: shape(3, '000 100 010 001 101 011', '021 345 0143 1254 2035'),
  pyramid: shape(3, '000 100 110 010 001', '3210 014 124 234 304'),
};

export const isSimplex = (kind: ElementKind) => SHAPES[kind].corners.length === SHAPES[kind].dimension + 1;

export interface Pattern {
  /** The nodes of an element. The functions below may use only the first few. */
  width: number;
  /** For each vertex and node: the node's function, and its derivatives along the three reference axes. */
  functions: number[][][];
  /** For each vertex, a bit for each side that it lies on. */
  sides: number[];
  /** The vertices of each piece. */
  pieces: number[][];
}

const range = (count: number) => Array.from({ length: count }, (_, index) => index);
const total = (values: number[]) => values.reduce((sum, value) => sum + value, 0);

function lattice(dimension: number, steps: number, simplex: boolean): number[][] {
  const along = (axis: number) => range(axis < dimension ? steps + 1 : 1);
  const cube = along(2).flatMap((z) => along(1).flatMap((y) => along(0).map((x) => [x, y, z])));
  return cube.filter((point) => !simplex || total(point) <= steps);
}

/** Products of numbers that carry their three derivatives. */
const times = (a: number[], b: number[]) => a.map((_, k) => (k ? a[0] * b[k] + a[k] * b[0] : a[0] * b[0]));

/** A node's Lagrange function on the simplex that spans these axes. */
function onSimplex(axes: number[], order: number, node: number[], point: number[]): number[] {
  const slope = (along: number[], sign: number) => [0, 1, 2].map((axis) => (along.includes(axis) ? sign : 0));
  const rest = (values: number[], whole: number) => whole - total(axes.map((axis) => values[axis]));
  const coordinates = axes.map((axis) => ({ steps: node[axis], value: [point[axis], ...slope([axis], 1)] }));
  coordinates.push({ steps: rest(node, order), value: [rest(point, 1), ...slope(axes, -1)] });
  const factors = coordinates.flatMap(({ steps, value }) =>
    range(steps).map((step) => value.map((part, k) => (order * part - (k ? 0 : step)) / (step + 1))),
  );
  return factors.reduce(times, [1, 0, 0, 0]);
}

/** The orders in which a path through a cube may take the axes; every second one is odd. */
const PATHS = ['012', '102', '120', '210', '201', '021'].map((path) => [...path].map(Number));

/** Freudenthal's simplices. In a simplex they are found in coordinates that sum the later axes. */
function latticePieces(dimension: number, steps: number, simplex: boolean): number[][][] {
  const paths = PATHS.slice(0, [1, 2, 6][dimension - 1]);
  const walks = lattice(dimension, steps - 1, false).flatMap((start) =>
    paths.map((path, index) => {
      const walk = range(dimension + 1).map((count) =>
        start.map((x, axis) => x + +path.slice(0, count).includes(axis)),
      );
      return index % 2 ? [walk[1], walk[0], ...walk.slice(2)] : walk;
    }),
  );
  if (!simplex) return walks;
  return walks
    .map((walk) => walk.map(([x, y, z]) => [x - y, y - z, z]))
    .filter((walk) => Math.min(...walk.flat()) >= 0);
}

/** Prisms and pyramids are drawn straight: their pieces, and the far ends of three edges at each corner. */
const BY_CORNERS: Partial<Record<ElementKind, [string, string]>> = {
  prism: ['0123 1234 2345', '123 204 015 540 351 432'],
  pyramid: ['0124 0234', '134 204 314 024'],
};

function cornerPattern(kind: ElementKind, order: number, tables: [string, string]): Pattern {
  const [pieces, edges] = tables.map((table) => table.split(' ').map((row) => [...row].map(Number)));
  const corners = range(SHAPES[kind].corners.length);
  return {
    width: order === 1 ? corners.length : kind === 'prism' ? 18 : 14,
    functions: corners.map((corner) => {
      // A pyramid's apex has no Jacobian of its own, and takes the first corner's.
      const start = corner < edges.length ? corner : 0;
      return corners.map((node) => [
        +(node === corner),
        ...edges[start].map((end) => +(node === end) - +(node === start)),
      ]);
    }),
    sides: corners.map((corner) => total(SHAPES[kind].sides.map((side, bit) => +side.includes(corner) << bit))),
    pieces,
  };
}

function makePattern(kind: ElementKind, order: number, steps: number): Pattern {
  const tables = BY_CORNERS[kind];
  if (tables) return cornerPattern(kind, order, tables);
  const { dimension, sides } = SHAPES[kind];
  const simplex = isSimplex(kind);
  const corners = SHAPES[kind].corners.map((digits) => [...digits].map(Number));
  const nodes = corners.map((corner) => corner.map((x) => x * order));
  const names = nodes.map(String);
  nodes.push(...lattice(dimension, order, simplex).filter((node) => !names.includes(String(node))));
  const factors = simplex ? [range(dimension)] : range(dimension).map((axis) => [axis]);
  const points = lattice(dimension, steps, simplex);
  const numbers = new Map(points.map((point, index) => [String(point), index]));
  // A side lies where one coordinate is constant, or in a simplex their sum.
  const levels = (point: number[]) => [...point.slice(0, dimension), ...(simplex ? [total(point)] : [])];
  const liesOn = (point: number[], side: number[]) =>
    levels(point).some((level, k) => side.every((corner) => levels(corners[corner])[k] * steps === level));
  return {
    width: nodes.length,
    functions: points.map((point) => {
      const at = point.map((x) => x / steps);
      return nodes.map((node) => factors.map((axes) => onSimplex(axes, order, node, at)).reduce(times));
    }),
    sides: points.map((point) => total(sides.map((side, bit) => +liesOn(point, side) << bit))),
    pieces: latticePieces(dimension, steps, simplex).map((piece) =>
      piece.map((point) => numbers.get(String(point)) ?? 0),
    ),
  };
}

const known = new Map<string, Pattern>();

/** An element with each edge cut into `steps`. */
export function patternOf(kind: ElementKind, order: number, steps: number): Pattern {
  const key = `${kind} ${order} ${steps}`;
  if (known.size > 16) known.clear();
  const pattern = known.get(key) ?? makePattern(kind, order, steps);
  known.set(key, pattern);
  return pattern;
}
