// Writes js/generated from the crate's option and statistics structs, and then the references.
// With --check, it fails if any of them is out of date.
import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import * as emit from './lib/emit.mjs';
import { mapValues, simplify } from './lib/schema.mjs';
import { root, run, stop, update } from './lib/system.mjs';
import { ensureNodeModules } from './lib/tools.mjs';
import { warningCodes } from './lib/warning-codes.mjs';

/** The structs whose options a command takes as flags. */
const COMMANDS = ['Remesh', 'Local', 'Limit', 'Generate', 'Goal', 'Adapt', 'Relocate', 'Optimize'].map(
  (job) => `${job}Controls`,
);

/** What a command prints. @param {string[]} words @param {string} [input] */
function filter([command, ...words], input) {
  const { status, stdout } = spawnSync(command, words, { cwd: root, input, stdio: ['pipe', 'pipe', 2] });
  return status === 0 ? String(stdout) : stop(`Failed: ${command} ${words.join(' ')}`);
}

/** @param {string} name @param {string[]} parts */
function write(name, ...parts) {
  const path = `js/generated/${name}.ts`;
  const format = [process.execPath, 'node_modules/@biomejs/biome/bin/biome', 'format', `--stdin-file-path=${path}`];
  update(
    path,
    filter(format, ['// `npm run generate` writes this file. Edit the Rust structs.', ...parts].join('\n\n')),
  );
}

/** The types of a recipe's parts come from its schema, which also has the options that only recipes have. */
async function recipeParts() {
  const { Bundler } = await import('./lib/bundle.mjs');
  const folder = join(root, 'target/generate');
  mkdirSync(folder, { recursive: true });
  // The schema needs no WebAssembly.
  writeFileSync(join(folder, 'meshwright.js'), 'export {};');
  const outfile = join(folder, 'schema.mjs');
  await new Bundler({ single: folder }).build('node', { entryPoints: ['js/recipe/schema.ts'], format: 'esm', outfile });
  const { $defs } = (await import(pathToFileURL(outfile).href)).jsonSchema();
  const parts = simplify({ anyOf: [...$defs.start.oneOf, ...$defs.step.oneOf] });
  return `export type KnownPart = ${emit.typeOf(parts, true, false)};`;
}

ensureNodeModules();
const printed = JSON.parse(filter(['cargo', 'run', '--locked', '--quiet', '--example', 'schema']));
const [options, results] = [printed.options, printed.results].map((raw) => mapValues(raw, simplify));
const codes = warningCodes().map((code) => `'${code}'`);

write(
  'types',
  ...emit.types(options, true),
  ...emit.types(results, false),
  `/** The code of a warning, or of a problem that \`check\` finds. Later releases add more. */
  export type WarningCode = ${codes.join(' | ')} | (string & {});`,
);
write('keys', ...emit.keys(options));
write('flags', ...emit.flags(options, [...COMMANDS, 'BoundOptions']));
write('schemas', "import * as z from 'zod';\nimport { option } from '../described.js';", ...emit.validators(options));
write(
  'parts',
  '/** `"$name"`, or a word that the compiler knows only as text. */\ntype parameter = string & {};',
  await recipeParts(),
);
run([process.execPath, 'scripts/docs.mjs', ...process.argv.slice(2)]);
