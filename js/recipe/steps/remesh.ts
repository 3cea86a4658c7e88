import * as z from 'zod';
import { impliedMetric } from '../../api/metric.js';
import { remesh } from '../../api/remesh.js';
import * as schemas from '../../generated/schemas.js';
import { optionError } from '../../input/options.js';
import { BOUNDARY, COUNTS, LENGTH_HISTOGRAM, QUALITIES, QUALITY_HISTOGRAM, UNIT_EDGES } from '../displays.js';
import { defineStep, option } from '../kind.js';
import { call, literal } from '../literal.js';
import { formula, levelSet, periodic, positive, time } from '../options.js';
import { extentOf, hasSimplices, isHybrid, rounded, suggestedLayers } from '../suggest.js';

export const remeshStep = defineStep({
  type: 'remesh',
  title: 'Remesh',
  description: 'Makes a mesh with the sizes that you ask for.',
  options: {
    size: option(z.union([positive, formula]).optional(), 'Edge length', 'A number, a formula or a field’s name.'),
    metric: option(
      z.union([formula, z.array(formula)]).optional(),
      'Metric',
      'A field’s name, or a formula for each of xx, xy, yy, and in 3D xz, yz, zz.',
    ),
    scale: option(
      positive.optional(),
      'Times its own sizes',
      'Keeps the mesh’s own sizes and stretching, times this: 0.5 halves every edge. It stands for a size or metric.',
    ),
    improve: option(
      z.boolean().optional(),
      'Improve in place',
      'Makes better cells at their present sizes. It stands for a size or metric.',
      false,
    ),
    ...schemas.RemeshControls.shape,
    levelSet,
    periodic,
    ...schemas.LocalControls.shape,
    ...schemas.LimitControls.shape,
    time,
  },
  async run(mesh, { scale, ...options }, { job, signal }) {
    if (scale === undefined) return remesh(mesh, { ...options, ...job });
    if ((options.size ?? options.metric) !== undefined) throw optionError('scale', 'cannot go with a size or a metric');
    const { metric } = await impliedMetric(mesh, { signal });
    return remesh(mesh, { ...options, ...job, metric: metric.map((entry) => entry / (scale * scale)) });
  },
  code({ scale, ...options }) {
    if (scale === undefined) return { imports: ['remesh'], expression: `await ${call('remesh', ['mesh'], options)}` };
    const metric = `metric: (await impliedMetric(mesh)).metric.map((entry) => entry / (${scale} * ${scale}))`;
    const others = Object.entries(options).map(([key, value]) => `${key}: ${literal(value)}`);
    return {
      imports: ['impliedMetric', 'remesh'],
      expression: `await remesh(mesh, { ${[metric, ...others].join(', ')} })`,
    };
  },
  display: {
    figures: [...COUNTS, UNIT_EDGES, { stat: 'reached', label: 'Sizes reached' }, ...QUALITIES, BOUNDARY],
    plots: [LENGTH_HISTOGRAM, QUALITY_HISTOGRAM],
  },
  suggest(mesh) {
    if (isHybrid(mesh)) return { improve: true, ...suggestedLayers(mesh) };
    if (!hasSimplices(mesh) && (mesh.dimension === 2 || mesh.facets.length === 0)) return undefined;
    if (mesh.fields.some(({ name }) => name === 'metric')) return { metric: 'metric' };
    return hasSimplices(mesh) ? { scale: 1 } : { size: rounded(extentOf(mesh).diagonal / 25) };
  },
});
