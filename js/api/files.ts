import { toBytes } from '../input/bytes.js';
import { toMesh } from '../input/mesh.js';
import { checkFunction, checkKeys, optionError, show } from '../input/options.js';
import { runJob } from '../runtime/job.js';
import type {
  CancelOptions,
  Field,
  FileData,
  Format,
  Mesh,
  MeshInput,
  ReadFieldsOptions,
  ReadOptions,
  Warning,
  WriteOptions,
} from '../types.js';

function report(
  warnings: Warning[],
  listener = ({ message }: Warning) => console.warn(`meshwright: ${message}`),
): void {
  for (const warning of warnings) listener(warning);
}

/** A file and its companions as bytes. It gives a promise only if one has to be waited for. */
function toFiles(data: FileData, companions: ReadOptions['companions'] = {}): object | Promise<object> {
  if (typeof companions !== 'object' || companions === null || Array.isArray(companions)) {
    throw optionError('companions', `is ${show(companions)}, but must be an object with the content of each file`);
  }
  const sources = [data, ...Object.values(companions)].map(toBytes);
  const pack = ([bytes, ...others]: unknown[]) => ({
    bytes,
    companions: Object.keys(companions).map((name, index) => ({ name, bytes: others[index] })),
  });
  return sources.some((source) => source instanceof Promise) ? Promise.all(sources).then(pack) : pack(sources);
}

/** Reads a mesh with its tags, names and fields. The format is told from the content, which may be gzipped. */
export async function readMesh(data: FileData, options: ReadOptions = {}): Promise<Mesh> {
  checkKeys(options, ['split', 'tagArray', 'zone', 'planar', 'companions', 'onWarning', 'signal']);
  checkFunction('onWarning', options.onWarning);
  const { split, tagArray, zone, planar } = options;
  const files = toFiles(data, options.companions);
  const input = {
    ...(files instanceof Promise ? await files : files),
    split: split ?? false,
    tagArray,
    zone,
    planar: planar ?? false,
  };
  type Loaded = { mesh: Mesh; plane: Mesh['plane'] | 'xy'; warnings: Warning[] };
  const { mesh, plane, warnings } = await runJob<Loaded>('readMesh', input, options);
  report(warnings, options.onWarning);
  return plane === 'xy' ? mesh : { ...mesh, plane };
}

/**
 * Reads fields that belong to a mesh: from a solution file, or from any file with the same mesh. A file that has
 * coordinates may list its vertices and cells in another order.
 */
export async function readFields(data: FileData, mesh: MeshInput, options: ReadFieldsOptions = {}): Promise<Field[]> {
  checkKeys(options, ['name', 'companions', 'onWarning', 'signal']);
  checkFunction('onWarning', options.onWarning);
  const input = { mesh: { ...toMesh(mesh), fields: [] }, plane: mesh.plane, name: options.name ?? 'metric' };
  const files = toFiles(data, options.companions);
  const whole = { ...input, ...(files instanceof Promise ? await files : files) };
  const { fields, warnings } = await runJob<{ fields: Field[]; warnings: Warning[] }>('readFields', whole, options);
  report(warnings, options.onWarning);
  return fields;
}

function chooseFields({ fields }: Mesh, names: WriteOptions['fields']): Field[] {
  if (names === undefined) return fields;
  if (!Array.isArray(names)) throw optionError('fields', `is ${show(names)}, but must be an array of names`);
  return names.map((name) => {
    const field = fields.find((field) => field.name === name);
    if (field) return field;
    throw optionError(
      'fields',
      `names "${name}", but the mesh has ${fields.map(({ name }) => `"${name}"`).join(', ') || 'none'}`,
    );
  });
}

/**
 * Gives the bytes of a file. `format` is a {@link Format}, an extension such as `meshb`, or a file name such as
 * `wing.vtu.gz`. A Medit mesh holds no fields: write them with the format `sol`.
 */
export async function writeMesh(
  mesh: MeshInput,
  format: Format | (string & {}),
  options: WriteOptions = {},
): Promise<Uint8Array<ArrayBuffer>> {
  checkKeys(options, ['binary', 'gzip', 'fields', 'onWarning', 'signal']);
  checkFunction('onWarning', options.onWarning);
  if (typeof format !== 'string') throw optionError('format', `is ${show(format)}, but must be a name such as 'vtu'`);
  const whole = toMesh(mesh);
  const input = {
    mesh: { ...whole, fields: chooseFields(whole, options.fields) },
    format,
    binary: options.binary,
    gzip: options.gzip,
  };
  const { bytes, warnings } = await runJob<{ bytes: Uint8Array<ArrayBuffer>; warnings: Warning[] }>(
    'writeMesh',
    input,
    options,
  );
  report(warnings, options.onWarning);
  return bytes;
}

/** The same domain in straight triangles or tetrahedra, with its tags and fields. Curved elements keep their corners. */
export async function split(mesh: MeshInput, options: CancelOptions = {}): Promise<Mesh> {
  checkKeys(options, ['signal']);
  return (await runJob<{ mesh: Mesh }>('split', { mesh: toMesh(mesh) }, options)).mesh;
}
