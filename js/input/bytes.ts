// Takes a file's content in any of the forms that programs have it in.
import { platform } from '#platform';
import { MeshwrightError } from '../errors.js';
import type { StoredFile } from '../runtime/protocol.js';
import type { FileData } from '../types.js';
import { show } from './options.js';
import { giveAway } from './snapshot.js';

/** As `BYTE_LIMIT` in src/io/mod.rs. */
const BYTE_LIMIT = 2e9;

export function checkFileSize(size: number): void {
  if (size <= BYTE_LIMIT) return;
  const message = `The file has ${size} bytes, and the limit is ${BYTE_LIMIT}. Use a binary format.`;
  throw new MeshwrightError('TOO_LARGE', message);
}

async function download(source: Blob | Response): Promise<Uint8Array> {
  if ('ok' in source && !source.ok) {
    throw new MeshwrightError('INVALID_FILE', `The request for the file failed with status ${source.status}.`);
  }
  if ('size' in source) checkFileSize(source.size);
  const buffer = await source.arrayBuffer().catch((cause) => {
    throw new MeshwrightError('INVALID_FILE', `The file cannot be read: ${cause}`, {}, { cause });
  });
  checkFileSize(buffer.byteLength);
  // A look-alike of a Blob may hand out a buffer that it keeps.
  return source instanceof Blob || source instanceof Response
    ? giveAway(new Uint8Array(buffer))
    : new Uint8Array(buffer);
}

function find(address: URL): StoredFile {
  if (address.protocol !== 'file:' || !platform.findFile) {
    const message = `Only a file: address is read, and only in Node. Give the response of \`fetch\` for ${address}.`;
    throw new MeshwrightError('INVALID_FILE', message);
  }
  let file: StoredFile;
  try {
    file = platform.findFile(address);
  } catch (cause) {
    throw new MeshwrightError('INVALID_FILE', `Cannot read ${address}: ${(cause as Error).message}.`, {}, { cause });
  }
  checkFileSize(file.size);
  return file;
}

/** It gives a promise only for a source that has to be waited for, so that other input can be copied at once. */
export function toBytes(data: FileData): Uint8Array | StoredFile | Promise<Uint8Array> {
  if (data instanceof URL) return find(data);
  if (typeof data === 'string') {
    if (/[\n\r]/.test(data) || !/\.[a-z][a-z0-9]{1,4}$/i.test(data)) return giveAway(new TextEncoder().encode(data));
    const message = `Give the file's content, not ${show(data)}: read it with \`readFile\` or \`fetch\` first.`;
    throw new MeshwrightError('INVALID_FILE', message);
  }
  if (typeof data === 'object' && data !== null) {
    if ('arrayBuffer' in data) return download(data);
    if ('byteLength' in data) {
      checkFileSize(data.byteLength);
      return ArrayBuffer.isView(data)
        ? new Uint8Array(data.buffer, data.byteOffset, data.byteLength)
        : new Uint8Array(data);
    }
  }
  throw new MeshwrightError('INVALID_FILE', `The file is ${show(data)}. Give bytes, a Blob, a Response or text.`);
}
