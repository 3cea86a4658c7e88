// The messages between the caller's thread and the workers.
//
// A job runs in turns. Each starts with an `advance` message and lasts until the job ends, asks one of the caller's
// functions, or replies as a session. A waiting job is only data in the worker, so nothing ever blocks, and the same
// protocol works without shared memory.
import type { ErrorCode, Place } from '../errors.js';
import type { Info, Progress } from '../types.js';

export type Build = Info['build'];

/** A `MeshwrightError` as plain data. */
export interface Failure {
  code: ErrorCode;
  message: string;
  place?: Place;
}

/** How a turn ended. */
export type Outcome =
  { kind: 'ask'; name: string; value: unknown } | { kind: 'end' | 'reply'; value?: unknown; error?: Failure };

export type ToWorker =
  /** Host jobs. The first entry of `cancelled` names a job that should stop; `maximum` is in pages of memory. */
  | { type: 'host'; module: WebAssembly.Module; helpers: MessagePort[]; maximum?: number; cancelled?: Int32Array }
  /** Be a thread of the pool, once the host has sent an {@link Invitation}. */
  | { type: 'help'; host: MessagePort }
  | { type: 'advance'; job: number; name: string; input: unknown; callbacks: string[] }
  | { type: 'drop'; job: number };

export type FromWorker =
  | { type: 'ready'; bytes: number }
  /** A helper is ready for the pool, or cannot be. */
  | { type: 'arrived' }
  | { type: 'absent'; reason: string }
  | { type: 'progress'; job: number; progress: Progress }
  | { type: 'outcome'; job: number; outcome: Outcome; bytes: number }
  /** The instance is beyond use. */
  | { type: 'crash'; error: Failure };

/** It bypasses the caller's thread, whose garbage collector could keep the memory long after the workers have gone. */
export interface Invitation {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
}

/** A file that a job is to read itself. */
export interface StoredFile {
  path: string;
  size: number;
}

/** Fills `bytes` from the start of a file, or says why it cannot. */
export type FileReader = (path: string, bytes: Uint8Array) => string | undefined;

export type Post<Message> = (message: Message, transfer?: (ArrayBuffer | MessagePort)[]) => void;

/** The buffers of all typed arrays in some plain data, to be moved to another thread rather than copied. */
export function buffersOf(value: unknown, found = new Set<ArrayBuffer>()): Set<ArrayBuffer> {
  if (ArrayBuffer.isView(value)) found.add(value.buffer as ArrayBuffer);
  else if (typeof value === 'object' && value) for (const part of Object.values(value)) buffersOf(part, found);
  return found;
}

/** What an exception out of WebAssembly means. */
export function describeCrash(cause: unknown): Failure {
  const detail = cause instanceof Error ? cause.message : String(cause);
  // The first words are those of src/wasm; the others are the engines' for a typed array that cannot be had.
  if (/^(out of memory|array buffer allocation failed|invalid typed array length)/i.test(detail)) {
    const message =
      'The job ran out of memory: WebAssembly has at most 4 GiB. Ask for a coarser mesh, or use `meshwright-native` ' +
      'or the Rust crate, which have no such limit.';
    return { code: 'OUT_OF_MEMORY', message };
  }
  return { code: 'INTERNAL', message: `Meshwright ${VERSION} has a fault; please report it with the input: ${detail}` };
}
