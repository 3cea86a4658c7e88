import { adaptSteady, solveSteady } from '../../api/steady.js';
import * as schemas from '../../generated/schemas.js';
import type { Display, Plot } from '../../types.js';
import { COUNTS } from '../displays.js';
import { defineStep, option } from '../kind.js';
import { count } from '../options.js';
import { hasSimplices, suggestedBudget, suggestedFlow } from '../suggest.js';

function display(x: Extract<Plot, { x: unknown }>['x']): Display {
  return {
    figures: [
      ...COUNTS,
      { stat: 'lift', label: 'Lift coefficient', digits: 4 },
      { stat: 'drag', label: 'Drag coefficient', digits: 4 },
      { stat: 'pressureDrag', label: 'Drag from pressure', digits: 4 },
      { stat: 'frictionDrag', label: 'Drag from friction', digits: 4 },
      { stat: 'iterations', label: 'Iterations' },
      { stat: 'residual', label: 'Residual' },
      { stat: 'forceDrift', label: 'Drift of the forces' },
    ],
    plots: [
      {
        type: 'curve',
        title: 'Pressure along the wall',
        x: { stat: 'wall.x', label: 'x' },
        y: { label: 'Pressure coefficient', reversed: true },
        series: [{ stat: 'wall.pressureCoefficient', style: 'dots' }],
      },
      {
        type: 'history',
        title: 'Forces',
        x,
        y: { label: 'Coefficient' },
        series: [
          { stat: 'lift', label: 'Lift' },
          { stat: 'drag', label: 'Drag' },
        ],
      },
      {
        type: 'history',
        title: 'Density residual',
        x,
        y: { label: 'Residual', log: true },
        series: [{ stat: 'residual' }],
      },
    ],
  };
}

export const solveSteadyStep = defineStep({
  type: 'solveSteady',
  title: 'Steady flow',
  description: 'Solves the Euler or laminar Navier-Stokes equations on the mesh as it is.',
  options: {
    ...schemas.SteadyFlow.shape,
    every: option(count.optional(), 'Iterations a frame', 'How often the state is shown.', 100),
  },
  run: (mesh, options, { job, onStep }) =>
    solveSteady(mesh, {
      ...options,
      ...job,
      onStep: (step) => onStep({ ...step, label: `Iteration ${step.stats.iterations}` }),
    }),
  display: display({ stat: 'iterations', label: 'Iteration' }),
  suggest: (mesh) => (hasSimplices(mesh) ? suggestedFlow(mesh) : undefined),
});

export const adaptSteadyStep = defineStep({
  type: 'adaptSteady',
  title: 'Steady flow with adaptation',
  description: 'Solves a steady flow, adapts the mesh to it, and solves again.',
  options: { ...schemas.SteadyLoopControls.shape, ...schemas.GoalControls.shape },
  run: (mesh, options, { job, onStep }) =>
    adaptSteady(mesh, {
      ...options,
      ...job,
      onStep: (step) =>
        onStep({ ...step, label: step.index === 0 ? 'Flow on the start mesh' : `Adaptation ${step.index}` }),
    }),
  display: display({ label: 'Adaptation' }),
  suggest: (mesh) => (hasSimplices(mesh) ? { flow: suggestedFlow(mesh), vertices: suggestedBudget(mesh) } : undefined),
});
