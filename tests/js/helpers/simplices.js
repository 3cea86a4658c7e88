// Measures of triangles and tetrahedra that share no code with the package.
import assert from 'node:assert/strict';

export const chunks = (list, width) =>
  Array.from({ length: list.length / width }, (_, index) => [...list.slice(index * width, (index + 1) * width)]);

export const pointsOf = ({ positions, dimension }) => chunks(positions, dimension);

export const distance = (a, b) => Math.hypot(...a.map((value, axis) => value - b[axis]));

/** The corners of the facets with a tag, or with `edges` those of the edges. */
export function tagged(mesh, tag, edges = false) {
  const [points, lists] = [pointsOf(mesh), edges ? chunks(mesh.edges, 2) : chunks(mesh.facets, mesh.dimension)];
  const tags = edges ? mesh.edgeTags : mesh.facetTags;
  return lists.filter((_, index) => tags[index] === tag).map((list) => list.map((vertex) => points[vertex]));
}

/** The signed area or volume; for a triangle in space, its area. */
export function volume([origin, ...others]) {
  const [u, v, w] = others.map((point) => point.map((value, axis) => value - origin[axis]));
  if (origin.length === 2) return (u[0] * v[1] - u[1] * v[0]) / 2;
  const normal = [0, 1, 2].map((axis) => u[(axis + 1) % 3] * v[(axis + 2) % 3] - u[(axis + 2) % 3] * v[(axis + 1) % 3]);
  return w ? normal.reduce((sum, value, axis) => sum + value * w[axis], 0) / 6 : Math.hypot(...normal) / 2;
}

/** The volume of each region, their total, and the least mean ratio. Asserts that every cell is positive. */
export function survey(mesh) {
  const [points, top, regions] = [pointsOf(mesh), mesh.dimension, {}];
  let [total, least] = [0, 1];
  chunks(mesh.cells, top + 1).forEach((cell, index) => {
    const corners = cell.map((vertex) => points[vertex]);
    const [size, tag] = [volume(corners), mesh.cellTags[index]];
    assert.ok(size > 0);
    const squares = corners.flatMap((a, at) => corners.slice(0, at).map((b) => distance(a, b) ** 2));
    const regular = top === 2 ? Math.sqrt(3) / 4 : Math.SQRT2 / 12;
    least = Math.min(least, ((size / regular) ** (2 / top) * squares.length) / squares.reduce((sum, own) => sum + own));
    regions[tag] = (regions[tag] ?? 0) + size;
    total += size;
  });
  return { regions, total, least };
}

/** How far the facets of one tag, moved by a function, are from being those of another. */
export function mismatch(mesh, [first, second], move) {
  const [own, theirs] = [tagged(mesh, first).map((facet) => facet.map(move)), tagged(mesh, second)];
  if (own.length !== theirs.length || own.length === 0) return Infinity;
  const apart = (a, b) => Math.max(...a.map((point) => Math.min(...b.map((other) => distance(point, other)))));
  return Math.max(...own.map((facet) => Math.min(...theirs.map((other) => apart(facet, other)))));
}

export const shiftAlong = (axis) => (point) => point.with(axis, point[axis] + 1);

/** The same mesh with each vertex moved by a function. */
export const mapped = (mesh, move) => ({ ...mesh, positions: Float64Array.from(pointsOf(mesh).flatMap(move)) });

export function assertNear(found, wanted, share) {
  assert.ok(Math.abs(found / wanted - 1) <= share, `${found} is not within ${share} of ${wanted}`);
}
