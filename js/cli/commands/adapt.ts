import { adapt } from '../../api/adapt.js';
import * as plain from '../../generated/flags.js';
import type { AdaptOptions, AdaptStats } from '../../types.js';
import { describeBoundary } from '../boundary.js';
import { defineCommand } from '../command.js';
import { type Flags, UsageError, type Values } from '../flags.js';
import { LEVEL_SET_FLAGS, loadLevelSets } from '../level-set.js';
import { LOCAL_FLAGS, TOLERANCE_FLAG } from '../local.js';
import { fieldNames, INPUT_FLAGS, loadMesh, meshSaver, OUTPUT_FLAGS } from '../meshes.js';
import { PERIODIC_FLAG } from '../periodic.js';

const FLAGS = {
  expr: { type: 'strings', value: 'F', help: 'A formula in x, y, z and t to adapt to. It may be given again.' },
  field: {
    type: 'strings',
    value: 'FILE|NAME',
    help: "A solution file, or one of the mesh's fields. It may be given again.",
  },
  time: { type: 'number', value: 'T', option: 'time', help: 'The value of t. The default is 0.' },
  ...plain.GoalControls,
  ...plain.AdaptControls,
  'size-limit': {
    type: 'string',
    value: 'F',
    option: 'sizeLimit',
    help: 'A formula for the largest size at each place.',
  },
  ...TOLERANCE_FLAG,
  ...LOCAL_FLAGS,
  ...LEVEL_SET_FLAGS,
  ...PERIODIC_FLAG,
  walls: {
    type: 'tags',
    value: 'TAGS',
    help: 'Facet tags or their names, with commas, for --layers or --keep-layers.',
  },
  layers: { type: 'numbers', value: 'H[,G[,T]]', help: 'Their first height, growth (1.2) and thickness.' },
  thresholds: {
    type: 'numbers',
    value: 'R,C',
    help: 'Only split edges over R times the mean error, collapse under C.',
  },
  midpoint: { type: 'switch', help: 'With --thresholds, split at the plain midpoint.' },
  endpoint: { type: 'switch', help: 'With --thresholds, collapse to an end point.' },
} as const satisfies Flags;

type Given = Values<typeof FLAGS>;

function boundaryLayer({ walls, layers, 'keep-layers': kept }: Given): AdaptOptions['boundaryLayer'] {
  if (layers === undefined && (walls === undefined || kept !== undefined)) return undefined;
  if (walls === undefined || layers === undefined || layers.length > 3) {
    throw new UsageError('A boundary layer takes both --walls TAGS and --layers H[,G[,T]].');
  }
  const [firstHeight, growth, thickness] = layers;
  return { tags: walls, firstHeight, growth, thickness };
}

function thresholdSchedule({ thresholds, midpoint, endpoint }: Given): AdaptOptions['thresholds'] {
  if (thresholds === undefined && !midpoint && !endpoint) return undefined;
  if (thresholds?.length !== 2) throw new UsageError('The schedule takes two numbers, as in --thresholds 1.4,0.4.');
  const [refine, coarsen] = thresholds;
  return { refine, coarsen, split: midpoint ? 'midpoint' : undefined, collapse: endpoint ? 'endpoint' : undefined };
}

function summary({ vertices, cells, passes, error, estimatedError, boundary }: AdaptStats, files: string[]): string {
  const brief = (value: number) => value.toExponential(2);
  const errors = error
    ? `Interpolation error: ${brief(error.l1)} in L1, ${brief(error.l2)} in L2, ${brief(error.linf)} at most.`
    : `Estimated interpolation error: ${brief(estimatedError)}.`;
  const made = `${vertices} vertices and ${cells} cells after ${passes} ${passes === 1 ? 'pass' : 'passes'}.`;
  return `${made}\n${errors}\n${describeBoundary(boundary)}\nWrote ${files.join(', ')}.`;
}

export default defineCommand({
  name: 'adapt',
  summary: 'Make the mesh that holds a formula or a solution best, for a vertex budget or an error tolerance.',
  usage: 'IN (--expr F | --field FILE|NAME) (--vertices N | --error E) [--norm P] [--passes K] -o OUT',
  operands: ['IN'],
  flags: { ...FLAGS, ...OUTPUT_FLAGS, ...INPUT_FLAGS },
  async run(context) {
    const { flags, operands, onProgress, warn } = context;
    const { vertices, error } = flags;
    if (!flags.expr && !flags.field) throw new UsageError('--expr F or --field FILE|NAME is missing.');
    if (vertices === undefined && error === undefined && !flags.thresholds) {
      throw new UsageError('--vertices N or --error E is missing.');
    }
    const options: Omit<AdaptOptions, 'field'> = {
      ...context.options,
      onProgress,
      walls: flags['keep-layers'] === undefined ? undefined : flags.walls,
      boundaryLayer: boundaryLayer(flags),
      thresholds: thresholdSchedule(flags),
    };
    const save = meshSaver(flags.output, context);
    const mesh = await loadMesh(operands[0], context);
    const field = [...(flags.expr ?? [])];
    for (const word of flags.field ?? []) field.push(...(await fieldNames(word, mesh, context.warn)));
    const levelSet = await loadLevelSets(flags, mesh, warn);
    const result = await adapt(mesh, { ...options, levelSet, field: field.length === 1 ? field[0] : field });
    result.warnings.forEach(warn);
    const files = await save(result.mesh);
    return { stats: { ...result.stats, files }, text: summary(result.stats, files) };
  },
});
