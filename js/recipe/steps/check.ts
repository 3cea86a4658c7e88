import { check } from '../../api/check.js';
import type { Mesh, Problem, Warning } from '../../types.js';
import { centreOf } from '../centre.js';
import { COUNTS, QUALITIES, QUALITY_HISTOGRAM } from '../displays.js';
import { defineStep } from '../kind.js';

/** The app goes to a warning's place. */
function warningOf(mesh: Mesh, { code, message, entity, indices: [first] }: Problem): Warning {
  const point = centreOf(mesh, entity, first);
  return { code, message, ...(point && { place: { ...(entity !== 'edge' && { [entity]: first }), point } }) };
}

export const checkStep = defineStep({
  type: 'check',
  title: 'Check',
  description: 'Measures the mesh and names its defects. It changes nothing.',
  options: {},
  async run(mesh, _options, { signal }) {
    const stats = await check(mesh, { signal });
    return { mesh, stats, warnings: stats.problems.map((problem) => warningOf(mesh, problem)) };
  },
  display: {
    figures: [
      ...COUNTS,
      { stat: 'facets', label: 'Facets' },
      { stat: 'valid', label: 'Valid' },
      { stat: 'determinant.least.0', label: 'Determinant at least' },
      { stat: 'volume', label: 'Size', digits: 5 },
      ...QUALITIES,
    ],
    plots: [QUALITY_HISTOGRAM],
  },
  code: () => ({ imports: ['check'], expression: '{ mesh, stats: await check(mesh) }' }),
});
