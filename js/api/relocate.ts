import * as keys from '../generated/keys.js';
import { toMesh } from '../input/mesh.js';
import { checkKeys, JOB_KEYS, optionError, pick, show } from '../input/options.js';
import { Sources } from '../input/source.js';
import { openSession, runJob } from '../runtime/job.js';
import type {
  JobResult,
  MeshInput,
  RelocateOptions,
  RelocateStats,
  Relocator,
  RelocatorOptions,
  Warning,
} from '../types.js';

/**
 * Moves the vertices towards a scalar field, and leaves the cells as they are. The result has the input's fields,
 * interpolated to the new positions, and unless the field is one of them, its values as `field`.
 */
export async function relocate(mesh: MeshInput, options: RelocateOptions): Promise<JobResult<RelocateStats>> {
  checkKeys(options, ['field', 'time', 'periodic', ...keys.RelocateControls, 'onStep', 'every', ...JOB_KEYS]);
  const sources = new Sources(options);
  const input = {
    mesh: toMesh(mesh),
    periodic: options.periodic,
    field: sources.add('field', options.field),
    every: options.every,
  };
  return runJob('relocate', { ...input, options: pick(options, keys.RelocateControls) }, sources.controls);
}

/** The form of `relocate` for a field that changes in time. It sets up the equations once, on `mesh`. */
export async function createRelocator(mesh: MeshInput, options: RelocatorOptions = {}): Promise<Relocator> {
  checkKeys(options, ['time', 'periodic', ...keys.RelocateControls, ...JOB_KEYS]);
  const { time = 0 } = options;
  if (!Number.isFinite(time)) throw optionError('time', `is ${show(time)}, but must be a finite number`);
  const input = { mesh: toMesh(mesh), periodic: options.periodic, time, options: pick(options, keys.RelocateControls) };
  const session = await openSession<{ warnings: Warning[] }>('relocator', input, options);
  return {
    warnings: session.opening.warnings,
    async step(step) {
      checkKeys(step, ['field', 'time', 'valuesOn', ...JOB_KEYS]);
      const sources = new Sources(step);
      const request = { field: sources.add('field', step.field), time: step.time, valuesOn: step.valuesOn };
      return session.request(request, sources.controls);
    },
    result: () => session.request({}),
    close: () => session.close(),
  };
}
