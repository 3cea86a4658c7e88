import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, before, describe, test } from 'node:test';
import { Worker } from 'node:worker_threads';
import { Bundler } from '../../scripts/lib/bundle.mjs';
import { buildWasm } from '../../scripts/lib/wasm.mjs';
import { launch, open, serve } from './helpers/browser.js';
import {
  builds,
  bundleSource,
  digest,
  fails,
  importSource,
  importWith,
  needsThreads,
  scratch,
} from './helpers/index.js';
import { RUNTIME_SOURCES, runtimeChecks } from './helpers/runtime-checks.js';

const [single, threaded] = await Promise.all(['single', 'threads'].map((name) => buildWasm(name, { probe: true })));
const wasm = { single, threads: threaded };
const dist = scratch();
await new Bundler(wasm).runtime(dist);
const runtime = await importWith(dist, wasm, RUNTIME_SOURCES);
const checks = runtimeChecks(runtime);
const limit = { timeout: 120_000 };

for (const threads of [1, 3]) {
  describe(`in Node on ${threads} thread(s)`, () => {
    before(() => runtime.configure({ threads }));
    test('there are that many', async () => assert.equal((await runtime.info()).threads, threads));
    for (const [name, check] of Object.entries(checks)) test(name, limit, check);
  });
}

for (const isolated of [false, true]) {
  describe(`in Chromium ${isolated ? 'on 3 threads' : 'without shared memory'}`, () => {
    let browser, server, page;
    before(async () => {
      const script = await bundleSource(
        `${RUNTIME_SOURCES.map((path, index) => `import * as part${index} from './${path}';`).join('\n')}
        import { runtimeChecks } from './tests/js/helpers/runtime-checks.js';
        const runtime = { ${RUNTIME_SOURCES.map((_, index) => `...part${index}`)} };
        runtime.configure({ threads: 3 });
        globalThis.checks = runtimeChecks(runtime);`,
        'browser',
        {},
        wasm,
      );
      const pages = { 'index.html': '<script type="module" src="checks.js"></script>', 'checks.js': script };
      [browser, server] = await Promise.all([launch(), serve(dist, { isolated, pages })]);
      page = await open(browser, server.url);
    });
    after(() => Promise.all([browser?.close(), server?.close()]));
    for (const name of Object.keys(checks)) test(name, limit, () => page.evaluate((name) => checks[name](), name));
  });
}

describe('a helper that fails late', needsThreads, () => {
  const faults = {
    'in its script': 'setTimeout(() => { throw new Error("no room"); }, 150); return;',
    'in its instance': 'WebAssembly.Instance = function () { throw new RangeError("no room"); };',
  };
  for (const [name, fault] of Object.entries(faults)) {
    test(`${name} leaves the job on one thread, with the same result`, limit, async () => {
      const broken = scratch();
      await new Bundler(builds()).runtime(broken);
      const worker = join(broken, 'node/worker.cjs');
      // Workers are numbered as they start: the host and two helpers, of which the last fails.
      const last = new Worker('', { eval: true }).threadId + 3;
      writeFileSync(
        worker,
        `if (require('node:worker_threads').threadId === ${last}) { ${fault} }\n${readFileSync(worker, 'utf8')}`,
      );
      const { box, configure, info, remesh } = await importWith(broken, builds(), ['js/index.ts']);
      configure({ threads: 3 });
      const first = await remesh(box(), { size: 0.06 });
      const { threads, reason } = await info();
      assert.equal(threads, 1);
      assert.match(reason, /could not be started.*no room/);
      assert.equal(digest(await remesh(box(), { size: 0.06 })), digest(first));
    });
  }
});

test('the package has no probe', async () => {
  const { runJob } = await importSource('js/runtime/job.ts');
  await fails(runJob('probe', {}), 'INTERNAL', /No job is named probe/);
});

test('on the command line, a panic in a helper ends the process with INTERNAL', limit, async () => {
  const code = `import { configure, info } from './js/runtime/configure.ts';
    import { runJob } from './js/runtime/job.ts';
    configure({ threads: 2 });
    await info();
    await runJob('probe', { action: 'panic' });`;
  const program = join(dist, 'node/command.mjs');
  writeFileSync(program, await bundleSource(code, 'cli', {}, wasm));
  const { status, stdout } = spawnSync(process.execPath, [program, 'probe', '--json'], { encoding: 'utf8' });
  assert.notEqual(status, 0);
  assert.equal(JSON.parse(stdout).error.code, 'INTERNAL');
});
