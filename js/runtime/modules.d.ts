// Modules and constants that scripts/lib/bundle.mjs provides.

/** The source text of a script and all that it imports: `import source from 'bundle:./page.ts'`. */
declare module 'bundle:*' {
  const source: string;
  export default source;
}

/** What wasm-bindgen generates for a build. Importing it loads nothing until it is called. */
declare module 'bindings:*' {
  export class Job {
    constructor(name: string, report: (progress?: import('../types.js').Progress) => boolean);
    advance(input: unknown, callbacks: string[]): import('./protocol.js').Outcome;
    free(): void;
  }
  export function initSync(options: { module: WebAssembly.Module; memory?: WebAssembly.Memory }): {
    memory: WebAssembly.Memory;
  };
  export function prepare(): void;
  // The rest is only in the threaded build.
  export function expectHelpers(count: number): void;
  export function arrive(): void;
  export function help(): void;
}

/** The package's version. */
declare const VERSION: string;

/** False in a development build, which has only the single-threaded WebAssembly. */
declare const HAS_THREADED_BUILD: boolean;
