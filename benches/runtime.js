// What the runtime itself costs: the wait for a first result, for a cancelled job, and for the CLI to start.
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { box, configure, rectangle, remesh, writeMesh } from 'meshwright';
import { launch, open, serve } from '../tests/js/helpers/browser.js';
import { cli, root, scratch } from '../tests/js/helpers/index.js';

const RUNS = process.argv.includes('--full') ? 21 : 5;

async function median(measure) {
  const values = [];
  while (values.length < RUNS) values.push(await measure());
  return values.sort((a, b) => a - b)[RUNS >> 1];
}

async function time(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

function show(label, value, unit, target) {
  const verdict = target ? `target at most ${target} ${unit}: ${value <= target ? 'met' : 'MISSED'}` : '';
  console.log(`${label.padEnd(52)}${value.toFixed(value < 10 ? 1 : 0).padStart(6)} ${unit.padEnd(4)}${verdict}`);
}

/** Runs in a fresh process or page. */
async function firstResult([specifier, threads]) {
  const start = performance.now();
  const { configure, rectangle, remesh } = await import(specifier);
  configure({ threads });
  await remesh(rectangle(), { size: 0.05 });
  return performance.now() - start;
}

for (const build of ['single', 'threads']) {
  const { length } = gzipSync(readFileSync(join(root, `dist/${build}.wasm`)), { level: 9 });
  show(`${build}.wasm, gzipped`, length / 1000, 'kB', 2300);
}

const node = (...words) => spawnSync(process.execPath, words, { cwd: root, encoding: 'utf8' }).stdout;
const browser = await launch();
const server = await serve(join(root, 'dist'), { pages: { 'index.html': '<!doctype html>' } });
for (const threads of [1, 2]) {
  const script = `(${firstResult})(['meshwright', ${threads}]).then(console.log)`;
  show(`Import to first result, Node, ${threads} thread(s)`, await median(() => Number(node('-e', script))), 'ms', 300);
  const inPage = async () => {
    const page = await open(browser, server.url);
    return page.evaluate(firstResult, ['./index.js', threads]).finally(() => page.close());
  };
  show(`Import to first result, Chromium, ${threads} thread(s)`, await median(inPage), 'ms', 300);
}
server.close();
await browser.close();

for (const threads of [1, 2]) {
  configure({ threads });
  const small = () => remesh(rectangle({ divisions: 1 }), { size: 1 });
  const cancel = async () => {
    const controller = new AbortController();
    const job = remesh(box(), { size: 0.012, signal: controller.signal }).catch(() => {});
    await setTimeout(500);
    return time(() => {
      controller.abort();
      return job.then(small);
    });
  };
  show(`Cancelling to the next result, ${threads} thread(s)`, await median(cancel), 'ms', 1000);
  show(`A call on two triangles, ${threads} thread(s)`, await median(() => time(small)), 'ms');
}

const folder = scratch();
writeFileSync(join(folder, 'in.mesh'), await writeMesh(rectangle({ divisions: 1 }), 'medit'));
show('Node with an empty script', await median(() => time(() => node('-e', ''))), 'ms');
for (const threads of ['1', '2']) {
  const words = ['remesh', 'in.mesh', '--size', '1', '-o', 'out.mesh', '--threads', threads];
  show(
    `The CLI on two triangles, ${threads} thread(s)`,
    await median(() => time(() => cli(words, { cwd: folder }))),
    'ms',
  );
}
