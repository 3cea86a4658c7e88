import { MeshwrightError } from '../errors.js';
import * as keys from '../generated/keys.js';
import { toMesh } from '../input/mesh.js';
import { toFloats } from '../input/numbers.js';
import { checkKeys, JOB_KEYS, optionError, pick, show } from '../input/options.js';
import { isSampled, Sources } from '../input/source.js';
import { runJob } from '../runtime/job.js';
import type { JobResult, Mesh, MeshInput, RemeshOptions, RemeshStats } from '../types.js';
import { levelSetRecords } from './level-set.js';

function metricOfField(mesh: Mesh, name: string): object {
  const field = mesh.fields.find((field) => field.name === name);
  if (!field) throw optionError('size', `or \`metric\` is needed, since the mesh has no field "${name}"`);
  if (field.location === 'vertex' && field.kind === 'scalar') return { sizes: field.values };
  if (field.location === 'vertex' && field.kind === 'tensor') return { tensors: field.values };
  const message = `The field "${name}" is no metric. Give one size or one tensor at each vertex.`;
  throw new MeshwrightError('INVALID_METRIC', message);
}

function toMetric(mesh: Mesh, { size, metric, improve, levelSet }: RemeshOptions, sources: Sources): object {
  if (improve !== undefined && typeof improve !== 'boolean')
    throw optionError('improve', `is ${show(improve)}, but must be true or false`);
  if (improve && (size ?? metric) !== undefined)
    throw optionError('improve', 'keeps the present sizes, and takes no `size` or `metric`');
  const hasSizes = (size ?? metric) !== undefined || mesh.fields.some(({ name }) => name === 'metric');
  if (improve || (levelSet !== undefined && !hasSizes)) return { improve: true };
  if (size !== undefined && metric !== undefined) throw optionError('size', 'cannot be given together with `metric`');
  const source = size ?? metric ?? 'metric';
  if (typeof source === 'string' && (source === 'metric' || mesh.fields.some((field) => field.name === source))) {
    return metricOfField(mesh, source);
  }
  if (isSampled(source))
    return { source: sources.add(size === undefined ? 'metric' : 'size', source, 'INVALID_METRIC') };
  if (typeof size === 'number') return { size };
  if (size !== undefined) return { sizes: toFloats(size, '`size`', 'INVALID_METRIC') };
  return { tensors: toFloats(metric, '`metric`', 'INVALID_METRIC') };
}

/** Makes a mesh of the same domain whose edges have the wanted lengths. Tags and fields are carried over. */
export async function remesh(mesh: MeshInput, options: RemeshOptions = {}): Promise<JobResult<RemeshStats>> {
  checkKeys(options, [
    'size',
    'metric',
    'improve',
    'time',
    'levelSet',
    'periodic',
    ...keys.RemeshControls,
    ...keys.LocalControls,
    ...keys.LimitControls,
    ...JOB_KEYS,
  ]);
  const input = toMesh(mesh);
  const sources = new Sources(options);
  const request = {
    mesh: input,
    ...toMetric(input, options, sources),
    options: pick(options, keys.RemeshControls),
    levelSets: levelSetRecords(options, sources),
    periodic: options.periodic,
    local: { options: pick(options, keys.LocalControls) },
    limits: { options: pick(options, keys.LimitControls) },
  };
  return runJob('remesh', request, sources.controls);
}
