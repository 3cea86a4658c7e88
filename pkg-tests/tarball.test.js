// The packed tarball: what is in it, and how it runs in Node.
import assert from 'node:assert/strict';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { cache, listFiles } from '../scripts/lib/system.mjs';
import { needsThreads, root } from '../tests/js/helpers/index.js';
import { assertSame, install, pack, runInNode, shell } from './project.js';

const tarball = pack();
const project = install('--offline', tarball);
const installed = join(project, 'node_modules/meshwright');
const files = listFiles('.', installed);
const tool = (name) => join(root, 'node_modules/.bin', name);
const node = (...words) => shell([process.execPath, ...words], project);

test('the main job gives the same bytes on 1, 2 and 4 threads, and the process ends by itself', () => {
  const reference = runInNode(project, { threads: 1, scale: 3 });
  assert.ok(reference.reached && reference.cells.every((cells) => cells > 15_000), JSON.stringify(reference));
  assertSame(reference, reference, 1);
  for (const threads of [2, 4]) assertSame(runInNode(project, { threads, scale: 3 }), reference, threads);
});

test('the CLI is installed, and writes what the API does', () => {
  const start = `import * as m from 'meshwright'; import * as fs from 'node:fs';
    fs.writeFileSync('in.mesh', await m.writeMesh(m.box({ divisions: 3 }), 'medit'));
    const { mesh } = await m.remesh(await m.readMesh(fs.readFileSync('in.mesh')), { size: 0.15 });
    fs.writeFileSync('api.mesh', await m.writeMesh(mesh, 'medit'));`;
  node('--input-type=module', '-e', start);
  shell(
    ['npm', 'exec', '--offline', '--', 'meshwright', 'remesh', 'in.mesh', '--size', '0.15', '-o', 'cli.mesh'],
    project,
  );
  assert.ok(readFileSync(join(project, 'cli.mesh')).equals(readFileSync(join(project, 'api.mesh'))));
});

test('the README’s commands run on the sample, and the manual’s links lead to files', () => {
  const commands = readFileSync(join(installed, 'README.md'), 'utf8').match(/^npx meshwright (?!serve)(\\\n|.)*/gm);
  shell(['sh', '-ec', commands.join('\n').replaceAll('npx ', 'npx --offline ')], project);
  assert.ok(existsSync(join(project, 'fine.vtu')));
  for (const page of files.filter((file) => /^(docs\/|examples\/README|README)/.test(file) && file.endsWith('.md'))) {
    const prose = readFileSync(join(installed, page), 'utf8').replace(/^(`{3,}).*?^\1|`[^`\n]*`/gms, '');
    for (const [, target] of prose.matchAll(/\]\(([^):#]+)(?:#[^)]*)?\)/g)) {
      assert.ok(existsSync(join(installed, dirname(page), target)), `${page} links to ${target}`);
    }
  }
});

test('only papers load the Markdown and mathematics libraries', () => {
  const loaded = (file) => {
    const text = readFileSync(file, 'utf8');
    const imports = [...text.matchAll(/^(?:import|}) (?:.*from )?"(\.[^"]+)";$/gm)];
    return text + imports.map(([, path]) => loaded(join(dirname(file), path))).join('');
  };
  const hasThem = (file) => /linkify|tml-display/.test(loaded(join(installed, 'dist', file)));
  assert.deepEqual(['index.js', 'node/index.js', 'report.js', 'figure.js', 'commands/run.cjs'].filter(hasThem), []);
  assert.ok(hasThem('commands/report.cjs'));
});

test('it works from require() and from a worker thread', () => {
  const job = `const { remesh, rectangle } = require('meshwright');
    remesh(rectangle(), { size: 0.2 }).then(({ stats }) => console.log(stats.cells > 20));`;
  writeFileSync(join(project, 'required.cjs'), job);
  assert.equal(node('required.cjs').trim(), 'true');
  assert.equal(node('-e', "new (require('node:worker_threads').Worker)('./required.cjs')").trim(), 'true');
});

test('a missing wasm file is a typed error', () => {
  const broken = install('--offline', tarball);
  for (const build of ['single', 'threads'])
    writeFileSync(join(broken, `node_modules/meshwright/dist/${build}.wasm`), '');
  const job = "import('meshwright').then((m) => m.info()).catch((error) => console.log(error.code))";
  assert.equal(shell([process.execPath, '-e', job], broken).trim(), 'LOAD_FAILED');
});

test('it holds no path of the build machine', () => {
  const paths = [root.replace(/\/$/, ''), cache, `${homedir()}/.`, '/.cargo/', '/usr/lib/rust', '/usr/src/'];
  for (const file of files) {
    const bytes = readFileSync(join(installed, file));
    for (const path of paths) assert.ok(!bytes.includes(path), `${file} holds ${path}`);
  }
});

test('it has its licences, and needs no other package or install script', needsThreads, () => {
  for (const file of ['LICENSE-MIT', 'LICENSE-APACHE', 'README.md']) assert.ok(files.includes(file), file);
  const notices = readFileSync(join(installed, 'dist/THIRD-PARTY-NOTICES.txt'), 'utf8');
  for (const name of ['rayon', 'wasm-bindgen', 'robust', 'three'])
    assert.match(notices, new RegExp(`^${name} \\(`, 'm'));
  const { dependencies, scripts } = JSON.parse(readFileSync(join(installed, 'package.json')));
  assert.deepEqual([dependencies, scripts.preinstall, scripts.install, scripts.postinstall].filter(Boolean), []);
});

test('each wasm file stays under 2.3 MB gzipped', needsThreads, (context) => {
  for (const build of ['single', 'threads']) {
    const { length } = gzipSync(readFileSync(join(installed, `dist/${build}.wasm`)), { level: 9 });
    context.diagnostic(`${build}.wasm: ${length} bytes gzipped`);
    assert.ok(length <= 2.3e6, `${build}.wasm takes ${length} bytes`);
  }
});

test('publint and arethetypeswrong find nothing', needsThreads, () => {
  shell([tool('publint'), 'run', tarball, '--strict'], project);
  const assets = ['--exclude-entrypoints', 'single.wasm', 'threads.wasm'];
  shell([tool('attw'), tarball, '--profile', 'esm-only', '--no-definitely-typed', ...assets], project);
});

test("the types hold in a user's strict project", needsThreads, () => {
  const options = ['--noEmit', '--strict', '--module', 'nodenext', '--target', 'es2022', '--lib', 'es2022,dom'];
  shell([tool('tsc'), ...options, 'typed.ts'], project);
});
