// The CLI has nothing to do while a job runs, so it hosts jobs on its main thread and saves starting a worker.
import { setFlagsFromString } from 'node:v8';
import { readFileInto } from '../disk.js';
import { serve } from '../host.js';
import type { Platform } from '../platform.js';
import type { Build } from '../protocol.js';
import { platform as node, readWasm, startWorker } from './node.js';

/**
 * V8 optimises a function soon after it is first used. With few processors that time is taken from the job, and a
 * short job never wins it back; so here a function must first have run for about as long as optimising it takes.
 * The module is our own, and its functions are validated only as they are needed.
 */
function compile(build: Build): WebAssembly.Module {
  const version = Number.parseInt(process.versions.v8, 10);
  // V8 prints an error for a flag that it no longer knows.
  if (version > 13) return new WebAssembly.Module(readWasm(build));
  const usual = version < 12 ? 1_800_000 : 13_000_000;
  setFlagsFromString(`--wasm-lazy-validation --wasm-tiering-budget=${node.processors() > 4 ? usual : 60_000_000}`);
  try {
    return new WebAssembly.Module(readWasm(build));
  } finally {
    // Under other flags than its own, Node cannot use its cached code, and workers start slowly.
    setFlagsFromString(`--no-wasm-lazy-validation --wasm-tiering-budget=${usual}`);
  }
}

export const platform: Platform = {
  ...node,
  maxEngines: 1,
  compile: async (build) => compile(build),

  spawn(role, listener) {
    if (role === 'helper') return startWorker(listener, { command: process.argv.slice(2) });
    return { post: serve(listener.message, readFileInto), hold() {}, stop() {} };
  },
};
