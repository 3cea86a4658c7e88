// Compiles the crate to WebAssembly. Results are kept in the cache under the hash of all that goes into them.
import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { addSpareLocals } from './spare-local.mjs';
import { cache, exclusively, listFiles, root, run, say, stop } from './system.mjs';
import { ensureBindgen, ensureClippy, ensureToolchain } from './tools.mjs';

const SHARED_MEMORY = [
  '--shared-memory',
  '--import-memory',
  // js/runtime/memory.ts makes the memory, within these limits.
  '--initial-memory=4194304',
  '--max-memory=4294967296',
  ...['__wasm_init_tls', '__tls_size', '__tls_align', '__tls_base'].map((name) => `--export=${name}`),
];

const VARIANTS = {
  threads: {
    profile: 'release',
    features: ['wasm-threads'],
    flags: ['target-feature=+atomics,+bulk-memory,+simd128', ...SHARED_MEMORY.map((word) => `link-arg=${word}`)],
  },
  single: { profile: 'release', features: [], flags: ['target-feature=+simd128'] },
  // What `npm start` shows the app with, while the two above compile.
  first: { profile: 'release', features: [], flags: ['target-feature=+simd128'] },
  quick: { profile: 'quick', features: [], flags: ['target-feature=+simd128'] },
  // Only for measuring what SIMD gains.
  scalar: { profile: 'release', features: [], flags: ['target-feature=-simd128'] },
};

/** The first build is the single one, with the same compiled dependencies, but split so that all processors work on it. */
const IN_PARALLEL = ['-Clto=thin', '-Ccodegen-units=16', '-Copt-level=2'];
const stageOf = (/** @type {Variant} */ variant) => (variant === 'first' ? 'single' : variant);

/** @typedef {keyof typeof VARIANTS} Variant */
/** @typedef {import('./tools.mjs').Toolchain} Toolchain */
/** @typedef {{ names?: boolean, probe?: boolean }} Extras Function names for a profiler; the tests' job alone. */

const TARGET = 'wasm32-unknown-unknown';
const KEPT_BUILDS = 60;
const finished = join(cache, 'wasm');

/** @returns {Map<string, Buffer>} */
function readSources() {
  const paths = ['Cargo.toml', 'Cargo.lock', ...listFiles('src')];
  return new Map(paths.map((path) => [path, fs.readFileSync(join(root, path))]));
}

/**
 * Cargo works on a copy of the sources in one fixed place, so that all checkouts share the compiled standard library,
 * dependencies and incremental state. Unchanged files keep their dates.
 * @param {string} stage @param {Map<string, Buffer>} sources
 */
function copySources(stage, sources) {
  const files = new Map(sources);
  // Cargo wants the files of all declared targets to exist, though it builds only the library.
  for (const path of ['benches', 'examples', 'tests'].flatMap((folder) => listFiles(folder))) {
    if (path.endsWith('.rs')) files.set(path, Buffer.alloc(0));
  }
  for (const path of listFiles('src', stage)) if (!files.has(path)) fs.rmSync(join(stage, path));
  for (const [path, bytes] of files) {
    const copy = join(stage, path);
    if (fs.existsSync(copy) && bytes.equals(fs.readFileSync(copy))) continue;
    fs.mkdirSync(dirname(copy), { recursive: true });
    fs.writeFileSync(copy, bytes);
  }
}

/**
 * Runs Cargo on a variant's library, and tells whether it succeeded.
 * @param {Toolchain} toolchain @param {Variant} variant @param {string} stage @param {string[]} words
 * @param {Record<string, string>} [variables]
 */
async function cargo({ cargo, rustc, linker }, variant, stage, [command, ...words], variables) {
  const { profile, features, flags } = VARIANTS[variant];
  const common = [
    ...['--lib', `--profile=${profile}`, `--target=${TARGET}`, '--target-dir=target', `--features=${features}`],
    '-Zbuild-std=std,panic_abort',
    // Panic messages would otherwise hold this machine's paths.
    ...['-Ztrim-paths', '--config', 'profile.release.trim-paths="all"'],
  ];
  const rustflags = (linker ? [...flags, `linker=${linker}`] : flags).map((flag) => `-C${flag}`).join('\x1f');
  const env = { ...process.env, RUSTC: rustc, RUSTC_BOOTSTRAP: '1', CARGO_ENCODED_RUSTFLAGS: rustflags, ...variables };
  const child = spawn(cargo, [command, ...common, ...words], { cwd: stage, env, stdio: ['ignore', 2, 2] });
  const [status] = await once(child, 'close');
  return status === 0;
}

/** Runs Clippy on the threaded build, which has all of src/wasm, and tells whether it found nothing. */
export function lintWasm() {
  const toolchain = ensureToolchain();
  const variables = { RUSTC_WORKSPACE_WRAPPER: ensureClippy(toolchain), CLIPPY_ARGS: '-Dwarnings' };
  const stage = join(cache, 'stage/lint');
  return exclusively('lint', () => {
    copySources(stage, readSources());
    return cargo(toolchain, 'threads', stage, ['check'], variables);
  });
}

/** @param {Variant} variant @param {Extras} extras @param {Map<string, Buffer>} sources @param {string} folder */
async function compile(variant, { names, probe }, sources, folder) {
  const toolchain = ensureToolchain();
  const stage = join(cache, 'stage', stageOf(variant));
  say(`Compiling the ${variant} build${probe ? ' of the probe' : ''}.`);
  copySources(stage, sources);
  // `npm run lint` shows the warnings.
  const words = ['rustc', '--crate-type=cdylib', ...(probe ? ['--features=wasm-probe'] : []), '--', '-Awarnings'];
  const compiling = cargo(toolchain, variant, stage, [...words, ...(variant === 'first' ? IN_PARALLEL : [])]);
  const bindgen = await ensureBindgen();
  if (!(await compiling)) stop(`The ${variant} build failed.`);

  const wasm = join(stage, 'target', TARGET, VARIANTS[variant].profile, 'meshwright.wasm');
  const draft = join(stage, 'bound');
  fs.rmSync(draft, { recursive: true, force: true });
  run([bindgen, wasm, draft, ...(names ? ['--names'] : [])]);
  const bound = join(draft, 'meshwright_bg.wasm');
  if (variant === 'threads') fs.writeFileSync(bound, addSpareLocals(fs.readFileSync(bound)));
  fs.mkdirSync(finished, { recursive: true });
  fs.renameSync(draft, folder);
  for (const old of builds().slice(KEPT_BUILDS)) fs.rmSync(old, { recursive: true });
}

/** The finished builds, the last used first. */
function builds() {
  const folders = fs.existsSync(finished) ? fs.readdirSync(finished).map((name) => join(finished, name)) : [];
  return folders.sort((a, b) => fs.statSync(b).mtimeMs - fs.statSync(a).mtimeMs);
}

/** Where a build is kept, if it has been made. @param {Variant} variant @param {Extras} [extras] */
export function folderOf(variant, { names = false, probe = false } = {}, sources = readSources()) {
  const hash = createHash('sha256').update(JSON.stringify([names, probe]));
  for (const script of ['lib/wasm.mjs', 'lib/spare-local.mjs', 'bindgen/src/main.rs'])
    hash.update(fs.readFileSync(join(root, 'scripts', script)));
  for (const [path, bytes] of sources) hash.update(`${path}\0${bytes.length}\0`).update(bytes);
  return join(finished, `${variant}-${hash.digest('hex').slice(0, 16)}`);
}

/**
 * The folder with a variant's meshwright_bg.wasm and its bindings, meshwright.js.
 * @param {Variant} variant
 * @param {Extras & { stale?: boolean }} options With `stale`, the newest build stands in if none has these sources.
 */
export async function buildWasm(variant, { stale = false, ...extras } = {}) {
  const sources = readSources();
  const folder = folderOf(variant, extras, sources);
  if (!fs.existsSync(folder)) {
    const newest = stale && builds().find((path) => basename(path).startsWith(`${variant}-`));
    if (newest) {
      say('Using the newest WebAssembly build in the cache, which was made from other Rust sources.');
      return newest;
    }
    await exclusively(stageOf(variant), async () => fs.existsSync(folder) || compile(variant, extras, sources, folder));
  }
  fs.utimesSync(folder, new Date(), new Date());
  return folder;
}
