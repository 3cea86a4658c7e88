import type { Mesh } from '../types.js';
import { curvedDrawing } from './curved.js';
import type { Drawing } from './pieces.js';

export type { Drawing };

export function drawingOf(mesh: Mesh): Drawing {
  if (mesh.blocks?.length) return curvedDrawing(mesh, mesh.blocks);
  const { dimension, positions, cells, cellTags, facets, facetTags, fields } = mesh;
  if (dimension === 3 && cells.length === 0) {
    const none = { facets: new Uint32Array(), facetTags: new Int32Array() };
    return { dimension, positions, width: 3, cells: facets, cellTags: facetTags, fields, ...none };
  }
  return { dimension, positions, width: dimension === 2 ? 3 : 4, cells, cellTags, facets, facetTags, fields };
}

/** A surface is drawn with its facets as the pieces, so the pieces' tags are those of boundaries. */
export const isSurface = ({ dimension, width }: Drawing) => dimension === 3 && width === 3;

export const pieceCount = (drawing: Drawing) => drawing.cells.length / drawing.width;

export const elementOf = (drawing: Drawing, piece: number) => drawing.parents?.[piece] ?? piece;

/** Whether two vertices of a piece lie on one edge of its element: one side in 2D, two at once in 3D. */
export function isElementEdge({ sides, width }: Drawing, a: number, b: number): boolean {
  if (!sides) return true;
  const shared = sides[a] & sides[b];
  return (width === 4 ? shared & (shared - 1) : shared) !== 0;
}

export type Point = [number, number, number];

export function pointOf({ positions, dimension }: Drawing, vertex: number): Point {
  const at = vertex * dimension;
  return [positions[at], positions[at + 1], dimension === 3 ? positions[at + 2] : 0];
}

export interface Bounds {
  min: Point;
  max: Point;
}

/** The box round some vertices, or round all. */
export function boundsOf({ positions, dimension }: Drawing, vertices?: ArrayLike<number>): Bounds {
  const [min, max]: Point[] = [
    [0, 0, 0],
    [0, 0, 0],
  ];
  const count = vertices?.length ?? positions.length / dimension;
  for (let axis = 0; axis < dimension; axis++) {
    let [low, high] = [Infinity, -Infinity];
    for (let index = 0; index < count; index++) {
      const value = positions[(vertices ? vertices[index] : index) * dimension + axis];
      if (value < low) low = value;
      if (value > high) high = value;
    }
    if (Number.isFinite(high - low)) [min[axis], max[axis]] = [low, high];
  }
  return { min, max };
}

/** The pieces that make up one element. */
export function piecesOf(drawing: Drawing, element: number): number[] {
  if (!drawing.parents) return element >= 0 && element < pieceCount(drawing) ? [element] : [];
  const pieces: number[] = [];
  drawing.parents.forEach((parent, piece) => {
    if (parent === element) pieces.push(piece);
  });
  return pieces;
}

export const verticesOf = ({ cells, width }: Drawing, piece: number) =>
  cells.subarray(piece * width, (piece + 1) * width);

/** The piece whose centre is nearest a point, or -1. */
export function nearestPiece({ cells, width, positions, dimension }: Drawing, point: Point) {
  let [nearest, least] = [{ piece: -1, centre: point }, Infinity];
  const centre: Point = [0, 0, 0];
  for (let piece = 0; piece * width < cells.length; piece++) {
    let distance = 0;
    for (let axis = 0; axis < dimension; axis++) {
      centre[axis] = 0;
      for (let k = 0; k < width; k++) centre[axis] += positions[cells[piece * width + k] * dimension + axis] / width;
      distance += (centre[axis] - point[axis]) ** 2;
    }
    if (distance < least) [nearest, least] = [{ piece, centre: [...centre] }, distance];
  }
  return nearest;
}

/** Remembers what is worked out from a drawing for as long as that drawing is in use. */
export function perDrawing<T>(compute: (drawing: Drawing) => T): (drawing: Drawing) => T {
  const known = new WeakMap<Drawing, T>();
  return (drawing) => {
    if (!known.has(drawing)) known.set(drawing, compute(drawing));
    return known.get(drawing) as T;
  };
}
