import {
  type Mesh,
  MeshwrightError,
  type Recipe,
  type RecipePart,
  readFields,
  readMesh,
  readRecipe,
  run,
} from 'meshwright';
import { toBase64 } from '../../js/display/base64.js';
import { decodeText } from '../../js/text.js';
import { messageOf } from './page.js';

/** A recipe holds its files as text, and browsers limit the length of that. */
const LARGEST_FILE = 256e6;

/** Recipes and reports are told by their content, as meshes are. */
function holdsRecipe(name: string, bytes: Uint8Array): boolean {
  const start = decodeText(bytes.subarray(0, 400)).trimStart();
  if (/\.gltf$/i.test(name)) return false;
  return /^(\{|<!doctype html|<html)/i.test(start) || /\.(json|html?)$/i.test(name);
}

async function named<Result>(name: string, work: Promise<Result>): Promise<Result> {
  return work.catch((error) => Promise.reject(new Error(`${name}: ${messageOf(error)}`)));
}

interface Loaded {
  name: string;
  bytes: Uint8Array;
}

/** The files that lead a mesh which is stored in several, each with the names of its others. */
const FAMILIES = [
  [/\.pvt[up]$/i, /\.vt[up]$/i],
  [/\.ele$/i, /\.(node|face|edge|poly)$/i],
  [/\.poly$/i, /\.node$/i],
  [/\.ugrid$/i, /\.mapbc$/i],
  [/\.gltf$/i, /\.bin$/i],
  [/\.inp$/i, /\.(inp|inc|msh|nam|sur)$/i],
];

/** A table may be an airfoil's points or a solution; the reader says which. */
async function isSolution({ name, bytes }: Loaded): Promise<boolean> {
  if (!/\.(csv|dat|txt)(\.gz)?$/i.test(name)) return /\.(solb?|gf)(\.gz)?$/i.test(name);
  return readMesh(bytes, { onWarning() {} }).then(
    () => false,
    (error) => /fields/.test(messageOf(error)),
  );
}

/** The mesh file among these, if there is one, and then the other files of that mesh. */
async function meshFiles(loaded: Loaded[]): Promise<Loaded[]> {
  const having = (ending: RegExp) => loaded.filter(({ name }) => ending.test(name.replace(/\.gz$/i, '')));
  for (const [leaders, others] of FAMILIES.map((family) => family.map(having))) {
    const isIncluded = ({ name }: Loaded) =>
      leaders.some((other) => other.name !== name && decodeText(other.bytes).includes(name));
    const first = leaders.find((file) => !isIncluded(file)) ?? leaders[0];
    if (first) return [first, ...others.filter((file) => file !== first)];
  }
  for (const file of loaded) if (!(await isSolution(file))) return [file];
  return [];
}

/** The recipe's start for a mesh file. Of several zones it shows the first, and its controls offer the others. */
async function startOf([first, ...others]: Loaded[]): Promise<[RecipePart, Mesh]> {
  const companions = Object.fromEntries(others.map(({ name, bytes }) => [name, bytes]));
  const stored = ({ name, bytes }: Loaded) => ({ name, data: toBase64(bytes) });
  const start = {
    type: 'file' as const,
    ...stored(first),
    ...(others.length > 0 && { companions: others.map(stored) }),
  };
  // The run reads the file again, and shows its warnings.
  try {
    return [start, await readMesh(first.bytes, { companions, onWarning() {} })];
  } catch (error) {
    if (!(error instanceof MeshwrightError) || error.place.option !== 'zone') throw error;
    return [{ ...start, zone: 1 }, await readMesh(first.bytes, { zone: 1, onWarning() {} })];
  }
}

/** The recipe that some files make: their own, or one that shows a mesh with its solutions. Solutions alone join the current mesh. */
export async function recipeOfFiles(files: File[], current: Recipe): Promise<Recipe> {
  const tooLarge = files.find(({ size }) => size > LARGEST_FILE);
  if (tooLarge) throw new Error(`${tooLarge.name} is over ${LARGEST_FILE / 1e6} MB. Gzip it, or use the command line.`);
  const loaded = await Promise.all(
    files.map(async (file) => ({ name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) })),
  );
  const own = loaded.find(({ name, bytes }) => holdsRecipe(name, bytes));
  if (own) return named(own.name, readRecipe(own.bytes));

  const parts = await meshFiles(loaded);
  const first = parts.at(0);
  if (!first && current.mesh.type !== 'file') {
    throw new Error(`${loaded[0].name} holds values but no mesh. Open its mesh first, or both together.`);
  }
  const [start, mesh] = first
    ? await named(first.name, startOf(parts))
    : [current.mesh, (await run({ version: 1, mesh: current.mesh, steps: [] })).mesh];
  const solutions = [...((start.solutions as object[] | undefined) ?? [])];
  for (const { name, bytes } of loaded.filter((file) => !parts.includes(file))) {
    const fields = await named(name, readFields(bytes, mesh, { name: 'solution' }));
    if (fields.length === 0)
      throw new MeshwrightError('INVALID_FILE', `${name} has no fields. Open one mesh at a time.`);
    // A Medit file names no field. A lone tensor is a metric, and so are sizes in a file that says so.
    const isMetric = fields.length === 1 && (fields[0].kind === 'tensor' || /metric|size/i.test(name));
    solutions.push({ name, field: isMetric ? 'metric' : 'solution', data: toBase64(bytes) });
  }
  return {
    version: 1,
    title: String(start.name ?? 'Your mesh'),
    mesh: { ...start, ...(solutions.length > 0 && { solutions }) } as RecipePart,
    steps: first ? [{ type: 'check' }] : current.steps,
    view: mesh.fields.length > 0 || solutions.length > 0 ? {} : { colour: 'tag' },
  };
}

/** Calls back with the files that are dropped anywhere on the page. */
export function acceptDrops(take: (files: File[]) => void) {
  const hint = (shown: boolean) => document.body.classList.toggle('dropping', shown);
  addEventListener('dragover', (event) => {
    if (hint(event.dataTransfer?.types.includes('Files') ?? false)) event.preventDefault();
  });
  addEventListener('dragleave', ({ relatedTarget }) => hint(relatedTarget !== null));
  addEventListener('drop', (event) => {
    const files = [...(event.dataTransfer?.files ?? [])];
    hint(false);
    if (files.length === 0) return;
    event.preventDefault();
    take(files);
  });
}
