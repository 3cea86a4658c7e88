import { MeshwrightError } from '../errors.js';
import { optionError } from './options.js';

const MAX_DEPTH = 32;

/** Bytes that nobody else holds. */
const given = /* @__PURE__ */ new WeakSet<object>();

/** Marks bytes as ours alone, so that a job may take them with no copy. */
export function giveAway(bytes: Uint8Array): Uint8Array {
  given.add(bytes);
  return bytes;
}

function copy(value: unknown, path: string, depth: number): unknown {
  if (typeof value === 'function' || typeof value === 'symbol' || typeof value === 'bigint') {
    throw optionError(path.replace(/^options\./, ''), `cannot be a ${typeof value}`);
  }
  if (typeof value !== 'object' || value === null) return value;
  if (given.delete(value)) return value;
  // A Node Buffer's `slice` does not copy.
  if (isTyped(value, 'Uint8Array')) return new Uint8Array(value as Uint8Array);
  if (ArrayBuffer.isView(value) && 'slice' in value) return (value as Float64Array).slice();
  if (depth > MAX_DEPTH)
    throw optionError(
      path
        .split('.', 2)
        .join('.')
        .replace(/^options\./, ''),
      'is nested too deeply',
    );
  if (Array.isArray(value)) return value.map((entry, index) => copy(entry, `${path}[${index}]`, depth + 1));
  const part = ([key, entry]: [string, unknown]) => [key, copy(entry, path ? `${path}.${key}` : key, depth + 1)];
  return Object.fromEntries(Object.entries(value).map(part));
}

/** Whether a value is a typed array of this name. Unlike `instanceof`, it holds for those of other frames too. */
export function isTyped(value: unknown, name: string): boolean {
  return ArrayBuffer.isView(value) && (value as Uint8Array)[Symbol.toStringTag] === name;
}

/** A deep copy whose buffers can be given away, so that the caller's are neither detached nor read later. */
export function snapshot(value: unknown): unknown {
  try {
    return copy(value, '', 0);
  } catch (cause) {
    if (!(cause instanceof RangeError)) throw cause;
    throw new MeshwrightError('OUT_OF_MEMORY', 'There is no memory left for a copy of the input.', {}, { cause });
  }
}
