// Files that Node's workers read straight into WebAssembly's memory, which spares all copies of their bytes.
import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { FileReader, StoredFile } from './protocol.js';

/** Throws unless there is a plain file at the address. */
export function findFile(address: URL): StoredFile {
  const path = fileURLToPath(address);
  const found = statSync(path);
  if (!found.isFile()) throw new Error('it is no plain file');
  return { path, size: found.size };
}

export const readFileInto: FileReader = (path, bytes) => {
  let file: number | undefined;
  try {
    file = openSync(path, 'r');
    for (let done = 0; done < bytes.length; ) {
      const count = readSync(file, bytes, done, bytes.length - done, done);
      if (count === 0) return 'it has become shorter meanwhile';
      done += count;
    }
    return undefined;
  } catch (cause) {
    return (cause as Error).message;
  } finally {
    if (file !== undefined) closeSync(file);
  }
};
