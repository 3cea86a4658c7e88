import * as z from 'zod';
import { adapt } from '../../api/adapt.js';
import * as schemas from '../../generated/schemas.js';
import { COUNTS, LENGTH_HISTOGRAM, QUALITIES, QUALITY_HISTOGRAM, UNIT_EDGES } from '../displays.js';
import { defineStep, option } from '../kind.js';
import { call } from '../literal.js';
import { formula, levelSet, periodic, time } from '../options.js';
import { hasSimplices, isHybrid, suggestedBudget, suggestedField, suggestedLayers } from '../suggest.js';
import { uniformRival } from '../uniform.js';

export const adaptStep = defineStep({
  type: 'adapt',
  title: 'Adapt to a field',
  description: 'Spends a budget of vertices where a formula or a solution needs them.',
  options: {
    field: option(z.union([formula, z.array(formula)]), 'Field', 'A formula in x, y and z, or a field’s name.'),
    ...schemas.GoalControls.shape,
    ...schemas.AdaptControls.shape,
    levelSet,
    periodic,
    ...schemas.LocalControls.shape,
    time,
    uniform: option(
      z.boolean().optional(),
      'Compare with uniform',
      'Also measures a formula’s error on uniform meshes of as many vertices, for the plot and the gain.',
      false,
    ),
  },
  run(mesh, { uniform, ...options }, { job, onStep }) {
    const rival = uniform ? uniformRival(mesh, options, job) : undefined;
    return adapt(mesh, {
      ...options,
      ...job,
      async onStep({ index, ...step }) {
        const stats = { ...step.stats, ...(await rival?.(step.stats, index)) };
        return onStep({ ...step, stats, label: index === 0 ? 'Field on the start mesh' : `Pass ${index}` });
      },
    });
  },
  code: ({ uniform, ...options }) => ({ imports: ['adapt'], expression: `await ${call('adapt', ['mesh'], options)}` }),
  display: {
    figures: [
      ...COUNTS,
      { stat: 'error.l2', label: 'L2 error', order: true },
      { stat: 'gain', label: 'Gain over uniform', digits: 2 },
      UNIT_EDGES,
      ...QUALITIES,
    ],
    plots: [
      {
        type: 'history',
        title: 'Interpolation error',
        x: { stat: 'vertices', label: 'Vertices', log: true },
        y: { label: 'Error', log: true },
        series: [
          { stat: 'estimatedError', label: 'Adapted' },
          { stat: 'uniform.error', x: 'uniform.vertices', label: 'Uniform', style: 'dashed' },
        ],
      },
      {
        type: 'history',
        title: 'Variance of the edge error',
        x: { stat: 'vertices', label: 'Vertices', log: true },
        y: { label: 'Variance', log: true },
        series: [{ stat: 'edgeError.variance' }],
      },
      LENGTH_HISTOGRAM,
      QUALITY_HISTOGRAM,
    ],
  },
  suggest: (mesh) =>
    hasSimplices(mesh) || isHybrid(mesh)
      ? { field: suggestedField(mesh), vertices: suggestedBudget(mesh), ...suggestedLayers(mesh) }
      : undefined,
});
