import { remesh } from '../../api/remesh.js';
import * as plain from '../../generated/flags.js';
import { defineCommand } from '../command.js';
import { UsageError } from '../flags.js';
import { LEVEL_SET_FLAGS, loadLevelSets } from '../level-set.js';
import { LOCAL_FLAGS } from '../local.js';
import { INPUT_FLAGS, loadMesh, meshSaver, OUTPUT_FLAGS } from '../meshes.js';
import { PERIODIC_FLAG } from '../periodic.js';
import { REMESH_FLAGS, summary } from '../remeshing.js';
import { loadMetric } from '../values.js';

export default defineCommand({
  name: 'remesh',
  summary: 'Make a mesh of the same domain whose edges have the lengths that a metric or a size asks for.',
  usage: 'IN [--metric FILE | --size H | --improve] [--gradation G|off] -o OUT',
  operands: ['IN'],
  flags: {
    metric: {
      type: 'string',
      value: 'FILE',
      help: "A size or tensor at each vertex. The default is the mesh's own, or IN.sol.",
    },
    size: {
      type: 'string',
      value: 'H',
      help: "The edge length: a number, a formula in x, y and z, or a field's name.",
    },
    improve: { type: 'switch', option: 'improve', help: 'Improve the cells at their present sizes.' },
    ...REMESH_FLAGS,
    ...LOCAL_FLAGS,
    ...LEVEL_SET_FLAGS,
    ...PERIODIC_FLAG,
    ...plain.LimitControls,
    ...OUTPUT_FLAGS,
    ...INPUT_FLAGS,
  },
  async run(context) {
    const { flags, options, operands, onProgress, warn } = context;
    const { metric, size, improve } = flags;
    if (metric !== undefined && size !== undefined) throw new UsageError('--metric and --size exclude each other.');
    const save = meshSaver(flags.output, context);
    const isNumber = !Number.isNaN(Number(size));
    const mesh = await loadMesh(operands[0], context, { ownMetric: metric !== undefined || isNumber || improve });
    const levelSet = await loadLevelSets(flags, mesh, warn);
    if (
      !improve &&
      !levelSet &&
      metric === undefined &&
      size === undefined &&
      !mesh.fields.some(({ name }) => name === 'metric')
    ) {
      throw new UsageError(`${operands[0]} comes with no metric. Give --metric FILE or --size H, or --improve.`);
    }
    const wanted =
      metric === undefined ? { size: isNumber ? Number(size) : size } : await loadMetric(metric, mesh, context.warn);
    const result = await remesh(mesh, { ...options, ...wanted, levelSet, onProgress });
    result.warnings.forEach(warn);
    const files = await save(result.mesh);
    return { stats: { ...result.stats, files }, text: summary(result.stats, files) };
  },
});
