import { remesh } from '../../api/remesh.js';
import * as schemas from '../../generated/schemas.js';
import { optionError } from '../../input/options.js';
import type { Mesh } from '../../types.js';
import { COUNTS, QUALITIES, QUALITY_HISTOGRAM } from '../displays.js';
import { defineStep, option } from '../kind.js';
import { literal } from '../literal.js';
import { count, formula, positive } from '../options.js';

/** The same tags at every time, so that each cut takes the place of the last. */
const TAGS = { inside: 2, outside: 1, interface: 100 };

export const levelSetInTimeStep = defineStep({
  type: 'level-set-in-time',
  title: 'Follow a level set',
  description: 'Cuts the mesh anew as a formula’s zero set moves. Outside is region 1, and inside region 2.',
  options: {
    field: option(formula, 'Level set', 'A formula in x, y, z and t that is negative inside.'),
    size: option(positive.or(formula), 'Edge length', 'A number, or a formula in x, y, z and t.'),
    endTime: option(positive, 'End time', 'Time starts at 0.'),
    timeSteps: option(count.max(1000), 'Time steps', 'How often the mesh is cut after the start.'),
    ...schemas.RemeshControls.shape,
  },
  async run(mesh, { field, endTime, timeSteps, ...options }, { job, onStep, onWarning }) {
    if (mesh.facetTags.includes(TAGS.interface))
      throw optionError('field', `needs the facet tag ${TAGS.interface} free`);
    const cut = async (from: Mesh, index: number) => {
      const time = (endTime * index) / timeSteps;
      const result = await remesh(from, { ...options, levelSet: { field, ...TAGS }, time, signal: job.signal });
      const volume = result.stats.boundary.regions.find(({ tag }) => tag === TAGS.inside)?.after;
      const stats = { ...result.stats, time, volume };
      result.warnings.forEach(onWarning);
      await onStep({ mesh: result.mesh, stats });
      job.onProgress({ phase: 'cutting', fraction: index / timeSteps, vertices: stats.vertices, cells: stats.cells });
      return { ...result, stats };
    };
    let result = await cut(mesh, 0);
    for (let index = 1; index <= timeSteps; index++) result = await cut(result.mesh, index);
    return result;
  },
  code: ({ field, endTime, timeSteps, ...options }) => ({
    imports: ['remesh'],
    expression: [
      'await (async () => {',
      `  const options = ${literal({ ...options, levelSet: { field, ...TAGS } }, '  ')};`,
      '  let result = { mesh };',
      `  for (let index = 0; index <= ${timeSteps}; index++) {`,
      `    result = await remesh(result.mesh, { ...options, time: (${endTime} * index) / ${timeSteps} });`,
      '  }',
      '  return result;',
      '})()',
    ].join('\n'),
  }),
  display: {
    figures: [...COUNTS, { stat: 'volume', label: 'Volume inside', digits: 4 }, ...QUALITIES],
    plots: [
      {
        type: 'history',
        title: 'Area or volume inside',
        x: { stat: 'time', label: 'Time' },
        y: { label: 'Volume' },
        series: [{ stat: 'volume' }],
      },
      QUALITY_HISTOGRAM,
    ],
  },
});
