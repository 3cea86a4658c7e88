// How remeshing scales: with threads, from native code to wasm, from Node to Chromium, and with the size of the mesh.
// `--full` goes up to 25 million tetrahedra, in Node and in Chromium.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { launch, open, serve } from '../tests/js/helpers/browser.js';
import { cli, root, scratch } from '../tests/js/helpers/index.js';
import { buildNative } from './lib/native.js';
import { load, writeMetric, writeStart } from './lib/ugawg.js';

const show = (label, value, target) =>
  console.log(`${label.padEnd(56)}${value}${target ? `  (target ${target})` : ''}`);

/** The least time of each of some processes. They take turns, since a shared machine's speed drifts. */
function seconds(works) {
  const once = (work) => {
    const start = performance.now();
    const { status, stderr } = work();
    assert.equal(status, 0, String(stderr));
    return (performance.now() - start) / 1000;
  };
  const rounds = [0, 1, 2].map(() => works.map(once));
  return works.map((_, at) => Math.min(...rounds.map((round) => round[at])));
}

const folder = scratch();
const [input, metric, output] = ['in.mesh', 'metric.sol', 'out.mesh'].map((name) => join(folder, name));
await writeStart('cube', input);
await writeMetric(await load(input), 'iso', 4, metric);
const runNative = buildNative();
const onEach = (words) => ['1', '2'].map((threads) => () => cli([...words, '--threads', threads]));
const iso = ['remesh', input, '--metric', metric, '--gradation', 'off', '-o', output];
const [one, two, native] = seconds([...onEach(iso), () => runNative(iso)]);
show('Cube, iso, scale 4: the CLI on one and two threads', `${one.toFixed(2)} s, ${two.toFixed(2)} s`);
show('Gain from the second thread', (one / two).toFixed(2), 'at least 1.8');
// Start-up is a large share of that run, and hardly any of this one.
const [long, shared] = seconds(onEach(['remesh', input, '--size', '0.0125', '-o', join(folder, 'large.meshb')]));
show('The same on 5 million tetrahedra', (long / shared).toFixed(2), 'at least 1.8');
const serial = Math.max(0, (2 * shared) / long - 1);
const projected = (threads) => (1 / (serial + (1 - serial) / threads)).toFixed(1);
show("Serial share, by Amdahl's law", `${(100 * serial).toFixed(0)} %`);
show('Projected gain from 8 and 16 threads', `${projected(8)}, ${projected(16)}`);

show('The CLI over the native build, on two threads', (two / native).toFixed(2), 'at most 1.5');

/** Runs in a fresh process or page. */
async function uniformCube([specifier, size]) {
  const { box, configure, info, remesh } = await import(specifier);
  configure({ threads: 2 });
  const start = performance.now();
  const { stats } = await remesh(box({ divisions: 3 }), { size });
  return { cells: stats.cells, seconds: (performance.now() - start) / 1000, memory: (await info()).memory };
}

const browser = await launch();
const server = await serve(join(root, 'dist'), { pages: { 'index.html': '<!doctype html>' } });
let first;
for (const size of process.argv.includes('--full') ? [0.0212, 0.00723] : [0.0212]) {
  const script = `(${uniformCube})(['meshwright', ${size}]).then((result) => console.log(JSON.stringify(result)))`;
  const node = JSON.parse(spawnSync(process.execPath, ['-e', script], { cwd: root, encoding: 'utf8' }).stdout);
  const page = await open(browser, server.url);
  const chromium = await page.evaluate(uniformCube, ['./index.js', size]).finally(() => page.close());
  assert.equal(chromium.cells, node.cells);
  show(`${node.cells} tetrahedra in Node`, `${node.seconds.toFixed(1)} s, ${(node.memory / 2 ** 30).toFixed(2)} GiB`);
  show('Chromium over Node', (chromium.seconds / node.seconds).toFixed(2), 'at most 1.2');
  if (first) show('Growth of the time per cell', (node.seconds / node.cells / first).toFixed(2), 'at most 1.3');
  first ??= node.seconds / node.cells;
}
server.close();
await browser.close();
