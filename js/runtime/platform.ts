// What differs between browsers, Node and the CLI. The bundler resolves `#platform` to one of platforms/.
import type { Build, FromWorker, Post, StoredFile, ToWorker } from './protocol.js';

export interface Thread {
  post: Post<ToWorker>;
  /** Whether the thread keeps the process alive. */
  hold(held: boolean): void;
  stop(): void;
}

export interface Listener {
  message(message: FromWorker): void;
  /** The thread could not start, or has died. */
  error(cause: unknown): void;
}

export interface Platform {
  /** The most instances at a time. Each waiting job or open session gets its own, as long as they last. */
  maxEngines: number;
  processors(): number;
  /** Why threads cannot be had, if so. */
  obstacle(): string | undefined;
  /** The bytes of a build's wasm file. */
  read(build: Build): Promise<Uint8Array>;
  compile(build: Build): Promise<WebAssembly.Module>;
  /** Where there is a disk, finds the file at a `file:` address. */
  findFile?(address: URL): StoredFile;
  spawn(role: 'host' | 'helper', listener: Listener): Thread;
}
