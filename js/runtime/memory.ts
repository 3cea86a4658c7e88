// The memory that the threads of one engine share.

/** The 4 MiB that scripts/lib/wasm.mjs tells the linker, and a page that wasm-bindgen adds. */
const INITIAL_PAGES = 65;

/** A shared memory that may grow to 4 GiB, or on a device that refuses that, to as little as 512 MiB. */
export function sharedMemory(
  maximum = 65536,
  initial = INITIAL_PAGES,
): { memory: WebAssembly.Memory; maximum: number } {
  try {
    return { memory: new WebAssembly.Memory({ initial, maximum, shared: true }), maximum };
  } catch (cause) {
    if (maximum <= 8192) throw cause;
    return sharedMemory(maximum / 2, initial);
  }
}
