// Reading and writing whole files, with messages for people.
import * as fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { MeshwrightError } from '../errors.js';

const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'a part of the path is no folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  ERR_FS_FILE_TOO_LARGE: 'it is larger than 2 GiB. The Rust crate reads larger files',
};

function attempt<Result>(verb: string, path: string, action: () => Result): Result {
  try {
    return action();
  } catch (cause) {
    const { code = '', message } = cause as NodeJS.ErrnoException;
    const kind = code === 'ERR_FS_FILE_TOO_LARGE' ? 'TOO_LARGE' : 'INVALID_FILE';
    throw new MeshwrightError(kind, `Cannot ${verb} ${path}: ${REASONS[code] ?? message}.`, {}, { cause });
  }
}

export function readInput(path: string): Uint8Array {
  return attempt('read', path, () => fs.readFileSync(path));
}

/** Fails if a file may not be read. */
export function checkInput(path: string): void {
  attempt('read', path, () => fs.accessSync(path, fs.constants.R_OK));
}

const statOf = (path: string) => fs.statSync(path, { throwIfNoEntry: false });

/** Fails now, rather than after the work, if a file cannot be written there. */
export function checkOutput(path: string): void {
  attempt('write', path, () => {
    const present = statOf(path);
    if (present?.isDirectory()) throw Object.assign(new Error(), { code: 'EISDIR' });
    fs.accessSync(present ? path : dirname(path), fs.constants.W_OK);
  });
}

/** Writes all files beside their places, and only then moves them there: a failure leaves earlier ones as they were. */
export function writeOutputs(files: Iterable<readonly [path: string, content: Uint8Array | string]>): void {
  const drafts: { path: string; draft: string; target: string }[] = [];
  try {
    for (const [path, content] of files) {
      checkOutput(path);
      attempt('write', path, () => {
        const present = statOf(path);
        // A pipe or a device, such as /dev/null, must not be replaced.
        if (present && !present.isFile()) return fs.writeFileSync(path, content);
        const target = present ? fs.realpathSync(path) : path;
        const draft = join(dirname(target), `.${basename(target).slice(0, 100)}.${process.pid}.${drafts.length}.tmp`);
        drafts.push({ path, draft, target });
        fs.writeFileSync(draft, content, { mode: present?.mode });
      });
    }
    for (const { path, draft, target } of drafts) attempt('write', path, () => fs.renameSync(draft, target));
    drafts.length = 0;
  } finally {
    for (const { draft } of drafts) fs.rmSync(draft, { force: true });
  }
}
