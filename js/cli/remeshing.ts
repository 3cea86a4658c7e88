// What the commands that run the remesher share: its flags, and the summary of its result.
import * as plain from '../generated/flags.js';
import type { RemeshStats } from '../types.js';
import { describeBoundary } from './boundary.js';
import { TOLERANCE_FLAG } from './local.js';
import { SHAPE_FLAG } from './values.js';

export const REMESH_FLAGS = { ...plain.RemeshControls, ...SHAPE_FLAG, ...TOLERANCE_FLAG };

export function summary(
  { vertices, cells, unitEdges, quality, reached, boundary }: RemeshStats,
  files: string[],
): string {
  const elements = `${cells} ${boundary.regions.length > 0 ? 'cells' : 'facets'}`;
  return [
    `${vertices} vertices and ${elements}. The metric is ${reached ? 'reached' : 'not reached, but the mesh is valid'}.`,
    `Unit edges: ${(100 * unitEdges).toFixed(1)} %. Quality: ${quality.min.toFixed(2)} at least, ${quality.mean.toFixed(2)} on average.`,
    describeBoundary(boundary),
    `Wrote ${files.join(', ')}.`,
  ].join('\n');
}
