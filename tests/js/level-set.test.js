// Level sets, judged by exact volumes and by the formulas themselves.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { adapt, box, check, configure, evaluate, readMesh, rectangle, remesh, writeMesh } from 'meshwright';
import { cli, digest, fails, needsThreads, scratch } from './helpers/index.js';
import {
  assertNear,
  chunks,
  distance,
  mismatch,
  pointsOf,
  shiftAlong,
  survey,
  tagged,
  volume,
} from './helpers/simplices.js';

const [SQUARE, CUBE] = [rectangle({ divisions: 8 }), box({ divisions: 8 })];
const ball = (radius, x = 0.5) => `hypot(x - ${x}, y - 0.5, z - 0.5) - ${radius}`;
const disc = (radius, x = 0.5) => `hypot(x - ${x}, y - 0.5) - ${radius}`;
const GYROID = 'u = 2*pi*x; v = 2*pi*y; w = 2*pi*z; sin(u)*cos(v) + sin(v)*cos(w) + sin(w)*cos(u)';
const codes = ({ warnings }) => warnings.map(({ code }) => code);
const offCentre = (point, radius) => Math.abs(distance(point, [0.5, 0.5, 0.5]) - radius);

test('a formula through vertices of the grid becomes an exact interface, and fields survive', async () => {
  for (const [grid, levelSet, size, inside, worst] of [
    [SQUARE, disc(0.375), 0.03, Math.PI * 0.375 ** 2, 0.6],
    [CUBE, ball(0.375), 0.07, (4 / 3) * Math.PI * 0.375 ** 3, 0.5],
  ]) {
    const fields = [
      { name: 'u', values: pointsOf(grid).map(([x, y]) => 2 * x - y) },
      { name: 'c', location: 'cell', values: grid.cellTags.map(() => 7) },
    ];
    const result = await remesh({ ...grid, fields }, { size, levelSet });
    const { mesh } = result;
    const [{ regions, total, least }, tag] = [survey(mesh), 2 * grid.dimension + 1];
    assertNear(regions[2], inside, 0.015);
    assert.ok(Math.abs(total - 1) < 1e-12 && least > worst, `${least}`);
    assert.ok(
      tagged(mesh, tag)
        .flat()
        .every((point) => offCentre(point, 0.375) < 1e-13),
    );
    assert.deepEqual(
      mesh.tagNames.slice(-2).map((own) => [own.name, own.tag]),
      [
        ['inside', 2],
        ['interface', tag],
      ],
    );
    assert.deepEqual(
      mesh.fields.map(({ name }) => name),
      ['u', 'c', 'metric'],
    );
    assert.ok(pointsOf(mesh).every(([x, y], at) => Math.abs(mesh.fields[0].values[at] - 2 * x + y) < 1e-12));
    assert.ok(mesh.fields[1].values.every((value) => value === 7));
    assert.deepEqual([codes(result), result.stats.boundary.distance], [[], 0]);
  }
});

test('a field, values and a function are cut too, at any value, to any metric', async () => {
  const fine = rectangle({ divisions: 40 });
  const values = await evaluate(fine, { field: disc(0) });
  const radius = (points) => chunks(points, 2).map(([x, y]) => Math.hypot(x - 0.5, y - 0.5));
  for (const [field, sizes] of [
    ['r', { size: 0.03 }],
    [values, {}],
    [radius, { size: '0.02 + 0.02 * x' }],
    [`${disc(0)} - t`, { metric: ['1e4', '0', '400'], time: 0 }],
  ]) {
    const { mesh, stats } = await remesh(
      { ...fine, fields: [{ name: 'r', values }] },
      { ...sizes, levelSet: { field, value: 0.3 } },
    );
    assertNear(survey(mesh).regions[2], 0.09 * Math.PI, 0.01);
    assert.ok(stats.reached && stats.quality.min > 0.5);
  }
});

test('the creases of a field become ridges, and ask for no smaller cells', async () => {
  const levelSet = await evaluate(CUBE, { field: 'max(abs(x - 0.5), abs(y - 0.5), abs(z - 0.5)) - 0.27' });
  const { stats } = await remesh(CUBE, { size: 0.12, levelSet });
  assert.ok(stats.vertices < 2000 && stats.quality.min > 0.3, `${stats.vertices}, ${stats.quality.min}`);
});

test('grazing a wall or pinching makes no slivers', async () => {
  for (const [grid, levelSet, size, inside] of [
    [SQUARE, disc(0.5), 0.03, Math.PI / 4],
    [SQUARE, disc(0.499), 0.03, Math.PI * 0.499 ** 2],
    [SQUARE, `min(${disc(0.2, 0.3)}, ${disc(0.2, 0.7)})`, 0.03, 0.08 * Math.PI],
    [SQUARE, '(x - 0.5) * (y - 0.5)', 0.05, 0.5],
    [SQUARE, 'x - y - 1e-4', 0.05, 0.5],
    [CUBE, ball(0.499), 0.08, (4 / 3) * Math.PI * 0.499 ** 3],
    [CUBE, '(x - 0.5)^2 + (y - 0.5)^2 - 0.6 * (z - 0.5)^2', 0.09, 0.05 * Math.PI],
  ]) {
    const { mesh } = await remesh(grid, { size, levelSet });
    const { regions, total, least } = survey(mesh);
    assertNear(regions[2], inside, 0.02);
    assert.ok(Math.abs(total - 1) < 1e-12 && least > 0.2, `${levelSet}: ${least}`);
    assert.deepEqual([mesh.required.vertices.length, mesh.required.edges.length], [0, 0]);
  }
});

test('one side of a periodic gyroid is a solid that tiles space', async () => {
  const periodic = [0, 1, 2].map((axis) => ({ tags: [2 * axis + 1, 2 * axis + 2] }));
  const { mesh } = await remesh(CUBE, { size: 0.08, periodic, levelSet: { field: GYROID, keep: 'inside' } });
  const { regions, least } = survey(mesh);
  assert.deepEqual(Object.keys(regions), ['2']);
  assertNear(regions[2], 0.5, 0.005);
  assert.ok(least > 0.3 && (await check(mesh)).valid);
  for (const [axis, { tags }] of periodic.entries()) assert.ok(mismatch(mesh, tags, shiftAlong(axis)) < 1e-13);
  await fails(
    remesh(SQUARE, { size: 0.1, periodic: periodic.slice(0, 1), levelSet: 'y - 0.2 - 0.3 * x' }),
    'INVALID_FIELD',
    /not periodic/,
  );
});

test('where the interface runs along a periodic side, the side that is kept ends there', async () => {
  const periodic = [{ tags: [1, 2] }];
  const band = (await remesh(SQUARE, { size: 0.05, periodic, levelSet: { field: 'sin(2 * pi * x)', keep: 'inside' } }))
    .mesh;
  assertNear(survey(band).total, 0.5, 1e-12);
  assert.deepEqual([band.periodic, tagged(band, 2).length], [undefined, 0]);
  const field =
    '0.393*sin(2*pi*y + 2.9241) + 0.0486*sin(2*pi*x + 4.2415)*cos(2*pi*y + 2.5112) + 0.049*sin(2*pi*x + 4.9521) - 0.0749';
  const { mesh } = await remesh(rectangle({ divisions: 15 }), {
    size: 0.0511,
    periodic: [...periodic, { tags: [3, 4] }],
    levelSet: { field, keep: 'inside' },
  });
  assert.ok(mismatch(mesh, [3, 4], shiftAlong(1)) < 1e-13 && mismatch(mesh, [1, 2], shiftAlong(0)) < 1e-13);
});

test('a table chooses regions, several level sets are cut in turn, and specks go', async () => {
  const halves = (await remesh(SQUARE, { size: 0.1, levelSet: 'x - 0.5' })).mesh;
  const table = [{ region: 'inside', inside: 11, outside: 12 }];
  const { regions } = survey(
    (await remesh(halves, { size: 0.03, levelSet: { field: disc(0.3), regions: table } })).mesh,
  );
  assert.deepEqual(Object.keys(regions), ['1', '11', '12']);
  assertNear(regions[1], 0.5, 1e-12);
  assertNear(regions[11], 0.045 * Math.PI, 0.01);

  const levelSet = [disc(0.3, 0.35), disc(0.3, 0.65)].map((field) => ({ field, keep: 'inside' }));
  assertNear(
    survey((await remesh(SQUARE, { size: 0.02, levelSet })).mesh).total,
    0.09 * ((2 * Math.PI) / 3 - Math.sqrt(0.75)),
    0.005,
  );

  const field = `min(${disc(0.25, 0.35)}, ${disc(0.02, 0.83)})`;
  const [all, large] = [
    await remesh(SQUARE, { size: 0.05, levelSet: field }),
    await remesh(SQUARE, { size: 0.05, levelSet: { field, minVolume: 0.01 } }),
  ];
  assertNear(survey(all.mesh).regions[2] - survey(large.mesh).regions[2], 0.0004 * Math.PI, 0.1);
  assert.deepEqual([codes(all), codes(large)], [[], ['SPECKS_DROPPED']]);
});

test('an interface takes the place of the last with its tag', async () => {
  const levelSet = { field: 'hypot(x - 0.3 - t, y - 0.5) - 0.2', inside: 3, outside: 2, interface: 10 };
  let mesh = SQUARE;
  for (const time of [0, 0.1, 0.4]) ({ mesh } = await remesh(mesh, { size: 0.04, levelSet, time }));
  assert.ok(
    tagged(mesh, 10)
      .flat()
      .every((point) => Math.abs(distance(point, [0.7, 0.5]) - 0.2) < 1e-13),
  );
  assert.deepEqual([Object.keys(survey(mesh).regions), [...new Set(mesh.facetTags)].length], [['2', '3'], 5]);
  await fails(remesh(mesh, { size: 0.1, levelSet: { ...levelSet, interface: 1 } }), 'INVALID_OPTION', /boundary has/);
});

test('what is kept stays whole, and sizes may name the new tags', async () => {
  const result = await remesh(SQUARE, {
    size: 0.1,
    levelSet: 'y - 0.47',
    keep: [1],
    sizeOn: [{ tag: 'interface', size: 0.05 }],
  });
  const ends = (mesh) => tagged(mesh, 1).map(String).sort();
  assert.deepEqual(ends(result.mesh), ends(SQUARE));
  assert.ok(codes(result).includes('LEVEL_SET_MOVED') && tagged(result.mesh, 5).length >= 16);
});

test('on a surface the interface is a line of edges', async () => {
  const solid = (await remesh(CUBE, { size: 0.1, levelSet: { field: ball(0.45), keep: 'inside' } })).mesh;
  const sphere = { dimension: 3, positions: solid.positions, facets: solid.facets };
  const { mesh } = await remesh(sphere, { size: 0.04, levelSet: '0.7 - z' });
  assertNear(
    tagged(mesh, 1).reduce((sum, facet) => sum + volume(facet), 0),
    2 * Math.PI * 0.45 * 0.25,
    0.015,
  );
  const line = tagged(mesh, 1, true).flat();
  assert.ok(
    line.length > 100 && line.every((point) => Math.abs(point[2] - 0.7) < 1e-10 && offCentre(point, 0.45) < 2e-3),
  );
});

test('adapt spends its budget on the side that is kept', async () => {
  const [fine, field] = [rectangle({ divisions: 40 }), 'tanh(30 * (x - y))'];
  for (const level of [disc(0.3), await evaluate(fine, { field: disc(0.3) })]) {
    const { mesh, stats } = await adapt(fine, { field, vertices: 1000, levelSet: { field: level, keep: 'inside' } });
    assertNear(mesh.positions.length / 2, 1000, 0.05);
    assertNear(survey(mesh).total, 0.09 * Math.PI, 0.012);
    assert.ok(stats.reached && stats.error.l2 < 1e-3 && stats.vertices === mesh.positions.length / 2);
    assert.deepEqual(mesh.fields.find(({ name }) => name === 'field').values, await evaluate(mesh, { field }));
  }
});

test('a level set that is undefined, has no zero or leaves nothing is refused', async () => {
  for (const [levelSet, code, message] of [
    ['sqrt(x - 0.5)', 'INVALID_FIELD', /NaN at the point/],
    [new Float64Array(81).fill(NaN), 'INVALID_FIELD', /NaN at vertex 0/],
    ['x + 1', 'INVALID_FIELD', /does not cross the mesh: .* from 1/],
    [{ field: 'x + 1', keep: 'inside' }, 'INVALID_FIELD', /nothing would be left/],
    [{ field: disc(0.1), minVolume: 0.1 }, 'INVALID_FIELD', /only specks/],
    ['x +', 'INVALID_FORMULA', /./],
    [{ field: 'x - 0.5', kep: 'inside' }, 'INVALID_OPTION', /`keep`/],
    [{ field: 'x - 0.5', inside: 1 }, 'INVALID_OPTION', /both sides/],
    [{ field: 'x - 0.5', regions: [{ region: 4 }] }, 'INVALID_OPTION', /tag 4/],
  ]) {
    const { place } = await fails(remesh(SQUARE, { size: 0.1, levelSet }), code, message);
    assert.match(place.option, /^levelSet/);
  }
});

test('the CLI cuts by a solution file, with Mmg’s tags', async () => {
  const folder = scratch();
  const [input, solution, output] = ['in.mesh', 'in.sol', 'out.mesh'].map((name) => join(folder, name));
  const grid = rectangle({ divisions: 30 });
  const values = await evaluate(grid, { field: disc(0.3) });
  writeFileSync(input, await writeMesh(grid, 'medit', { onWarning() {} }));
  writeFileSync(
    solution,
    `MeshVersionFormatted 2\nDimension 2\nSolAtVertices\n${values.length}\n1 1\n${values.join('\n')}\nEnd\n`,
  );
  const done = cli(['remesh', input, '--level-set', solution, '--level-tags', '3,2,10', '-o', output]);
  assert.equal(done.status, 0, done.stderr);
  const mesh = await readMesh(readFileSync(output));
  assertNear(survey(mesh).regions[3], 0.09 * Math.PI, 0.01);
  assert.ok(tagged(mesh, 10).length > 30);
  assert.equal(cli(['remesh', input, '--size', '0.1', '--level-keep', 'inside', '-o', output]).status, 2);
});

test('the same bytes come on any number of threads', needsThreads, async () => {
  const [options, digests] = [{ size: 0.07, levelSet: GYROID, periodic: [{ tags: [1, 2] }] }, []];
  for (const threads of [1, 3]) {
    await configure({ threads });
    digests.push(digest(await remesh(CUBE, options)));
  }
  assert.equal(digests[0], digests[1]);
});
