// The worker's side of the protocol.
import * as single from 'bindings:single';
import * as threaded from 'bindings:threads';
import type { Progress } from '../types.js';
import { sharedMemory } from './memory.js';
import {
  buffersOf,
  describeCrash,
  type FileReader,
  type FromWorker,
  type Invitation,
  type Post,
  type ToWorker,
} from './protocol.js';

type Message<Type> = Extract<ToWorker, { type: Type }>;

/** Returns the handler of a worker's messages. Where there is a disk, jobs get `readFile` beside their input. */
export function serve(post: Post<FromWorker>, readFile?: FileReader): (message: ToWorker) => void {
  const jobs = new Map<number, single.Job>();
  let bindings: typeof single;
  let memory: WebAssembly.Memory;
  let cancelled: Int32Array | undefined;
  let crashed = false;

  function host({ module, helpers, maximum, ...message }: Message<'host'>) {
    const hasThreads = helpers.length > 0;
    cancelled = message.cancelled;
    bindings = hasThreads ? threaded : single;
    memory = bindings.initSync({ module, memory: hasThreads ? sharedMemory(maximum).memory : undefined }).memory;
    bindings.prepare();
    if (hasThreads) threaded.expectHelpers(helpers.length);
    for (const helper of helpers) helper.postMessage({ module, memory } satisfies Invitation);
    post({ type: 'ready', bytes: memory.buffer.byteLength });
  }

  function help({ module, memory }: Invitation) {
    try {
      threaded.initSync({ module, memory });
      // If the memory grew while this thread joined it, V8 has the old size here, and would refuse what lies beyond.
      memory.grow(0);
    } catch (cause) {
      return post({ type: 'absent', reason: String(cause) });
    }
    threaded.arrive();
    post({ type: 'arrived' });
    threaded.help();
  }

  const reporter = (job: number) => (progress?: Progress) => {
    if (progress) post({ type: 'progress', job, progress });
    return !cancelled || Atomics.load(cancelled, 0) !== job;
  };

  function advance({ job, name, input, callbacks }: Message<'advance'>) {
    const given = jobs.has(job) ? input : { ...(input as object), readFile };
    const running = jobs.get(job) ?? new bindings.Job(name, reporter(job));
    jobs.set(job, running);
    const outcome = running.advance(given, callbacks);
    if (outcome.kind === 'end') drop(job);
    post({ type: 'outcome', job, outcome, bytes: memory.buffer.byteLength }, [...buffersOf(outcome)]);
  }

  function drop(job: number) {
    jobs.get(job)?.free();
    jobs.delete(job);
  }

  function guarded(work: () => void) {
    if (crashed) return;
    try {
      work();
    } catch (cause) {
      crashed = true;
      post({ type: 'crash', error: describeCrash(cause) });
    }
  }

  return (message) =>
    guarded(() => {
      if (message.type === 'host') host(message);
      else if (message.type === 'help') message.host.onmessage = ({ data }) => guarded(() => help(data));
      else if (message.type === 'advance') advance(message);
      else drop(message.job);
    });
}
