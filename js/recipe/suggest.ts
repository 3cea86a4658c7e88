// What kinds of step use to suggest options for a user's own mesh.
import type { Mesh } from '../types.js';

export const hasSimplices = (mesh: Mesh) => mesh.cells.length > 0;

/** The blocks that hold cells, or with `lower` facets. */
export const blocksOf = ({ blocks = [], dimension }: Mesh, lower = 0) =>
  blocks.filter(
    ({ kind }) =>
      (kind === 'segment' ? 1 : kind === 'triangle' || kind === 'quadrilateral' ? 2 : 3) === dimension - lower,
  );

/** Whether some cells are no simplices, and all are straight. */
export const isHybrid = (mesh: Mesh) => blocksOf(mesh)[0]?.order === 1;

export const rounded = (value: number, digits = 2) => Number(value.toPrecision(digits));

export function extentOf({ positions, dimension }: Mesh) {
  const min = new Array<number>(dimension).fill(Infinity);
  const max = new Array<number>(dimension).fill(-Infinity);
  positions.forEach((value, at) => {
    min[at % dimension] = Math.min(min[at % dimension], value);
    max[at % dimension] = Math.max(max[at % dimension], value);
  });
  const centre = min.map((low, axis) => (low + max[axis]) / 2);
  return { min, max, centre, diagonal: Math.hypot(...max.map((high, axis) => high - min[axis])) };
}

/** The tags whose facets keep clear of the bounding box, which are most likely those of bodies. */
export function bodyTags(mesh: Mesh): number[] {
  const { dimension, facets, facetTags, positions } = mesh;
  const { min, max, diagonal } = extentOf(mesh);
  const lists = [{ nodes: facets, tags: facetTags }, ...blocksOf(mesh, 1)];
  const outer = new Set<number>();
  for (const { nodes, tags } of lists) {
    nodes.forEach((vertex, at) => {
      const clearances = min.map((low, axis) => {
        const value = positions[vertex * dimension + axis];
        return Math.min(value - low, max[axis] - value);
      });
      if (Math.min(...clearances) < 1e-6 * diagonal) outer.add(tags[Math.floor((at * tags.length) / nodes.length)]);
    });
  }
  return [...new Set(lists.flatMap(({ tags }) => [...new Set(tags)]))].filter((tag) => !outer.has(tag));
}

/** A mesh with no simplices has something to remesh only beyond some layers on its bodies. */
export function suggestedLayers(mesh: Mesh): { keepLayers?: number; walls?: number[] } {
  if (!isHybrid(mesh) || blocksOf(mesh).some(({ kind }) => kind === 'triangle' || kind === 'tetrahedron')) return {};
  const bodies = bodyTags(mesh);
  return {
    keepLayers: bodies.length > 0 ? 10 : 1,
    walls: bodies.length > 0 ? bodies : [blocksOf(mesh, 1)[0]?.tags[0] ?? 0],
  };
}

/** A budget of about the mesh's own vertices, or for a coarse mesh enough to show something. */
export const suggestedBudget = ({ positions, dimension }: Mesh) =>
  Math.max(rounded(positions.length / dimension), 3000);

/** A subsonic stream round the mesh's bodies. */
export function suggestedFlow(mesh: Mesh) {
  const walls = bodyTags(mesh);
  const boundaries = [
    ...(walls.length > 0 ? [{ tags: walls, type: 'slip' as const }] : []),
    { type: 'farField' as const },
  ];
  return { freeStream: { mach: 0.5, angle: 2 }, boundaries };
}

/** The mesh's own solution if it has one, and otherwise a round front in its middle. */
export function suggestedField(mesh: Mesh): string {
  const own = mesh.fields.find(({ name, location }) => location === 'vertex' && name !== 'metric');
  if (own) return own.name;
  const { centre, diagonal } = extentOf(mesh);
  const offsets = centre.map(
    (middle, axis) => `${'xyz'[axis]} ${middle < 0 ? '+' : '-'} ${rounded(Math.abs(middle), 7)}`,
  );
  return `tanh(${rounded(60 / diagonal)} * (hypot(${offsets.join(', ')}) - ${rounded(diagonal / 5)}))`;
}
