import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { box, check, readMesh, readRecipe, writeMesh } from 'meshwright';
import { build } from 'vite';
import { launch, open, serve } from './helpers/browser.js';
import { cli, root, typeCheck, userProject } from './helpers/index.js';
import { showsMesh } from './helpers/pictures.js';

const folder = userProject();

function output(program, words, cwd = folder) {
  const done = spawnSync(program, words, { cwd, encoding: 'utf8' });
  assert.equal(done.status, 0, done.stderr);
  return done.stdout;
}

const meshIn = (name) => readMesh(readFileSync(join(folder, name)));

test('the Node and Rust examples write the same valid mesh', async () => {
  assert.match(output(process.execPath, [join(root, 'examples/node/adapt.mjs')]), /Pass 1: \d+ vertices/);
  output('cargo', ['run', '--locked', '--example', 'adapt', '--', join(folder, 'rust.mesh')], root);
  const mesh = await meshIn('front.mesh');
  assert.ok((await check(mesh)).valid);
  assert.deepEqual((await meshIn('rust.mesh')).positions, mesh.positions);
});

test('the native program writes the same bytes as the command line, and checks them', async () => {
  const path = (name) => join(folder, name);
  const native = (...words) =>
    output('cargo', ['run', '--locked', '--quiet', '--bin', 'meshwright-native', '--', ...words], root);
  writeFileSync(path('box.msh'), await writeMesh(box({ divisions: 1 }), 'gmsh'));
  const words = ['remesh', path('box.msh'), '--size', '0.15 + 0.2 * x', '--gradation', '1.3', '-o'];
  native(...words, path('native.meshb'));
  assert.equal(cli([...words, path('wasm.meshb')]).status, 0);
  for (const ending of ['meshb', 'solb'])
    assert.deepEqual(readFileSync(path(`native.${ending}`)), readFileSync(path(`wasm.${ending}`)));
  assert.equal(JSON.parse(native('check', path('native.meshb'))).valid, true);
});

test('the report example observes second order', async () => {
  const orders = output(process.execPath, [join(root, 'examples/node/report.mjs')]).match(/[\d.]+/g);
  assert.ok(orders.length === 2 && orders.every((order) => Math.abs(order - 2) < 0.7), String(orders));
  assert.match((await readRecipe(readFileSync(join(folder, 'study.html')))).title, /Gaussian/);
});

test('the program in the tutorial runs, and compiles under strict TypeScript', async () => {
  const blocks = [...readFileSync(join(root, 'docs/tutorial.md'), 'utf8').matchAll(/```js\n(.*?)```/gs)];
  writeFileSync(join(folder, 'tutorial.mjs'), blocks.map(([, code]) => code).join('\n'));
  typeCheck(folder, 'tutorial.mjs');
  output(process.execPath, ['tutorial.mjs']);
  assert.ok((await check(await meshIn('front.vtu'))).valid);
});

test('the plain page and the Vite app draw a mesh', async () => {
  cpSync(join(root, 'examples/vite'), join(folder, 'vite'), {
    recursive: true,
    filter: (path) => !/vite.node_modules/.test(path),
  });
  await build({ root: join(folder, 'vite'), logLevel: 'error' });
  const [browser, checkout, built] = await Promise.all([launch(), serve(root), serve(join(folder, 'vite/dist'))]);
  try {
    for (const url of [`${checkout.url}examples/html/`, built.url]) {
      const page = await open(browser, url, { viewport: { width: 560, height: 480 } });
      assert.match(await page.textContent('output:not(:empty)'), /^\d+ vertices$/);
      assert.ok(await showsMesh(page), url);
      assert.deepEqual(page.problems, []);
    }
  } finally {
    await browser.close();
    checkout.close();
    built.close();
  }
});
