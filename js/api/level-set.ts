// The option `levelSet`, as src/wasm/level_set.rs reads it.
import * as keys from '../generated/keys.js';
import { checkKeys, pick } from '../input/options.js';
import type { Sources } from '../input/source.js';
import type { LevelSet, LevelSetOptions } from '../types.js';

function isLevelSet(given: unknown): given is LevelSet {
  return typeof given === 'object' && given !== null && !('length' in given);
}

/** A record for each level set, or none if there is none. */
export function levelSetRecords({ levelSet }: LevelSetOptions, sources: Sources): object[] | undefined {
  const isList = Array.isArray(levelSet) && typeof levelSet[0] !== 'number';
  const records = (isList ? levelSet : levelSet === undefined ? [] : [levelSet]).map((given, index) => {
    const name = isList ? `levelSet[${index}]` : 'levelSet';
    const set: LevelSet = isLevelSet(given) ? given : { field: given };
    checkKeys(set, ['field', ...keys.LevelSetControls], name);
    return { field: sources.add(name, set.field), options: pick(set, keys.LevelSetControls) };
  });
  return records.length > 0 ? records : undefined;
}
