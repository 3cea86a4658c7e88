// Draws quadrilaterals, hexahedra and curved elements as straight pieces, with the Jacobian determinant as a field.
import type { ElementBlock, Field, Mesh } from '../types.js';
import { isSimplex, type Pattern, patternOf, SHAPES } from './patterns.js';
import type { Drawing } from './pieces.js';

/** About how many pieces a mesh gets, unless it has more elements than that. */
const PIECES = 60_000;
/** The most pieces across the whole mesh. */
const ACROSS = 96;
/** The most steps along an edge of a segment, a face and a solid. */
const FINEST = [16, 48, 8];

const widthOf = ({ kind, order }: ElementBlock) => patternOf(kind, order, 1).width;
const countOf = (block: ElementBlock) => block.nodes.length / widthOf(block);
const keyOf = (corners: number[]) => String(corners.sort((a, b) => a - b));

function stepsOf(blocks: ElementBlock[], dimension: number): number {
  const boxes = blocks.reduce(
    (sum, block) => sum + countOf(block) * (isSimplex(block.kind) ? 1 : [1, 2, 6][dimension - 1]),
    0,
  );
  const elements = blocks.reduce((sum, block) => sum + countOf(block), 0);
  const fitting = Math.floor((PIECES / boxes) ** (1 / dimension));
  // A curved edge needs two steps to show at all.
  const least = blocks[0].order > 1 && boxes * 2 ** dimension < 20 * PIECES ? 2 : 1;
  // An edge is drawn within the pieces along it, so those must stay wider than its line.
  const visible = Math.floor(ACROSS / elements ** (1 / dimension));
  return Math.max(least, Math.min(fitting, visible, FINEST[dimension - 1]));
}

/** The number and the tag of each facet, by its corners. */
function facetsOf(blocks: ElementBlock[]): Map<string, [number, number]> {
  const facets = new Map<string, [number, number]>();
  let number = 0;
  for (const block of blocks) {
    const [width, corners] = [widthOf(block), SHAPES[block.kind].corners.length];
    for (let facet = 0; facet * width < block.nodes.length; facet++) {
      const key = keyOf([...block.nodes.subarray(facet * width, facet * width + corners)]);
      facets.set(key, [number++, block.tags[facet] ?? 0]);
    }
  }
  return facets;
}

/** The faces or edges of a pattern's pieces that lie on one side. */
function facesOn({ pieces, sides }: Pattern, side: number): number[][] {
  const faces = pieces.map((piece) => piece.filter((vertex) => (sides[vertex] >> side) & 1));
  return faces.filter((face) => face.length === pieces[0].length - 1);
}

/** A Jacobian's determinant and mean ratio. Its columns come one after another, three numbers each. */
function measure(jacobian: Float64Array, dimension: number, kind: ElementBlock['kind']): [number, number] {
  const [a, b, c, d, e, f, g, h, i] = jacobian;
  const determinant = dimension === 2 ? a * e - b * d : a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g);
  // As in `check`, the columns are taken from the element with equal edges. These stretch the second and the third.
  const isOnTriangle = kind === 'triangle' || kind === 'tetrahedron' || kind === 'prism';
  const wider = isOnTriangle ? 2 / Math.sqrt(3) : 1;
  const [higher, lean] =
    kind === 'tetrahedron' ? [Math.sqrt(1.5), 1 / 3] : kind === 'pyramid' ? [Math.SQRT2, 0.5] : [1, 0];
  let norm = 0;
  for (let axis = 0; axis < dimension; axis++) {
    const [first, second] = [jacobian[axis], jacobian[3 + axis]];
    norm += first ** 2 + (wider * (second - (isOnTriangle ? first / 2 : 0))) ** 2;
    norm += (higher * (jacobian[6 + axis] - lean * (first + second))) ** 2;
  }
  const size = Math.abs(determinant) * wider * higher;
  return [determinant, (Math.sign(determinant) * dimension * size ** (2 / dimension)) / norm || 0];
}

/** A fold lies under two positive layers, so its pieces go last, to be drawn on top. */
function putFoldsLast(determinants: Float64Array, cells: Uint32Array, perPiece: (Uint32Array | Int32Array)[]) {
  if (determinants.every((value) => value > 0)) return;
  const order = [...perPiece[0].keys()];
  const width = cells.length / order.length;
  const faults = new Uint8Array(order.length);
  for (let at = 0; at < cells.length; at++) faults[Math.floor(at / width)] += +(determinants[cells[at]] <= 0);
  order.sort((a, b) => faults[a] - faults[b]);
  cells.set(cells.map((_, at) => cells[width * order[Math.floor(at / width)] + (at % width)]));
  for (const list of perPiece) list.set(order.map((piece) => list[piece]));
}

/** Each element gets vertices of its own, since the determinant jumps from one to the next. */
export function curvedDrawing(mesh: Mesh, all: ElementBlock[]): Drawing {
  const { dimension } = mesh;
  const top = Math.max(...all.map(({ kind }) => SHAPES[kind].dimension));
  const ofDimension = (wanted: number) => all.filter(({ kind }) => SHAPES[kind].dimension === wanted);
  const steps = stepsOf(ofDimension(top), top);
  const blocks = ofDimension(top).map((block) => {
    const pattern = patternOf(block.kind, block.order, block.order === 1 && isSimplex(block.kind) ? 1 : steps);
    return { ...block, pattern, count: countOf(block) };
  });
  const vertexCount = blocks.reduce((sum, { pattern, count }) => sum + count * pattern.sides.length, 0);
  const pieceCount = blocks.reduce((sum, { pattern, count }) => sum + count * pattern.pieces.length, 0);

  const atVertices = [
    { components: dimension, values: mesh.positions },
    ...mesh.fields.filter(({ location }) => location === 'vertex'),
  ];
  const sampled = atVertices.map(({ components }) => new Float64Array(components * vertexCount));
  const measures = { determinant: new Float64Array(vertexCount), quality: new Float64Array(vertexCount) };
  const [cells, parents] = [new Uint32Array((top + 1) * pieceCount), new Uint32Array(pieceCount)];
  const [cellTags, sides] = [new Int32Array(pieceCount), new Uint8Array(vertexCount)];
  const [facets, facetParents, facetTags]: number[][] = [[], [], []];
  const listed = facetsOf(top === dimension ? ofDimension(top - 1) : []);
  const jacobian = new Float64Array(9);
  let [vertex, piece, element] = [0, 0, 0];
  for (const { kind, nodes, tags, pattern, count } of blocks) {
    const faces = SHAPES[kind].sides.map((_, side) => facesOn(pattern, side));
    for (let index = 0; index < count; index++, element++) {
      const [own, first] = [nodes.subarray(index * pattern.width), vertex];
      for (const corners of pattern.pieces) {
        for (let k = 0; k <= top; k++) cells[(top + 1) * piece + k] = first + corners[k];
        parents[piece] = element;
        cellTags[piece++] = tags[index] ?? 0;
      }
      SHAPES[kind].sides.forEach((corners, side) => {
        const facet = listed.get(keyOf(corners.map((corner) => own[corner])));
        if (!facet) return;
        for (const face of faces[side]) {
          facets.push(...face.map((corner) => first + corner));
          facetParents.push(facet[0]);
          facetTags.push(facet[1]);
        }
      });
      sides.set(pattern.sides, first);
      for (const functions of pattern.functions) {
        jacobian.fill(0);
        for (let node = 0; node < functions.length; node++) {
          const weights = functions[node];
          for (let field = 0; field < sampled.length; field++) {
            const { components, values } = atVertices[field];
            for (let k = 0; k < components; k++)
              sampled[field][components * vertex + k] += weights[0] * values[components * own[node] + k];
          }
          for (let axis = 0; axis < dimension; axis++) {
            const offset = mesh.positions[dimension * own[node] + axis] - mesh.positions[dimension * own[0] + axis];
            for (let column = 0; column < top; column++) jacobian[3 * column + axis] += weights[column + 1] * offset;
          }
        }
        [measures.determinant[vertex], measures.quality[vertex]] = measure(jacobian, dimension, kind);
        vertex++;
      }
    }
  }

  if (top === dimension) putFoldsLast(measures.determinant, cells, [parents, cellTags]);

  const fields = mesh.fields.map((field): Field => {
    if (field.location === 'vertex') return { ...field, values: sampled[atVertices.indexOf(field)] };
    const { components, values } = field;
    const ofPiece = (_: number, at: number) =>
      values[parents[Math.floor(at / components)] * components + (at % components)];
    return { ...field, values: new Float64Array(components * pieceCount).map(ofPiece) };
  });
  for (const [name, values] of Object.entries(top === dimension ? measures : {})) {
    if (!fields.some((field) => field.name === name))
      fields.push({ name, kind: 'scalar', location: 'vertex', components: 1, values });
  }
  const common = { dimension, positions: sampled[0], width: top === 3 ? 4 : 3 } as const;
  if (top === 1)
    return {
      ...common,
      cells: new Uint32Array(),
      cellTags: new Int32Array(),
      facets: dimension === 2 ? cells : new Uint32Array(),
      facetTags: cellTags,
      fields: [],
    };
  return {
    ...common,
    cells,
    cellTags,
    facets: Uint32Array.from(facets),
    facetTags: Int32Array.from(facetTags),
    fields,
    parents,
    facetParents: Uint32Array.from(facetParents),
    sides,
    steps,
  };
}
