import type { Mesh, Problem } from '../types.js';
import { blocksOf } from './suggest.js';

/** The mean of the nodes of a vertex, edge, facet or cell, if the mesh has one with this number. */
export function centreOf(mesh: Mesh, entity: Problem['entity'], index?: number): number[] | undefined {
  const { dimension, positions } = mesh;
  const nodes = index === undefined ? [] : entity === 'vertex' ? [index] : nodesOf(mesh, entity, index);
  const mean = (_: unknown, axis: number) =>
    nodes.reduce((sum, node) => sum + positions[node * dimension + axis], 0) / nodes.length;
  const centre = Array.from({ length: dimension }, mean);
  return centre.every(Number.isFinite) ? centre : undefined;
}

function nodesOf(mesh: Mesh, entity: 'edge' | 'facet' | 'cell', index: number): number[] {
  const lower = ['cell', 'facet', 'edge'].indexOf(entity);
  const plain = { nodes: mesh[`${entity}s`], width: mesh.dimension + 1 - lower };
  const blocks = blocksOf(mesh, lower).map(({ nodes, tags }) => ({ nodes, width: nodes.length / tags.length }));
  let rest = index;
  for (const { nodes, width } of [plain, ...blocks]) {
    if (rest * width < nodes.length) return [...nodes.subarray(rest * width, (rest + 1) * width)];
    rest -= nodes.length / width;
  }
  return [];
}
