// New tags and names on a user's mesh, as the app makes them by a click.
import { optionError } from '../../input/options.js';
import type { Mesh, TagName } from '../../types.js';
import { blocksOf } from '../suggest.js';

export interface Retagging {
  patches?: { at: number[]; tag: number; flat?: boolean }[];
  names?: TagName[];
  /** The tags whose facets no job may change. */
  required?: number[];
}

/** The cosines of the turns at which a patch ends: 30°, or for a flat one 0.1°. */
const [SMOOTH, FLAT] = [Math.sqrt(3) / 2, 0.9999985];

const cornersOf = ({ facets, dimension }: Mesh, facet: number) => [
  ...facets.subarray(dimension * facet, dimension * (facet + 1)),
];
const pointsOf = (mesh: Mesh, facet: number) =>
  cornersOf(mesh, facet).map((vertex) => [
    ...mesh.positions.subarray(mesh.dimension * vertex, mesh.dimension * (vertex + 1)),
  ]);
const dot = (a: number[], b: number[]) => a.reduce((sum, value, axis) => sum + value * b[axis], 0);
const minus = (a: number[], b: number[]) => a.map((value, axis) => value - b[axis]);

export function centreOf(mesh: Mesh, facet: number): number[] {
  const points = pointsOf(mesh, facet);
  return points[0].map((_, axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length);
}

/** The unit vector within a facet that leads away from its side opposite corner `k`. It needs no orientation. */
function inwards(mesh: Mesh, facet: number, k: number): number[] {
  const points = pointsOf(mesh, facet);
  const [start, end = start] = points.toSpliced(k, 1);
  const [away, side] = [minus(points[k], start), minus(end, start)];
  const share = dot(away, side) / dot(side, side) || 0;
  const across = away.map((value, axis) => value - share * side[axis]);
  return across.map((value) => value / Math.sqrt(dot(across, across)));
}

/** The facets of one tag that can be reached from the one whose centre is nearest a point, with no sharp turn. */
function patchAt(mesh: Mesh, tags: Int32Array, at: number[], leastCosine: number): Set<number> {
  const keyOf = (facet: number, k: number) => cornersOf(mesh, facet).toSpliced(k, 1).sort().join();
  const sides = new Map<string, [facet: number, k: number][]>();
  let [nearest, least] = [0, Infinity];
  for (let facet = 0; facet < tags.length; facet++) {
    for (let k = 0; k < mesh.dimension; k++)
      sides.set(keyOf(facet, k), [...(sides.get(keyOf(facet, k)) ?? []), [facet, k]]);
    const offset = minus(centreOf(mesh, facet), at);
    if (dot(offset, offset) < least) [nearest, least] = [facet, dot(offset, offset)];
  }
  const patch = new Set([nearest]);
  for (const facet of patch) {
    for (let k = 0; k < mesh.dimension; k++) {
      for (const [other, corner] of sides.get(keyOf(facet, k)) ?? []) {
        if (patch.has(other) || tags[other] !== tags[facet]) continue;
        if (-dot(inwards(mesh, facet, k), inwards(mesh, other, corner)) >= leastCosine) patch.add(other);
      }
    }
  }
  return patch;
}

export function retagged(mesh: Mesh, { patches = [], names = [], required = [] }: Retagging): Mesh {
  const facetTags = new Int32Array(mesh.facets.length / mesh.dimension);
  facetTags.set(mesh.facetTags);
  for (const [index, { at, tag, flat }] of patches.entries()) {
    const option = `retag.patches.${index}`;
    if (facetTags.length === 0) throw optionError(option, 'needs a straight mesh that lists its facets');
    if (at.length !== mesh.dimension) throw optionError(`${option}.at`, `must have ${mesh.dimension} coordinates`);
    for (const facet of patchAt(mesh, facetTags, at, flat ? FLAT : SMOOTH)) facetTags[facet] = tag;
  }
  const kept = mesh.tagNames.filter(
    (old) => !names.some(({ dimension, tag }) => dimension === old.dimension && tag === old.tag),
  );
  const tagNames = [...kept, ...names.filter(({ name }) => name)];
  const allTags = mesh.blocks ? blocksOf(mesh, 1).flatMap(({ tags }) => [...tags]) : [...facetTags];
  const missing = required.find((tag) => !allTags.includes(tag));
  if (missing !== undefined) throw optionError('retag.required', `names the tag ${missing}, which no facet has`);
  const held = new Set([
    ...mesh.required.facets,
    ...[...allTags.keys()].filter((facet) => required.includes(allTags[facet])),
  ]);
  const facets = Uint32Array.from(held).sort();
  return { ...mesh, ...(patches.length > 0 && { facetTags }), tagNames, required: { ...mesh.required, facets } };
}
