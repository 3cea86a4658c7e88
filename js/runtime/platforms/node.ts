// Node's worker threads. They keep the process alive only while a job computes.
import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { type TransferListItem, Worker } from 'node:worker_threads';
import { findFile } from '../disk.js';
import type { Listener, Platform, Thread } from '../platform.js';
import type { Build } from '../protocol.js';

/** This script ends up one folder below dist/. */
const locate = (path: string) => new URL(`../${path}`, import.meta.url);

export const readWasm = (build: Build) => readFileSync(locate(`${build}.wasm`));

export function startWorker(listener: Listener, workerData?: { command: string[] }): Thread {
  // The caller's flags and preloaded modules, such as loaders and --input-type, are not meant for this script.
  const worker = new Worker(locate('node/worker.cjs'), { execArgv: [], env: {}, workerData });
  worker.on('message', listener.message).on('error', listener.error).unref();
  return {
    post: (message, transfer) => worker.postMessage(message, transfer as TransferListItem[]),
    hold: (held) => (held ? worker.ref() : worker.unref()),
    stop: () => void worker.terminate(),
  };
}

export const platform: Platform = {
  maxEngines: 4,
  processors: availableParallelism,
  obstacle: () => undefined,
  read: async (build) => readWasm(build),
  compile: async (build) => WebAssembly.compile(readWasm(build)),
  findFile,
  spawn: (_, listener) => startWorker(listener),
};
