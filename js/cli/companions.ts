// The files that lie beside a mesh file and belong to it.
import { existsSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { decodeText } from '../text.js';
import { readInput } from './disk.js';

export const isFile = (path: string) => existsSync(path) && statSync(path).isFile();

/** The paths that differ from this one in the part that `ending` matches. They are gzipped if it is. */
export function siblings(path: string, ending: RegExp, extensions: string[]): string[] {
  const [, plain, gzip] = /^(.*?)((?:\.gz)?)$/is.exec(path) ?? [];
  return extensions.map((extension) => `${plain.replace(ending, '')}.${extension}${gzip}`);
}

export const TETGEN = /\.(node|ele|face|edge|poly)$/i;
export const UGRID = /(\.l?[br][48]l?)?\.ugrid$/i;
export const MEDIT = /\.meshb?$/i;

export const hasEnding = (path: string, ending: RegExp) => ending.test(path.replace(/\.gz$/i, ''));

/** Solvers look for it under the mesh's name, unpacked. */
export const conditionsPath = (path: string) => siblings(path.replace(/\.gz$/i, ''), UGRID, ['mapbc'])[0];

/** How a file of each kind names others. */
const REFERENCES: [RegExp, RegExp][] = [
  [/\.pvt[up]$/i, /<Piece[^>]*?\sSource\s*=\s*["']([^"']+)/g],
  [/\.inp$/i, /^[ \t]*\*(?:INCLUDE|NODE|ELEMENT)\b[^\n]*?INPUT\s*=\s*"?([^",\r\n]*[^",\s])/gim],
  [/\.gltf$/i, /"uri"\s*:\s*"(?!data:)([^"]+\.bin)"/g],
];

function textOf(bytes: Uint8Array): string {
  try {
    return decodeText(bytes[0] === 0x1f ? gunzipSync(bytes, { maxOutputLength: 5e8 }) : bytes);
  } catch {
    // The reader says what is wrong with it.
    return '';
  }
}

/** Whether a file's content must be looked at to find its companions. */
export const mayNameOthers = (path: string) => REFERENCES.some(([ending]) => hasEnding(path, ending));

/** The other files of the mesh at `path`, by the names that the reader will ask for. Missing ones are its to report. */
export function readCompanions(path: string, bytes?: Uint8Array): Record<string, Uint8Array> {
  const found = new Map<string, Uint8Array>();
  const beside = hasEnding(path, TETGEN) ? siblings(path, TETGEN, ['node', 'ele', 'face', 'edge', 'poly']) : [];
  if (hasEnding(path, UGRID)) beside.push(conditionsPath(path));
  for (const other of beside) if (other !== path && isFile(other)) found.set(other, readInput(other));
  const pattern = REFERENCES.find(([ending]) => hasEnding(path, ending))?.[1];
  const follow = (content: Uint8Array) => {
    for (const [, name] of pattern ? textOf(content).matchAll(pattern) : []) {
      const plain = name.replaceAll('%20', ' ');
      const other = resolve(dirname(path), plain.replaceAll('\\', '/'));
      if (found.has(plain) || !isFile(other)) continue;
      const included = readInput(other);
      found.set(plain, included);
      if (hasEnding(path, /\.inp$/i)) follow(included);
    }
  };
  if (bytes) follow(bytes);
  return Object.fromEntries(found);
}
