import assert from 'node:assert/strict';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { check, listCases, move, readMesh, run, transfer, writeMesh } from 'meshwright';
import { hybridRing } from './helpers/hybrid.js';
import { cli, digest, fails, root, scratch } from './helpers/index.js';

async function carved(dimension, size) {
  const cube = (half) => ({ min: Array(dimension).fill(-half), max: Array(dimension).fill(half) });
  const mesh = { type: 'carved', outer: cube(1), holes: [{ tag: 7, ...cube(0.25) }], size };
  return (await run({ version: 1, mesh, steps: [] })).mesh;
}

const square = await carved(2, 0.1);

const bodyOf = ({ facets, facetTags, dimension }) => [
  ...new Set(facets.filter((_, at) => facetTags[Math.floor(at / dimension)] === 7)),
];

/** The largest distance of a body vertex from where a turn about z and a shift along x take it. */
function miss(start, now, angle, shift) {
  const errors = bodyOf(start).map((vertex) => {
    const [[x, y], [u, v]] = [start, now].map(({ positions }) => positions.subarray(vertex * start.dimension));
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    return Math.hypot(cos * x - sin * y + shift - u, sin * x + cos * y - v);
  });
  return Math.max(...errors);
}

test('each step gives the velocities and swaps that lead to its mesh', async () => {
  const key = (list, at) => [...list.subarray(3 * at, 3 * at + 3)].sort().join();
  const keys = (list) => Array.from({ length: list.length / 3 }, (_, at) => key(list, at));
  const [before, cells] = [digest(square), new Set(keys(square.cells))];
  let [{ positions }, steps, swaps] = [square, 0, 0];
  const { mesh, stats } = await move(square, {
    bodies: [{ tags: [7], centre: [0, 0], rotation: '2 * pi * t' }],
    onStep(step) {
      assert.equal(step.index, steps++);
      for (const cell of keys(step.swaps.removed)) assert.ok(cells.delete(cell));
      for (const cell of keys(step.swaps.created)) cells.add(cell);
      swaps += step.swaps.removedStarts.length - 1;
      positions = positions.map((value, at) => value + step.velocities[at] * (step.time - step.startTime));
      assert.ok(miss(square, step.mesh, 2 * Math.PI * step.time, 0) < 1e-12);
    },
  });
  assert.deepEqual([stats.reached, stats.steps, stats.swaps, stats.stop], [true, steps, swaps, undefined]);
  assert.deepEqual(cells, new Set(keys(mesh.cells)));
  assert.ok(swaps > 100 && positions.every((value, at) => Math.abs(value - mesh.positions[at]) < 1e-12));
  assert.equal(digest(square), before);
});

test('a solver swings a body on a spring', async () => {
  let [place, velocity, acceleration] = [0, 0.3 * Math.PI, 0];
  const { mesh, stats } = await move(square, {
    endTime: 0.5,
    bodies: [{ tags: [7], centre: [0, 0] }],
    drive() {
      acceleration = -(Math.PI ** 2) * place;
      return {
        timeStep: 0.005,
        bodies: [{ velocity: [velocity, 0], acceleration: [acceleration, 0], angularVelocity: 1 }],
      };
    },
    onStep({ time, startTime }) {
      place += (velocity + 0.5 * acceleration * (time - startTime)) * (time - startTime);
      velocity += acceleration * (time - startTime);
    },
  });
  assert.ok(stats.reached && Math.abs(place - 0.3) < 0.01 && miss(square, mesh, 0.5, place) < 1e-12);
});

test('a solver gives a displacement for each vertex of a body', async () => {
  const { mesh } = await move(square, {
    bodies: [{ tags: [7] }],
    async drive({ time, bodyVertices: [vertices] }) {
      const timeStep = Math.min(0.1, 1 - time);
      return { timeStep, bodies: [{ displacement: [...vertices].flatMap(() => [0.3 * (time + timeStep) ** 2, 0]) }] };
    },
  });
  assert.ok(miss(square, mesh, 0, 0.3) < 1e-12);
});

test('a metric may be given as formulas, and comes back turned', async () => {
  const { mesh } = await move(square, {
    metric: ['1', '0', '2'],
    bodies: [{ tags: [7], rotation: 'pi/2 * t', rigidLayers: 1 }],
  });
  const [xx, , yy] = mesh.fields.find(({ name }) => name === 'metric').values.subarray(3 * bodyOf(square)[0]);
  assert.ok(Math.abs(xx - 2) < 1e-9 && Math.abs(yy - 1) < 1e-9);
});

test('mistakes are typed errors, and a job can be cancelled', async () => {
  const bodies = [{ tags: [7], rotation: 't' }];
  await fails(move(square), 'INVALID_OPTION', /must be an object/);
  await fails(move(square, { bodies, endtime: 2 }), 'INVALID_OPTION', /Did you mean `endTime`/);
  await fails(move(square, { bodies: [{ tags: [7], rotate: 't' }] }), 'INVALID_OPTION', /bodies\[0\]\.rotate/);
  await fails(move(square, { bodies: [{ tags: [7], rotation: () => 1 }] }), 'INVALID_OPTION', /be a function/);
  await fails(move(square, { bodies: [{ tags: [7], rotation: 't +' }] }), 'INVALID_FORMULA', /bodies\[0\]\.rotation/);
  await fails(move(square, { bodies, metric: [1, 2] }), 'INVALID_METRIC');
  for (const [orders, message] of [
    [{ timeStep: 0 }, /drive\.timeStep/],
    [{ bodies: [{ velocity: [1] }] }, /drive\.bodies\[0\]\.velocity/],
    [{ bodies: [{ speed: 1 }] }, /not known/],
    [{ bodies: [{ displacement: [0, 0] }] }, /`timeStep` must be given/],
    [{ bodies: [null, {}] }, /body 1/],
  ]) {
    await fails(move(square, { bodies, drive: () => orders }), 'INVALID_OPTION', message);
  }
  const controller = new AbortController();
  await fails(move(square, { bodies, signal: controller.signal, onStep: () => controller.abort() }), 'CANCELLED');
});

async function command(mesh, motion) {
  const folder = scratch();
  const [input, file, output] = ['in.mesh', 'motion.json', 'out.mesh'].map((name) => join(folder, name));
  writeFileSync(input, await writeMesh(mesh, 'medit'));
  writeFileSync(file, motion);
  const { status, stdout, stderr } = cli(['move', input, '--motion', file, '-o', output, '--json']);
  const moved = existsSync(output) ? await readMesh(readFileSync(output)) : undefined;
  return { status, stderr, stats: JSON.parse(stdout), moved };
}

test('the command line reads a motion file with no version, in UTF-16', async () => {
  const cube = await carved(3, 0.3);
  const body = { tags: [7], centre: [0, 0, 0], translation: ['0.2*t', '0', '0'], rotation: ['0', '0', 'pi*t'] };
  const text = `\ufeff${JSON.stringify({ endTime: 0.5, bodies: [body] })}`;
  const { status, stats, moved } = await command(cube, Buffer.from(text, 'utf16le'));
  assert.ok(status === 0 && stats.reached && miss(cube, moved, Math.PI / 2, 0.1) < 1e-12);
});

test('the motion file of version 1 still runs', async () => {
  const { status, moved, stderr } = await command(square, readFileSync(join(root, 'tests/fixtures/motion-1.json')));
  assert.equal(status, 0, stderr);
  assert.ok(miss(square, moved, Math.PI / 2, 0.1) < 1e-12);
});

test('a collision writes the last valid mesh and fails; a bad file writes nothing', async () => {
  const { status, stats, stderr, moved } = await command(
    square,
    '{"bodies": [{"tags": [7], "translation": ["t", 0]}]}',
  );
  assert.ok(status === 1 && Math.abs(stats.stop.time - 0.75) < 0.01 && stats.stop.point[0] > 0.98);
  assert.match(stderr, /stopped at t = 0\.7/);
  assert.ok((await check(moved)).valid);
  for (const [text, code] of [
    ['{"version": 2, "novelty": 1}', 'UNSUPPORTED'],
    ['{"bodies": [', 'INVALID_FILE'],
    ['[]', 'INVALID_FILE'],
    ['{"bodies": [], "onStep": 1}', 'INVALID_OPTION'],
  ]) {
    const refused = await command(square, text);
    assert.deepEqual([refused.stats.error.code, refused.moved], [code, undefined]);
  }
});

test('the rotor case ends only with its swaps', async () => {
  const [on, off] = await Promise.all(
    [true, false].map((swaps) => run('rotor', { set: { swaps, 'mesh.size': 0.15 } })),
  );
  assert.ok(on.stats.reached && on.stats.worstEver < 5 && on.frames.length > 60);
  assert.ok(!off.stats.reached && off.stats.swaps === 0 && off.warnings.some(({ code }) => code === 'MOTION_STOPPED'));
});

test('a door gets clear of its frame, with no vertex in the gap', async () => {
  const { stats } = await run('ejected-door', { set: { 'steps.0.endTime': 0.7, 'steps.0.frames': 17 } });
  assert.ok(stats.reached && stats.worstEver < 83);
});

test('every case of moving bodies gets under way', async () => {
  const cases = (await listCases()).filter(({ group }) => group === 'Moving bodies');
  assert.equal(cases.length, 9);
  for (const { name, recipe } of cases) {
    const step = `steps.${recipe.steps.length - 1}`;
    const { stats } = await run(name, { set: { [`${step}.endTime`]: 0.02, [`${step}.frames`]: 1 } });
    assert.ok(stats.reached, name);
  }
});

test('quadrilaterals stay quadrilaterals, with their fields, through the commands and through a transfer', async () => {
  const folder = scratch();
  const path = (name) => join(folder, name);
  const ring = hybridRing();
  writeFileSync(path('in.vtu'), await writeMesh(ring, 'vtu'));
  writeFileSync(path('turn.json'), JSON.stringify({ bodies: [{ tags: [7], rotation: '2 * t', rigidLayers: 3 }] }));
  for (const words of [
    ['move', '--motion', path('turn.json')],
    ['relocate', '--expr', 'tanh(8 * (x - 1.5))'],
  ]) {
    await cli([words[0], path('in.vtu'), ...words.slice(1), '-o', path('out.vtu')]);
    const mesh = await readMesh(readFileSync(path('out.vtu')));
    const { valid, cells } = await check(mesh);
    assert.deepEqual([valid, cells, [...mesh.blocks[0].nodes]], [true, 32 * 19, ring.blocks[0].nodes], words[0]);
    assert.ok(mesh.positions.some((value, at) => Math.abs(value - ring.positions[at]) > 0.1));
    assert.ok(mesh.fields.some(({ name }) => name === 'x'));
    const [{ values }] = (await transfer(ring, { ...mesh, fields: [] })).mesh.fields;
    assert.ok(values.every((value, at) => Math.abs(value - mesh.positions[2 * at]) < 0.03));
  }
});
