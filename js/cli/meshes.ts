// Mesh files for the commands: their flags, and the solution files that go with a Medit mesh.
import { existsSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { pathToFileURL } from 'node:url';
import { readFields, readMesh, split } from '../api/files.js';
import { MeshwrightError } from '../errors.js';
import { checkFileSize } from '../input/bytes.js';
import type { Field, FileData, Mesh, Warning } from '../types.js';
import { hasEnding, isFile, MEDIT, mayNameOthers, readCompanions } from './companions.js';
import { checkInput, readInput } from './disk.js';
import type { Flags, Values } from './flags.js';
import { FORMATS, saver, solutionPaths } from './saving.js';

export const INPUT_FLAGS = {
  fields: { type: 'strings', value: 'FILE', help: 'Add the fields in this file to the mesh. It may be given again.' },
  split: { type: 'switch', help: 'Turn all elements into straight triangles or tetrahedra first.' },
  'tag-array': { type: 'string', value: 'NAME', help: 'Take the tags from this array of cell data.' },
  zone: { type: 'number', value: 'N', help: 'Read this zone of an SU2 file, counted from 1.' },
  planar: { type: 'switch', help: 'Take a mesh in a plane of constant x, y or z as 2D.' },
} as const satisfies Flags;

/** A solution that is older than its mesh by more milliseconds than this was not written with it. */
const STALE_AGE = 60_000;

export const FORMAT_FLAGS = {
  format: { type: 'string', value: 'NAME', help: `The format, if not the extension's: ${FORMATS.join(', ')}.` },
  binary: { type: 'switch', help: "Write the format's binary form." },
  text: { type: 'switch', help: "Write the format's text form." },
  'fields-out': {
    type: 'string',
    value: 'FILE',
    help: "Write the fields to this file too. A .dat or .csv is SU2's restart file.",
  },
} as const satisfies Flags;

export const OUTPUT_FLAGS = {
  output: { type: 'string', short: 'o', value: 'OUT', required: true, help: 'The mesh file to write.' },
  ...FORMAT_FLAGS,
} as const satisfies Flags;

/** A command's context will do. */
interface Caller<Own extends Flags> {
  operands?: string[];
  flags: Partial<Values<Own>>;
  warn(warning: Warning): void;
}

/** Reads a file, and puts its name before the message of any error in it. */
async function parseFile<Result>(path: string, parse: (bytes: Uint8Array) => Promise<Result>): Promise<Result> {
  if (existsSync(path)) checkFileSize(statSync(path).size);
  return blame(path, parse(readInput(path)));
}

/** The same for a file and its companions. Unless we must look into it, or it is a pipe, the job reads it itself. */
function parseFiles<Result>(
  path: string,
  parse: (data: FileData, companions: Record<string, Uint8Array>) => Promise<Result>,
): Promise<Result> {
  if (!isFile(path) || mayNameOthers(path))
    return parseFile(path, (bytes) => parse(bytes, readCompanions(path, bytes)));
  checkInput(path);
  return blame(path, parse(pathToFileURL(path), readCompanions(path)));
}

function blame<Result>(path: string, work: Promise<Result>): Promise<Result> {
  return work.catch((cause) => {
    throw cause instanceof MeshwrightError
      ? new MeshwrightError(cause.code, `${path}: ${cause.message}`, cause.place)
      : cause;
  });
}

/** The fields in a file. One that has no name there gets `name`, or else that of the file. */
export function loadFields(
  path: string,
  mesh: Mesh,
  name = basename(path).replace(/\.(solb?|gf|csv|txt)(\.gz)?$/i, ''),
  onWarning?: (warning: Warning) => void,
): Promise<Field[]> {
  return parseFiles(path, (data, companions) => readFields(data, mesh, { name, companions, onWarning }));
}

/** A field takes the place of an earlier one of its name, since a restart file is read by the order of its columns. */
export function addFields(mesh: Mesh, fields: Field[]): void {
  mesh.fields = [...new Map([...mesh.fields, ...fields].map((field) => [field.name, field])).values()];
}

/** The names of the fields that a word stands for. Those of a file are added to the mesh. */
export async function fieldNames(word: string, mesh: Mesh, warn?: (warning: Warning) => void): Promise<string[]> {
  if (mesh.fields.some(({ name }) => name === word)) return [word];
  if (!existsSync(word)) {
    const names = mesh.fields.map(({ name }) => `"${name}"`).join(', ');
    const remedy = names ? `The mesh has ${names}` : 'Give a formula with --expr';
    throw new MeshwrightError('INVALID_FIELD', `"${word}" is neither a file nor a field of the mesh. ${remedy}.`);
  }
  const fields = await loadFields(word, mesh, undefined, warn);
  // A solution beside a Medit mesh has been read once already, as its metric.
  const isRepeat = ({ values }: Mesh['fields'][number]) =>
    fields.some(
      (field) => field.values.length === values.length && field.values.every((value, at) => value === values[at]),
    );
  mesh.fields = mesh.fields.filter((field) => !isRepeat(field));
  addFields(mesh, fields);
  return fields.map(({ name }) => name);
}

async function loadSolutions(path: string, mesh: Mesh, warn: (warning: Warning) => void, ownMetric: boolean) {
  const binary = /\.meshb(\.gz)?$/i.test(path);
  const [usual, other] = [solutionPaths(path, binary), solutionPaths(path, !binary)];
  for (const index of [0, 1]) {
    const solution = [usual[index], other[index]].find(existsSync);
    if (solution === undefined) continue;
    // An unnamed first file is a metric, as for Mmg. The command has another, so parsing it would waste time.
    const isNamed = (bytes: Uint8Array) => Buffer.from(bytes.subarray(-4096)).includes('\n# field ');
    const name = index === 0 ? 'metric' : 'field';
    try {
      const fields = await parseFile(solution, async (bytes) =>
        ownMetric && index === 0 && !isNamed(bytes) ? [] : readFields(bytes, mesh, { name, onWarning: warn }),
      );
      if (fields.length > 0 && statSync(solution).mtimeMs < statSync(path).mtimeMs - STALE_AGE) {
        warn({
          code: 'STALE_FILE',
          message: `${solution} is older than ${path}, and is read with it. Remove it if it belongs to an earlier mesh.`,
        });
      }
      addFields(
        mesh,
        fields.map((field) => ({ ...field, name: field.name.replace(/^metric(?=_\d+$)/, 'field') })),
      );
    } catch (cause) {
      if (!(cause instanceof MeshwrightError)) throw cause;
      warn({ code: 'NOT_READ', message: `The solution file beside the mesh is left out. ${cause.message}` });
    }
  }
}

/** Reads a mesh, with the fields in the solution files beside a Medit mesh. `ownMetric` leaves a metric there unread. */
export async function loadMesh(
  path: string,
  { flags, warn }: Caller<typeof INPUT_FLAGS>,
  { ownMetric = false } = {},
): Promise<Mesh> {
  const options = { tagArray: flags['tag-array'], zone: flags.zone, planar: flags.planar, onWarning: warn };
  const mesh = await parseFiles(path, (data, companions) => readMesh(data, { ...options, companions }));
  if (hasEnding(path, MEDIT)) await loadSolutions(path, mesh, warn, ownMetric || flags.fields !== undefined);
  for (const file of flags.fields ?? []) addFields(mesh, await loadFields(file, mesh, undefined, warn));
  return flags.split && mesh.blocks ? split(mesh) : mesh;
}

/** Checks now that a mesh can be written there, and returns the function that writes it and names the files. */
export function meshSaver(
  path: string,
  { operands, flags, warn }: Caller<typeof FORMAT_FLAGS>,
): (mesh: Mesh) => Promise<string[]> {
  const { format, binary, text } = flags;
  return saver(path, { format, binary, text, fieldsOut: flags['fields-out'], input: operands?.[0], warn });
}
