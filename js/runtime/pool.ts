// Which engine a job runs in. Most programs only ever have one. A job that waits for its caller keeps its engine to
// itself where it can, so that cancelling another job, or another's running out of memory, does it no harm.
import { platform } from '#platform';
import { MeshwrightError } from '../errors.js';
import { Engine } from './engine.js';
import { sharedMemory } from './memory.js';

/** WebAssembly memory never shrinks. An engine that has grown past this is given up once it has been idle a while. */
const LARGE = 512 << 20;
const IDLE_MILLISECONDS = 10_000;

let engines: Engine[] = [];
let starting: Promise<unknown> = Promise.resolve();
let idleTimer: ReturnType<typeof setTimeout> | undefined;
let maximum: number | undefined;
let threadFailure: string | undefined;

const explain = (cause: unknown) => (cause instanceof Error ? cause.message : String(cause));
const noThreads = (cause: unknown) => `The threads could not be started: ${explain(cause)}`;

/** Why there can be only one thread here, if so. */
export function obstacle(): string | undefined {
  if (!HAS_THREADED_BUILD) return 'This is a development build, which has no threads.';
  return platform.obstacle() ?? threadFailure;
}

async function start(threads: number): Promise<Engine> {
  let failure: string | undefined;
  if (threads > 1) {
    try {
      // Some devices refuse shared memory. Asking first saves fetching the wrong file.
      maximum ??= sharedMemory(undefined, 1).maximum;
      const onAbsence = (cause: unknown) => {
        threadFailure ??= noThreads(cause);
      };
      return await Engine.start(threads, { maximum, onAbsence });
    } catch (cause) {
      failure = noThreads(cause);
    }
  }
  try {
    const engine = await Engine.start(1);
    // If one thread fails as well, threads were not the trouble, and deserve another try.
    threadFailure ??= failure;
    return engine;
  } catch (cause) {
    const message =
      `Meshwright could not be loaded: ${explain(cause)}. It needs workers, WebAssembly with SIMD, and its .wasm ` +
      'files beside its scripts, or where `configure({ wasmUrl })` says.';
    throw new MeshwrightError('LOAD_FAILED', message, {}, { cause });
  }
}

async function choose(wanted: number, job: number): Promise<Engine> {
  await Promise.all(engines.map((engine) => engine.settled));
  const threads = obstacle() ? 1 : wanted;
  for (const engine of engines) if (engine.jobs.size === 0 && engine.threads !== threads) engine.stop();
  engines = engines.filter((engine) => !engine.failure);
  let [engine] = [...engines].sort((a, b) => a.jobs.size - b.jobs.size);
  if (!engine || (engine.jobs.size > 0 && engines.length < platform.maxEngines)) {
    engine = await start(threads);
    engines.push(engine);
  }
  engine.jobs.add(job);
  return engine;
}

/** Gives a new job its engine. */
export function admit(threads: number, job: number): Promise<Engine> {
  const admitted = starting.then(() => choose(threads, job));
  starting = admitted.catch(() => {});
  return admitted;
}

export function dismiss(engine: Engine, job: number): void {
  engine.drop(job);
  clearTimeout(idleTimer);
  if (platform.maxEngines === 1 || (engines.length === 1 && engine.bytes <= LARGE)) return;
  idleTimer = setTimeout(() => {
    const idle = engines.filter((engine) => engine.jobs.size === 0 && !engine.failure);
    const kept = idle.find((engine) => engine.bytes <= LARGE);
    for (const engine of idle) if (engine !== kept) engine.stop();
  }, IDLE_MILLISECONDS);
  idleTimer.unref?.();
}

/** The memory of all engines, in bytes. */
export function memoryInUse(): number {
  return engines.reduce((sum, engine) => sum + (engine.failure ? 0 : engine.bytes), 0);
}

/** The threads that a job would have now. It starts an engine unless one is running as `wanted` asks. */
export async function countThreads(wanted: number, job: number): Promise<number> {
  let engine = engines.find(({ failure, threads }) => !failure && threads === (obstacle() ? 1 : wanted));
  if (!engine) {
    engine = await admit(wanted, job);
    dismiss(engine, job);
  }
  await engine.assembled();
  return obstacle() ? 1 : engine.threads;
}
