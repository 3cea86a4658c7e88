import * as z from 'zod';
import { move } from '../../api/move.js';
import * as schemas from '../../generated/schemas.js';
import type { MoveStep } from '../../types.js';
import { COUNTS } from '../displays.js';
import { defineStep, option } from '../kind.js';
import { formula, positive } from '../options.js';
import { bodyTags, extentOf, hasSimplices, isHybrid, rounded } from '../suggest.js';

/** The most frames of a film. */
const FILM = 120;

export const moveStep = defineStep({
  type: 'move',
  title: 'Move bodies',
  description: 'Moves parts of the boundary, and has the mesh follow by swaps and smoothing.',
  options: {
    ...schemas.Motion.omit({ version: true }).shape,
    metric: option(
      z.union([positive, formula, z.array(formula)]).optional(),
      'Metric',
      'The metric in which quality is measured: a field’s name, or a formula for each component.',
    ),
  },
  async run(mesh, options, { job, onStep }) {
    await onStep({ mesh, stats: { time: 0 } });
    let shown = 0;
    function film(step: MoveStep) {
      const due = Math.floor((FILM * step.time) / (options.endTime ?? 1));
      if (due <= shown) return undefined;
      shown = due;
      return onStep({ mesh: step.mesh, stats: step.stats });
    }
    return move(mesh, { ...options, ...job, onStep: film });
  },
  display: {
    figures: [
      ...COUNTS,
      { stat: 'meanQuality', label: 'Mean Q' },
      { stat: 'goodCells', label: 'Cells with Q < 2', format: 'percent', digits: 4 },
      { stat: 'worstQuality', label: 'Worst Q' },
      { stat: 'worstEver', label: 'Worst Q ever' },
      { stat: 'swaps', label: 'Swaps' },
      { stat: 'steps', label: 'Steps' },
      { stat: 'solves', label: 'Elasticity solves' },
      { stat: 'stop.time', label: 'Stopped at t' },
    ],
    plots: [
      {
        type: 'history',
        title: 'Quality Q, 1 at best',
        x: { stat: 'time', label: 'Time' },
        y: { label: 'Q', log: true },
        series: [
          { stat: 'worstQuality', label: 'Worst' },
          { stat: 'meanQuality', label: 'Mean' },
        ],
      },
    ],
  },
  suggest(mesh) {
    if (!hasSimplices(mesh) && !isHybrid(mesh)) return undefined;
    const { dimension } = mesh;
    const { min, diagonal } = extentOf(mesh);
    const inner = bodyTags(mesh);
    if (inner.length === 0) return undefined;
    const translation = min.map((_, axis) => (axis === 0 ? `${rounded(diagonal / 50)} * t` : '0'));
    return { bodies: [{ tags: inner, translation, rotation: dimension === 2 ? '0.3 * t' : ['0', '0', '0.3 * t'] }] };
  },
});
