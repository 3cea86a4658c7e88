import * as z from 'zod';
import { evaluate } from '../../api/metric.js';
import { createRelocator, relocate } from '../../api/relocate.js';
import * as schemas from '../../generated/schemas.js';
import { optionError } from '../../input/options.js';
import type { Figure, RelocateStats } from '../../types.js';
import { COUNTS, QUALITIES, QUALITY_HISTOGRAM } from '../displays.js';
import { defineStep, option } from '../kind.js';
import { call, literal } from '../literal.js';
import { count, formula, periodic, positive, time } from '../options.js';
import { hasSimplices, isHybrid, suggestedField } from '../suggest.js';

const controls = schemas.RelocateControls.shape;

const FIGURES: Figure[] = [
  ...COUNTS,
  { stat: 'error.after', label: 'L2 error', order: true },
  { stat: 'error.reduction', label: 'Error reduction', format: 'percent' },
  { stat: 'inverted', label: 'Inverted elements' },
  { stat: 'limited', label: 'Steps limited' },
  ...QUALITIES,
];

/** About how many frames a run gets. */
const FRAMES = 30;
const MOST_TIME_STEPS = 100_000;

export const relocateStep = defineStep({
  type: 'relocate',
  title: 'Relocate',
  description: 'Moves the vertices towards a formula or a solution, and keeps the connectivity.',
  options: {
    field: option(formula, 'Field', 'A formula in x, y and z, or a field’s name.'),
    ...controls,
    periodic,
    time,
    every: option(count.optional(), 'Iterations a frame', 'By default a run has up to about 30 frames.'),
    alternatives: option(
      z.record(z.string(), schemas.RelocateControls).optional(),
      'Alternatives',
      'Other controls by name, each tried on the same mesh. Only their statistics are kept.',
    ),
  },
  async run(mesh, { alternatives, ...options }, { job, onStep }) {
    const result = await relocate(mesh, {
      every: Math.ceil((options.iterations ?? FRAMES) / FRAMES),
      ...options,
      ...job,
      onStep: (step) =>
        onStep({ ...step, label: step.index === 0 ? 'Field on the start mesh' : `Iteration ${step.stats.iterations}` }),
    });
    if (!alternatives) return result;
    const others: [string, RelocateStats][] = [];
    for (const [name, other] of Object.entries(alternatives)) {
      others.push([name, (await relocate(mesh, { ...options, ...other, signal: job.signal })).stats]);
    }
    return { ...result, stats: { ...result.stats, alternatives: Object.fromEntries(others) } };
  },
  display: {
    figures: [...FIGURES, { stat: 'iterations', label: 'Iterations' }],
    plots: [
      {
        type: 'history',
        title: 'Interpolation error',
        x: { stat: 'iterations', label: 'Iterations' },
        y: { label: 'L2 error', log: true },
        series: [{ stat: 'error.after' }],
      },
      QUALITY_HISTOGRAM,
    ],
  },
  suggest(mesh) {
    if (!hasSimplices(mesh) && !isHybrid(mesh)) return undefined;
    const fields = mesh.fields.filter(({ components }) => components === 1);
    return { field: suggestedField({ ...mesh, fields }) };
  },
  code: ({ alternatives, every, ...options }) => ({
    imports: ['relocate'],
    expression: `await ${call('relocate', ['mesh'], options)}`,
  }),
});

function timeSteps(endTime: number, timeStep: number): number {
  const steps = Math.max(1, Math.ceil(endTime / timeStep - 1e-9));
  if (steps <= MOST_TIME_STEPS) return steps;
  throw optionError('timeStep', `would take ${steps} steps to the end time. The limit is ${MOST_TIME_STEPS}`);
}

export const followStep = defineStep({
  type: 'relocate-in-time',
  title: 'Relocate in time',
  description: 'Moves the vertices after a formula in t. Each time step starts from the mesh of the one before.',
  options: {
    field: option(formula, 'Field', 'A formula in x, y, z and t.'),
    endTime: option(positive, 'End time', 'Time starts at 0.'),
    timeStep: option(positive, 'Time step', 'The time between two relocations.'),
    ...controls,
  },
  async run(mesh, { field, endTime, timeStep, ...options }, { job, onStep }) {
    const steps = timeSteps(endTime, timeStep);
    const relocator = await createRelocator(mesh, { ...options, signal: job.signal });
    // The worst of the whole run, since a fold may open again.
    const worst = { inverted: 0, minVolume: 1 };
    const frame = async (time: number, label?: string) => {
      const { mesh, stats, warnings } = await relocator.result();
      worst.inverted = Math.max(worst.inverted, stats.inverted);
      worst.minVolume = Math.min(worst.minVolume, stats.minVolume);
      const values = await evaluate(mesh, { field, time, signal: job.signal });
      const own = { name: 'field', kind: 'scalar', location: 'vertex', components: 1, values } as const;
      const fields = [...mesh.fields.filter(({ name }) => name !== own.name), own];
      const result = { mesh: { ...mesh, fields }, stats: { ...stats, time, worst: { ...worst } }, warnings };
      await onStep({ mesh: result.mesh, stats: result.stats, label });
      return result;
    };
    try {
      let result = await frame(0, 'Field on the start mesh');
      for (let index = 0; index <= steps; index++) {
        const time = index === steps ? endTime : index * timeStep;
        await relocator.step({ field, time, signal: job.signal });
        result = await frame(time);
        const { vertices, cells } = result.stats;
        job.onProgress({ phase: 'relocate', fraction: index / steps, vertices, cells });
      }
      return result;
    } finally {
      relocator.close();
    }
  },
  display: {
    figures: [...FIGURES, { stat: 'worst.inverted', label: 'Most inverted so far' }],
    plots: [
      {
        type: 'history',
        title: 'Least volume, as a share of the reference element’s',
        x: { stat: 'time', label: 'Time' },
        y: { label: 'Share' },
        series: [{ stat: 'minVolume' }],
      },
      QUALITY_HISTOGRAM,
    ],
  },
  code: ({ field, endTime, timeStep, ...options }) => ({
    imports: ['createRelocator'],
    expression: [
      `await ${call('createRelocator', ['mesh'], options)}.then(async (relocator) => {`,
      `  const field = ${literal(field)};`,
      `  for (let index = 0; index <= ${timeSteps(endTime, timeStep)}; index++) {`,
      `    await relocator.step({ field, time: Math.min(index * ${timeStep}, ${endTime}) });`,
      '  }',
      '  return relocator.result();',
      '})',
    ].join('\n'),
  }),
});
