// One WebAssembly instance with its threads, as the caller's thread sees it.
import { platform } from '#platform';
import { MeshwrightError } from '../errors.js';
import type { Progress } from '../types.js';
import type { Listener, Thread } from './platform.js';
import { type Build, buffersOf, describeCrash, type Failure, type FromWorker, type Outcome } from './protocol.js';

/** How long a cancelled job gets to stop by itself before its threads are ended, in milliseconds. */
const GRACE = 100;

/** How long `assembled` waits for the helpers, in milliseconds. */
const PATIENCE = 30_000;

const modules: Partial<Record<Build, Promise<WebAssembly.Module>>> = {};

function compile(build: Build): Promise<WebAssembly.Module> {
  modules[build] ??= platform.compile(build).catch((cause) => {
    delete modules[build];
    throw cause;
  });
  return modules[build];
}

export function toError({ code, message, place = {} }: Failure): MeshwrightError {
  const known = Object.entries(place).filter(([, value]) => value !== undefined);
  return new MeshwrightError(code, message, Object.fromEntries(known));
}

export interface Turn {
  job: number;
  name: string;
  /** Its typed arrays are given away. */
  input: unknown;
  callbacks: string[];
  onProgress?: (progress: Progress) => void;
}

interface Waiter<Value> {
  resolve(value: Value): void;
  reject(cause: unknown): void;
}

/** What an engine with several threads needs. */
interface Sharing {
  /** The most pages of shared memory that this device grants. */
  maximum: number;
  /** A helper could not start. The engine's jobs go on with one thread. */
  onAbsence(cause: unknown): void;
}

export class Engine {
  /** The jobs that have begun here and are still wanted. */
  readonly jobs = new Set<number>();
  /** The size of the memory. */
  bytes = 0;
  /** Why the engine has stopped. */
  failure?: unknown;
  /** Resolves once a cancelled job has stopped, or the engine has. */
  settled: Promise<void> = Promise.resolve();

  private readonly workers: Thread[] = [];
  private readonly turns = new Map<number, Waiter<Outcome> & Pick<Turn, 'onProgress'>>();
  private readonly cancelled = platform.obstacle() ? undefined : new Int32Array(new SharedArrayBuffer(4));
  private starting?: Waiter<void>;
  private onQuiet?: () => void;

  private arrived = 0;
  private endRollCall = () => {};
  private readonly rollCall = new Promise<void>((resolve) => {
    this.endRollCall = resolve;
  });

  private constructor(
    readonly threads: number,
    private readonly sharing?: Sharing,
  ) {}

  /** Resolves once jobs can begin, which they do on one thread until all helpers have arrived. */
  static async start(threads: number, sharing?: Sharing): Promise<Engine> {
    const engine = new Engine(threads, sharing);
    await new Promise<void>((resolve, reject) => {
      engine.starting = { resolve, reject };
      engine.launch().catch((cause) => engine.stop(cause));
    });
    return engine;
  }

  private get host(): Thread {
    return this.workers[0];
  }

  /** The host is one of the threads. */
  private get helpers(): number {
    return this.threads - 1;
  }

  private async launch(): Promise<void> {
    const { threads, cancelled } = this;
    const listener: Listener = {
      message: (message) => this.receive(message),
      error: (cause) => this.stop(this.starting ? cause : toError(describeCrash(cause))),
    };
    // The workers start up while the module compiles.
    const [module, helpers] = await Promise.all([compile(threads > 1 ? 'threads' : 'single'), this.spawn(listener)]);
    if (!this.failure)
      this.host.post({ type: 'host', module, helpers, maximum: this.sharing?.maximum, cancelled }, helpers);
  }

  /** Resolves to the host's line to each helper. */
  private async spawn(listener: Listener): Promise<MessagePort[]> {
    this.workers.push(platform.spawn('host', listener));
    this.host.hold(true);
    return Array.from({ length: this.helpers }, () => {
      const error = (cause: unknown) => (this.arrived < this.helpers ? this.miss(cause) : listener.error(cause));
      const helper = platform.spawn('helper', { ...listener, error });
      const { port1, port2 } = new MessageChannel();
      this.workers.push(helper);
      helper.post({ type: 'help', host: port1 }, [port1]);
      return port2;
    });
  }

  private miss(cause: unknown): void {
    this.sharing?.onAbsence(cause);
    this.endRollCall();
  }

  /** Resolves once all helpers have arrived, or one has failed to. */
  async assembled(): Promise<void> {
    if (this.threads === 1) return;
    // The timer also keeps Node alive, which the helpers do not.
    const timer = setTimeout(() => this.miss('a worker gave no answer'), PATIENCE);
    await this.rollCall;
    clearTimeout(timer);
  }

  private receive(message: FromWorker): void {
    if (this.failure) return;
    if (message.type === 'crash') this.stop(toError(message.error));
    else if (message.type === 'absent') this.miss(message.reason);
    else if (message.type === 'arrived') {
      if (++this.arrived === this.helpers) this.endRollCall();
    } else if (message.type === 'progress') this.turns.get(message.job)?.onProgress?.(message.progress);
    else {
      this.bytes = message.bytes;
      if (message.type === 'ready') {
        this.starting?.resolve();
        this.starting = undefined;
      } else {
        this.turns.get(message.job)?.resolve(message.outcome);
        this.turns.delete(message.job);
      }
      if (this.turns.size > 0) return;
      this.host.hold(false);
      this.onQuiet?.();
    }
  }

  /** Runs one turn of a job that is in `jobs`. */
  advance({ onProgress, ...turn }: Turn): Promise<Outcome> {
    return new Promise((resolve, reject) => {
      if (this.failure) throw this.failure;
      this.turns.set(turn.job, { resolve, reject, onProgress });
      this.host.hold(true);
      const callbacks = onProgress ? [...turn.callbacks, 'onProgress'] : turn.callbacks;
      this.host.post({ type: 'advance', ...turn, callbacks }, [...buffersOf(turn.input)]);
    });
  }

  /** Forgets a job. If it is computing it is asked to stop, and if no other job lives here, it is made to. */
  drop(job: number): void {
    if (!this.jobs.delete(job) || this.failure) return;
    const turn = this.turns.get(job);
    if (turn) turn.onProgress = undefined;
    if (turn && this.cancelled) Atomics.store(this.cancelled, 0, job);
    // The CLI's host would run this at once, inside the turn.
    void Promise.resolve().then(() => this.failure ?? this.host.post({ type: 'drop', job }));
    if (this.jobs.size > 0 || this.turns.size === 0) return;
    this.settled = new Promise((resolve) => {
      const timer = setTimeout(() => this.stop(), GRACE);
      this.onQuiet = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }

  /** Ends the threads and frees the memory. Jobs that live here fail with `failure`. */
  stop(failure: unknown = new MeshwrightError('CANCELLED', 'The job was cancelled.')): void {
    if (this.failure) return;
    this.failure = failure;
    for (const worker of this.workers.splice(0)) worker.stop();
    this.starting?.reject(failure);
    this.endRollCall();
    for (const turn of this.turns.values()) turn.reject(failure);
    this.turns.clear();
    this.onQuiet?.();
  }
}
