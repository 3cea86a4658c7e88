import assert from 'node:assert/strict';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { box, check, configure, optimize, readMesh, rectangle, run, writeMesh } from 'meshwright';
import { cli, digest, fails, needsShared, needsThreads, scratch, shared } from './helpers/index.js';
import { mfemObjective } from './helpers/tmop.js';

const start = async (mesh) => (await run({ version: 1, mesh, steps: [] })).mesh;
const curved = (shape, order) => start({ type: 'curved', shape, order });
const near = (found, wanted, tolerance) =>
  assert.ok(Math.abs(found - wanted) <= tolerance, `${found} is not ${wanted}`);
const pointOf = ({ positions, dimension }, node) => [...positions.subarray(dimension * node, dimension * (node + 1))];
const pointsOf = (mesh) =>
  Array.from({ length: mesh.positions.length / mesh.dimension }, (_, node) => pointOf(mesh, node));

/** The points of each facet with a tag. */
function facetsOf(mesh, tag) {
  const { nodes, tags } = mesh.blocks.at(-1);
  const width = nodes.length / tags.length;
  const points = (facet) => [...nodes.subarray(width * facet, width * (facet + 1))].map((node) => pointOf(mesh, node));
  return [...tags.keys()].filter((facet) => tags[facet] === tag).map(points);
}

const pointsOn = (mesh, tag) => facetsOf(mesh, tag).flat().sort();

/** The distance to the nearest of some curved segments: Neville's scheme, and a search by ever finer samples. */
function distanceTo(segments, target) {
  const distances = segments.map(([first, last, ...inner]) => {
    const distance = (share) => {
      let row = [first, ...inner, last];
      const place = share * (row.length - 1);
      for (let level = 1; row.length > 1; level++) {
        row = row
          .slice(1)
          .map((next, at) => next.map((x, axis) => ((place - at) * x - (place - at - level) * row[at][axis]) / level));
      }
      return Math.hypot(row[0][0] - target[0], row[0][1] - target[1]);
    };
    let best = 0.5;
    for (let step = 0.125; step > 1e-11 && (step > 0.01 || distance(best) < 0.01); step /= 4) {
      const shares = [-4, -3, -2, -1, 0, 1, 2, 3, 4].map((count) => Math.min(Math.max(best + count * step, 0), 1));
      const values = shares.map(distance);
      best = shares[values.indexOf(Math.min(...values))];
    }
    return distance(best);
  });
  return Math.min(...distances);
}

const strayOf = (input, result, tag) => {
  const curve = facetsOf(input, tag);
  return Math.max(
    ...facetsOf(result, tag)
      .flat()
      .map((point) => distanceTo(curve, point)),
  );
};

test('the published blade gets below the published objective, on its curve, and MFEM agrees', needsShared, async () => {
  const [input, output] = [join(shared, 'data/mfem/blade.mesh'), join(scratch(), 'out.mesh')];
  const done = cli(['optimize', input, '--order', '4', '--slide', '--format', 'mfem', '--json', '-o', output]);
  assert.equal(done.status, 0, done.stderr);
  const { start, end, valid } = JSON.parse(done.stdout);
  near(start.objective, 170.8181, 1e-4);
  assert.ok(valid && end.objective < 64.9);
  near(await mfemObjective(output, 4), end.objective, 1e-8);
  const [before, after] = await Promise.all([input, output].map((path) => readMesh(readFileSync(path))));
  assert.ok(strayOf(before, after, 4) < 1e-8);
  assert.equal(cli(['check', output]).status, 0);
});

test('sampling alone inverts the published blade, and says so; the proof does not', needsShared, async () => {
  const mesh = await readMesh(readFileSync(join(shared, 'data/mfem/blade.mesh')));
  const sampled = await optimize(mesh, { slide: true, fixed: [4], validity: 'sampled' });
  assert.ok(sampled.stats.end.objective <= 66.5 && sampled.stats.end.leastSampled > 0 && !sampled.stats.valid);
  assert.deepEqual(
    sampled.warnings.map(({ code }) => code),
    ['NOT_VALID'],
  );
  const { stats } = await optimize(mesh, { slide: true, fixed: [4] });
  assert.ok(stats.valid && stats.refinedCells > 0 && stats.end.objective < 67);
});

test('the published jagged mesh is untangled at orders 1 to 3', needsShared, async () => {
  const mesh = await readMesh(readFileSync(join(shared, 'data/mfem/jagged.mesh')));
  near((await check(mesh)).determinant.least[0], -0.2222, 1e-4);
  for (const order of [1, 2, 3]) assert.ok((await check((await optimize(mesh, { order })).mesh)).valid);
});

test('our blade slides on its own curve, and MFEM finds the same objective', async () => {
  const mesh = await curved('blade', 3);
  const [fixed, sliding] = [
    await optimize(mesh, { quadrature: 7 }),
    await optimize(mesh, { quadrature: 7, slide: true, fixed: [3] }),
  ];
  assert.ok(sliding.stats.end.objective < 0.9 * fixed.stats.end.objective);
  assert.deepEqual(pointsOn(fixed.mesh, 4), pointsOn(mesh, 4));
  assert.deepEqual(pointsOn(sliding.mesh, 3), pointsOn(mesh, 3));
  assert.ok(strayOf(mesh, sliding.mesh, 4) < 1e-8);
  near((await check(sliding.mesh)).volume, (await check(mesh)).volume, 1e-3);
  const path = join(scratch(), 'blade.mesh');
  writeFileSync(path, await writeMesh(sliding.mesh, 'mfem'));
  near(await mfemObjective(path, 3), sliding.stats.end.objective, 1e-8);
});

test('a lower order takes its nodes from the input curve, and a tolerance holds the curve between them', async () => {
  const mesh = await curved('blade');
  assert.ok(strayOf(mesh, (await optimize(mesh, { order: 2, slide: true })).mesh, 4) < 1e-8);
  const cubic = await curved('blade', 3);
  assert.ok((await optimize(cubic, { slide: true, tolerance: 1e-5 })).stats.deviation <= 1.01e-5);
});

test('the gallery shows what it says', async () => {
  const column = (table, label) => table.columns.find((column) => column.label === label).values;
  const { table: jagged } = await run('jagged');
  assert.ok(column(jagged, 'Folded: determinant').every((least) => least < 0));
  assert.ok(column(jagged, 'Determinant at least').every((least) => least > 0));
  assert.ok(column(jagged, 'F').every((end, order) => end < column(jagged, 'Untangled: F')[order]));
  const { table: hole } = await run('shocked-hole');
  const [least, greatest] = [column(hole, 'Least angle'), column(hole, 'Greatest angle')];
  assert.ok(least[0] < 75 && least[1] >= 82 && greatest[1] <= 98);
  const { stats: block } = await run('blasted-block');
  assert.ok(block.valid && block.end.objective < 0.2 * block.start.objective);
  const { stats: fold } = await run('hidden-fold');
  assert.ok(fold.start.leastSampled > 0 && fold.start.leastDeterminant[1] < 0 && fold.valid);
  const { piecewiseLinear, bernstein } = (await run('two-bounds')).stats;
  assert.ok(piecewiseLinear.gap.every((gap, at) => gap >= 0 && gap < bernstein.gap[at]));
});

test('check finds a fold between the nodes, and its exact depth', async () => {
  const { valid, determinant, problems } = await check(await curved('folded'), { bounds: { perCell: true } });
  assert.deepEqual(
    [valid, determinant.inverted, determinant.cells[0].verdict, problems[0].code],
    [false, [0], 'inverted', 'INVERTED_CELLS'],
  );
  assert.ok(determinant.least[0] <= -2.4 * 0.025 && determinant.least[1] >= -2.4 * 0.025);
  near(determinant.least[0], determinant.least[1], 1e-4);
  await fails(check(await rectangle(), { bounds: { tolerance: 2 } }), 'INVALID_OPTION', /bounds\.tolerance/);
});

test('a straight mesh is bent onto the shape behind it, in 2D and 3D', async () => {
  for (const [dimension, hole] of [
    [2, Math.PI / 4],
    [3, Math.PI / 6],
  ]) {
    const cube = (half) => ({ min: new Array(dimension).fill(-half), max: new Array(dimension).fill(half) });
    const mesh = await start({ type: 'carved', outer: cube(1), holes: [{ tag: 9, ...cube(0.5), round: 'all' }] });
    const error = async (result) => Math.abs((await check(result)).volume - 2 ** dimension + hole);
    const rebuilt = await optimize(mesh, { order: 2, iterations: 0 });
    assert.ok(rebuilt.stats.valid && (await error(rebuilt.mesh)) < 0.25 * (await error(mesh)));
    const geometry = { shapes: [{ tag: 9, type: 'sphere', centre: cube(0).min, radius: 0.5 }] };
    const exact = await optimize(mesh, { order: 2, slide: true, geometry, iterations: 3 });
    for (const point of facetsOf(exact.mesh, 9).flat()) near(Math.hypot(...point), 0.5, 1e-12);
  }
});

test('thin layers on a curved wall stay thin and valid', async () => {
  const mesh = await rectangle({ divisions: [8, 8] });
  for (const [node, [along, up]] of pointsOf(mesh).entries()) {
    const [angle, radius] = [-2 * along, 1 + (up && 1e-5 * 5 ** (8 * up - 1))];
    mesh.positions.set([radius * Math.cos(angle), radius * Math.sin(angle)], 2 * node);
  }
  const { mesh: result, stats } = await optimize(mesh, { order: 3, target: 'input' });
  assert.ok(stats.valid);
  for (const point of pointsOf(result).slice(9, 18)) near(Math.hypot(...point), 1 + 1e-5, 1e-4);
});

/** A quadratic strip whose top has been pushed down, with the other nodes left where they were. */
async function strip(top) {
  const { mesh } = await optimize(await rectangle({ max: [4, 1], divisions: [4, 1] }), { order: 2, iterations: 0 });
  for (const [node, [x, y]] of pointsOf(mesh).entries()) if (y === 1) mesh.positions[2 * node + 1] = top(x);
  return mesh;
}

test('a strip pushed past its mid-side nodes is untangled, or refused with its cells', async () => {
  const dented = await strip((x) => 0.3 + 0.175 * (x - 2) ** 2);
  assert.equal((await check(dented)).valid, false);
  assert.ok((await optimize(dented)).stats.valid);
  assert.ok((await optimize(await strip(() => 0.4), { slide: true })).stats.valid);
  const crossed = await strip((x) => -0.3 + 0.325 * (x - 2) ** 2);
  const { place } = await fails(optimize(crossed), 'TANGLED', /could not be untangled.*--slide/);
  assert.ok(place.cells.length > 0 && place.cells.length < 8 && place.cell === place.cells[0]);
  const [input, output] = ['in.mesh', 'out.vtu'].map((name) => join(scratch(), name));
  writeFileSync(input, await writeMesh(crossed, 'mfem'));
  assert.match(cli(['optimize', input, '--order', '3', '-o', `${output}.mesh`]).stderr, /--format mfem/);
  const done = cli(['optimize', input, '-o', output, '--json']);
  assert.deepEqual([done.status, JSON.parse(done.stdout).error.code, existsSync(output)], [1, 'TANGLED', false]);
});

test('scrambled tetrahedra are untangled, and slide on tilted planes to round-off', async () => {
  const mesh = await box({ divisions: 3 });
  const tilt = ([x, y, z]) => [x + 0.3 * z, y + 0.2 * x, z];
  for (const [node, point] of pointsOf(mesh).entries()) {
    const isInside = point.every((x) => x > 0 && x < 1);
    mesh.positions.set(tilt(point.map((x, axis) => x + isInside * 0.45 * Math.sin(5 * node + axis))), 3 * node);
  }
  const { mesh: result, stats } = await optimize(mesh, { order: 2, slide: true });
  assert.ok(stats.start.invalidCells > 5 && stats.valid);
  for (const [x, , z] of facetsOf(result, 1).flat()) near(x, 0.3 * z, 1e-14);
  near((await check(result)).volume, 1, 1e-12);
});

test('both solvers find the regular grid, at any scale and origin', async () => {
  const squares = await curved('jagged', 2);
  for (const [solver, scale, shift] of [
    ['newton', 1, 0],
    ['newton', 1e-3, 0],
    ['newton', 1e3, 1e6],
    ['lbfgs', 1, 0],
  ]) {
    const place = (node) => [8 * ((node % 17) / 16) ** 1.3, 3 * (Math.floor(node / 17) / 6) ** 1.2];
    const positions = pointsOf(squares).flatMap((_, node) => place(node).map((x) => x * scale + shift));
    const { mesh, stats } = await optimize({ ...squares, positions }, { solver, slide: true, target: 'size' });
    assert.ok(stats.converged);
    for (const [node, [x, y]] of pointsOf(mesh).entries()) {
      near(Math.hypot((x - shift) / scale - (node % 17) / 2, (y - shift) / scale - Math.floor(node / 17) / 2), 0, 1e-4);
    }
  }
});

test('nodes follow a size, a metric and a solution, and fields are read where they go', async () => {
  const mesh = await rectangle({ divisions: 8 });
  mesh.fields = [{ name: 'plane', values: pointsOf(mesh).map(([x, y]) => 2 * x - y) }];
  const count = (result) => pointsOf(result).filter(([x]) => Math.abs(x - 0.5) < 0.1).length;
  const size = (points) => points.filter((_, at) => at % 2 === 0).map((x) => 0.1 + Math.abs(x - 0.5));
  for (const source of [
    { size },
    { metric: ['1 / (0.1 + abs(x - 0.5))^2', '0', '10'] },
    { field: 'tanh(15 * (x - 0.5))' },
  ]) {
    const { mesh: result, stats } = await optimize(mesh, { order: 2, slide: true, ...source });
    assert.ok(stats.valid && count(result) > 1.3 * 3 * 17, `${Object.keys(source)}: ${count(result)}`);
    for (const [node, [x, y]] of pointsOf(result).entries()) near(result.fields[0].values[node], 2 * x - y, 1e-9);
  }
});

test('required nodes and the line between two regions stay', async () => {
  const mesh = await rectangle({ max: [2, 1], divisions: 4 });
  mesh.cellTags = mesh.cellTags.map((_, cell) => (cell < 16 ? 1 : 2));
  mesh.required.vertices = Uint32Array.of(6);
  const { mesh: result } = await optimize(mesh, { slide: true });
  assert.ok(result.blocks === undefined && digest(result.positions) !== digest(mesh.positions));
  assert.deepEqual(pointOf(result, 6), pointOf(mesh, 6));
  for (const { dimension, size } of (await check(result)).tags) if (dimension === 2) near(size, 1, 1e-12);
});

test('every step is valid and no worse than the last, and a job can be cancelled', async () => {
  const [mesh, steps] = [await curved('blade', 2), []];
  const result = await optimize(mesh, { slide: true, onStep: (step) => void steps.push(step) });
  assert.ok(
    steps.every(
      ({ stats }, at) => stats.valid && stats.end.objective <= steps[Math.max(at - 1, 0)].stats.end.objective,
    ),
  );
  assert.deepEqual([steps[0].mesh.positions, steps.at(-1).mesh.positions], [mesh.positions, result.mesh.positions]);
  const controller = new AbortController();
  await fails(optimize(mesh, { signal: controller.signal, onStep: () => controller.abort() }), 'CANCELLED');
});

test('the result has the same bytes on any number of threads', needsThreads, async () => {
  const [mesh, digests] = [await curved('hole'), []];
  for (const threads of [1, 3]) {
    configure({ threads });
    digests.push(digest(await optimize(mesh, { slide: true })));
  }
  configure({ threads: 'auto' });
  assert.equal(digests[0], digests[1]);
});

test('bad options are refused by name', async () => {
  const mesh = await rectangle({ divisions: 2 });
  const bad = {
    order: 9,
    slide: 'yes',
    measure: 'mu301',
    target: 'metric',
    gamma: 0.5,
    fixed: [1],
    quadrature: 1,
    size: 0.1,
    solver: 'cg',
    slid: true,
    tolerance: -1,
  };
  for (const [option, value] of Object.entries(bad)) {
    assert.equal((await fails(optimize(mesh, { [option]: value }), 'INVALID_OPTION')).place.option, option);
  }
  await fails(optimize(mesh, { measure: { mu2: -1 } }), 'INVALID_OPTION', /weights/);
  await fails(optimize(mesh, { measure: 'mu9' }), 'INVALID_OPTION', /mu9/);
  await fails(optimize(mesh, { slide: true, fixed: ['wing'] }), 'INVALID_OPTION', /wing/);
  await fails(optimize(mesh, { size: 'x - 0.5' }), 'INVALID_METRIC');
  await fails(optimize(mesh, { field: [1, 2, 3] }), 'INVALID_FIELD');
  const positions = [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 1, 0, 1, 0, 1, 1];
  const prism = { dimension: 3, positions, blocks: [{ kind: 'prism', order: 1, nodes: [0, 1, 2, 3, 4, 5] }] };
  await fails(optimize(prism), 'UNSUPPORTED', /prisms/);
});
