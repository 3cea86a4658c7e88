import * as keys from '../generated/keys.js';
import { toMesh } from '../input/mesh.js';
import { checkKeys, JOB_KEYS, pick } from '../input/options.js';
import { Sources } from '../input/source.js';
import { runJob } from '../runtime/job.js';
import type { AdaptOptions, AdaptStats, JobResult, MeshInput } from '../types.js';
import { levelSetRecords } from './level-set.js';

/**
 * Makes a mesh of the same domain on which a field's interpolation error is least for a vertex budget, or under a
 * tolerance. The result has the input's fields, its `metric`, and for a formula or function `field` and `error`.
 */
export async function adapt(mesh: MeshInput, options: AdaptOptions): Promise<JobResult<AdaptStats>> {
  checkKeys(options, [
    'field',
    'time',
    'levelSet',
    'periodic',
    ...keys.GoalControls,
    ...keys.AdaptControls,
    ...keys.LocalControls,
    'onStep',
    ...JOB_KEYS,
  ]);
  const sources = new Sources(options);
  const request = {
    mesh: toMesh(mesh),
    fields: sources.addAll('field', options.field),
    goal: { options: pick(options, keys.GoalControls) },
    levelSets: levelSetRecords(options, sources),
    periodic: options.periodic,
    local: { options: pick(options, keys.LocalControls) },
    options: pick(options, keys.AdaptControls),
  };
  return runJob('adapt', request, sources.controls);
}
