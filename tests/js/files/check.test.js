// What `check` finds, what jobs repair or refuse, and splitting.
import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { box, check, impliedMetric, readMesh, rectangle, remesh, repair, split, writeMesh } from 'meshwright';
import { cli, fails, root, scratch } from '../helpers/index.js';
import { assertFields, records, sample } from './sample.js';

const quiet = { onWarning() {} };
const GRIDS = [rectangle({ divisions: 3 }), box({ divisions: 3 })];
const bare = ({ dimension, positions, cells }) => ({ dimension, positions: [...positions], cells: [...cells] });
const problemsOf = async (mesh) =>
  Object.fromEntries((await check(mesh)).problems.map(({ code, indices }) => [code, indices]));

function reverse(mesh, cells) {
  const result = { ...mesh, cells: mesh.cells.slice() };
  for (const cell of cells) {
    const first = cell * (mesh.dimension + 1);
    [result.cells[first], result.cells[first + 1]] = [mesh.cells[first + 1], mesh.cells[first]];
  }
  return result;
}

function together(first, second, move) {
  const count = first.positions.length / first.dimension;
  const positions = [
    ...first.positions,
    ...Array.from(second.positions, (value, slot) => move(value, slot % first.dimension)),
  ];
  return {
    dimension: first.dimension,
    positions,
    cells: [...first.cells, ...Array.from(second.cells, (vertex) => vertex + count)],
  };
}

test('rectangle and box are valid, with their sides named', async () => {
  const report = await check(box({ min: [-1, 0, 2], max: [1, 3, 6], divisions: [1, 2, 3] }));
  assert.deepEqual(
    [report.vertices, report.cells, report.facets, report.volume, report.problems],
    [24, 36, 44, 24, []],
  );
  assert.deepEqual(
    report.tags.slice(1).map(({ name, size }) => `${name} ${Math.round(size)}`),
    ['xmin 12', 'xmax 12', 'ymin 8', 'ymax 8', 'zmin 6', 'zmax 6'],
  );
  assert.deepEqual(report.bounds, [
    [-1, 1],
    [0, 3],
    [2, 6],
  ]);
  assert.ok(Math.abs((await check(rectangle())).quality.min - Math.sqrt(3) / 2) < 1e-12);
  for (const mesh of GRIDS) assert.deepEqual(await repair(mesh), { mesh, warnings: [] });
  assert.throws(() => rectangle({ max: [1, 0] }), { code: 'INVALID_OPTION' });
  assert.throws(() => box({ divisions: 1000 }), { code: 'TOO_LARGE' });
});

test('cells listed in reverse are reoriented, and told apart from a fold', async () => {
  for (const mesh of GRIDS) {
    for (const cells of [[4], [...mesh.cellTags.keys()]]) {
      assert.deepEqual(await problemsOf(reverse(mesh, cells)), { REORIENTED: cells });
      const repaired = await repair(reverse(mesh, cells));
      assert.deepEqual([repaired.warnings[0].code, await problemsOf(repaired.mesh)], ['REORIENTED', {}]);
    }
    const folded = { ...mesh, positions: mesh.positions.slice() };
    const vertex = mesh.dimension === 2 ? 5 : 21;
    folded.positions[vertex * mesh.dimension] = 0.8;
    const { valid, problems, quality } = await check(folded);
    assert.deepEqual([valid, problems[0].code, quality.min < 0], [false, 'INVERTED_CELLS', true]);
    assert.ok(problems[0].indices.every((cell) => records(mesh.cells, mesh.dimension + 1)[cell].includes(vertex)));
    assert.equal((await fails(repair(folded), 'INVALID_MESH', /folded/)).place.cell, problems[0].indices[0]);
  }
});

test('repeats, strays and unused vertices are named, and repaired with their data', async () => {
  const mesh = {
    dimension: 2,
    positions: [0, 0, 1, 0, 9, 9, 1, 1, 0, 1],
    cells: [0, 1, 1, 0, 1, 3, 3, 0, 1, 0, 3, 4],
    cellTags: [1, 2, 3, 4],
    facets: [1, 0, 1, 4, 0, 1],
    facetTags: [0, 6, 7],
    required: { cells: [3], facets: [2] },
    fields: [{ name: 'c', location: 'cell', values: [10, 20, 30, 40] }],
  };
  assert.deepEqual(await problemsOf(mesh), {
    COLLAPSED_CELLS: [0],
    DUPLICATE_CELLS: [2],
    STRAY_FACETS: [1],
    DUPLICATE_FACETS: [2],
    UNLISTED_FACETS: [1, 3],
    UNUSED_VERTICES: [2],
  });
  const { cells, cellTags, facets, facetTags, required, fields } = (await repair(mesh)).mesh;
  const lists = [cells, cellTags, facets.slice(0, 2), facetTags, required.cells, required.facets, fields[0].values];
  assert.deepEqual(
    lists.map((list) => [...list]),
    [[0, 1, 2, 0, 2, 3], [2, 4], [0, 1], [7, 0, 0, 0, 0], [1], [0], [20, 40]],
  );
});

test('parts that touch at a vertex or along an edge are valid, and named', async () => {
  const cases = [
    [{ dimension: 2, positions: [0, 0, 1, -1, 1, 1, -1, 1, -1, -1], cells: [0, 1, 2, 0, 3, 4] }, [0]],
    [
      {
        dimension: 3,
        positions: [0, 0, 0, 0, 0, 1, 1, 0, 0, 0, 1, 0, -1, 0, 0, 0, -1, 0],
        cells: [0, 2, 3, 1, 0, 4, 5, 1],
      },
      [0, 1],
    ],
  ];
  for (const [mesh, indices] of cases) {
    assert.deepEqual((await problemsOf(mesh)).NON_MANIFOLD_VERTICES, indices);
    assert.ok((await check(mesh)).valid);
  }
});

test('flat, overlapping and non-manifold input is refused, naming the element', async () => {
  const planar = (positions, cells) => ({ dimension: 2, positions, cells });
  const cases = [
    [planar([0, 0, 1, 0, 2, 0, 1, 1], [0, 2, 3, 0, 1, 2]), 'FLAT_CELLS', [1]],
    [planar([0, 0, 1, 0, 0, 1, 1, 1], [0, 1, 2, 0, 1, 3]), 'OVERLAPPING_CELLS', [0, 1]],
    [planar([0, 0, 2, 0, 1, 2, 0, 1.5, 1, -0.5, 2, 1.5], [0, 1, 2, 3, 4, 5]), 'OVERLAPPING_CELLS', [0, 1]],
    [planar([0, 0, 1, 0, 0, 1, 1, 1, 0, -1], [0, 1, 2, 0, 1, 3, 1, 0, 4]), 'NON_MANIFOLD_FACES', [0, 1, 2]],
  ];
  for (const [mesh, code, indices] of cases) {
    assert.deepEqual((await problemsOf(mesh))[code], indices, code);
    await fails(repair(mesh), 'INVALID_MESH', /cells? \d/);
  }
});

test('parts that cover each other are refused; parts that touch are not', async () => {
  for (const mesh of GRIDS) {
    const overlap = async (move) => 'OVERLAPPING_CELLS' in (await problemsOf(together(mesh, mesh, move)));
    assert.ok(await overlap((value) => value), 'a copy');
    assert.ok(await overlap((value, axis) => value + (axis === 0 ? 2 / 3 : 0)), 'aligned');
    assert.ok(await overlap((value) => 0.45 + value / 10), 'inside');
    assert.ok(!(await overlap((value, axis) => value + (axis === 0 ? 1 : 0.1))), 'side by side');
  }
});

test('malformed arrays are errors that name the place', async () => {
  const mesh = bare(GRIDS[0]);
  assert.equal(
    (await fails(check({ ...mesh, cells: mesh.cells.with(7, 16) }), 'INVALID_MESH', /16 vertices/)).place.cell,
    2,
  );
  assert.equal(
    (await fails(check({ ...mesh, positions: mesh.positions.with(7, Number.NaN) }), 'INVALID_MESH')).place.vertex,
    3,
  );
  await fails(check({ ...mesh, cellTags: [1] }), 'INVALID_MESH', /cellTags/);
  await fails(check({ ...mesh, cells: [] }), 'INVALID_MESH', /no cells/);
});

test('a surface with a hole and a reversed facet', async () => {
  const { positions, facets } = box({ divisions: 1 });
  const surface = { dimension: 3, positions, facets: [facets[1], facets[0], ...facets.slice(2, -3)] };
  const problems = await problemsOf(surface);
  assert.deepEqual([problems.REVERSED_FACETS, problems.OPEN_BOUNDARY.length], [[0], 3]);
});

test('quadrilaterals listed in reverse are told apart from folded ones', async () => {
  const strip = (x, nodes) => ({
    dimension: 2,
    positions: [0, 0, 0, 1, 2, 0, 2, 1, x, 0, x, 1],
    blocks: [{ kind: 'quadrilateral', nodes }],
  });
  assert.deepEqual(await problemsOf(strip(3, [0, 2, 3, 1, 2, 3, 5, 4])), { REORIENTED: [1] });
  assert.deepEqual(await problemsOf(strip(1.5, [0, 2, 3, 1, 2, 4, 5, 3])), { INVERTED_CELLS: [1] });
});

test('every kind of element is split conformingly, with its volume, tags and fields', async () => {
  const folder = join(root, 'tests/fixtures/formats');
  const names = readdirSync(folder).filter((name) => name.startsWith('curved'));
  assert.ok(names.length >= 5);
  for (const name of names) {
    const { mesh } = await repair(await readMesh(readFileSync(join(folder, name))));
    const before = await check(mesh);
    const simplices = await split({
      ...mesh,
      fields: [{ name: 'c', location: 'cell', values: new Array(before.cells).fill(3) }],
    });
    // A face cut in two ways would show as boundary that is not listed.
    const after = await check(simplices);
    assert.deepEqual([simplices.blocks, after.problems, after.fields[0].min], [undefined, [], 3], name);
    const sizes = ({ tags }) => tags.map(({ dimension, tag, size }) => `${dimension}:${tag} ${size.toFixed(9)}`);
    assert.deepEqual(sizes(after), sizes(before), name);
  }
});

test('a quadrilateral or prism among simplices is kept, and refused by name where it cannot be', async () => {
  const triangle = { kind: 'triangle', nodes: [1, 4, 2] };
  const planar = {
    dimension: 2,
    positions: [0, 0, 1, 0, 1, 1, 0, 1, 2, 0],
    blocks: [triangle, { kind: 'quadrilateral', nodes: [0, 1, 2, 3] }],
  };
  const kept = async (mesh, kind) =>
    (await check((await remesh(mesh, { size: 0.5 })).mesh)).elements.find((each) => each.kind === kind).count;
  assert.equal(await kept(planar, 'quadrilateral'), 1);
  await fails(impliedMetric(planar), 'UNSUPPORTED', /quadrilaterals.*split/);
  const solid = {
    dimension: 3,
    positions: [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 1, 0, 1, 0, 1, 1, 0, 0, 4],
    blocks: [
      { kind: 'tetrahedron', nodes: [3, 4, 5, 6] },
      { kind: 'prism', nodes: [0, 1, 2, 3, 4, 5] },
    ],
  };
  assert.equal(await kept(solid, 'prism'), 1);
  await fails(impliedMetric(solid), 'UNSUPPORTED', /prisms.*split/);
  const { mesh } = await remesh(await split(solid), { size: 0.5, geometry: { ridgeAngle: 0 } });
  assert.ok(Math.abs((await check(mesh)).volume - 1) < 1e-12);
});

test('a hexahedron too warped to split by its corners gains a centre', async () => {
  const positions = [0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 0, 0, 1, 1, 0, 1, 1, 1, 1, 0, 1, 1];
  const twisted = records(positions, 3).flatMap(([x, y, z]) =>
    z === 0 ? [x, y, z] : [0.5 + (x - 0.5) * 0.3 - (y - 0.5) * 0.95, 0.5 + (x - 0.5) * 0.95 + (y - 0.5) * 0.3, 1],
  );
  const report = await check(
    await split({
      dimension: 3,
      positions: twisted,
      blocks: [{ kind: 'hexahedron', nodes: [0, 1, 2, 3, 4, 5, 6, 7] }],
    }),
  );
  assert.deepEqual([report.vertices, report.cells, report.problems], [9, 12, []]);
});

test('convert carries fields through Medit, and check describes the result', async () => {
  const cwd = scratch();
  writeFileSync(join(cwd, 'IN.VTU'), await writeMesh(sample(3), 'vtu'));
  assert.match(cli(['convert', 'IN.VTU', 'a.MESH'], { cwd }).stdout, /a\.MESH, a\.sol/);
  assert.equal(cli(['convert', 'a.MESH', 'b.msh.gz', '--binary'], { cwd }).stderr, '');
  assertFields(await readMesh(readFileSync(join(cwd, 'b.msh.gz'))));
  const { status, stdout } = cli(['check', 'b.msh.gz'], { cwd });
  assert.equal(status, 0);
  for (const part of [/24 tetrahedra, 32 triangles/, /facets 10 "inlet": 4, area 1/, /"stress": tensor/, /is valid/])
    assert.match(stdout, part);
  cli(['convert', 'IN.VTU', 'c.mesh', '--format', 'mfem'], { cwd });
  assert.match(readFileSync(join(cwd, 'c.mesh'), 'utf8'), /^MFEM mesh/);
});

test('a failed command exits with 1 and leaves the output as it was', async () => {
  const cwd = scratch();
  const folded = { ...GRIDS[0], positions: GRIDS[0].positions.with(10, 0.8) };
  writeFileSync(join(cwd, 'folded.mesh'), await writeMesh(folded, 'medit', quiet));
  writeFileSync(join(cwd, 'cut.msh'), (await writeMesh(GRIDS[0], 'gmsh')).subarray(0, 700));
  writeFileSync(join(cwd, 'out.vtu'), 'before');
  const checked = cli(['check', 'folded.mesh', '--json'], { cwd });
  assert.deepEqual([checked.status, JSON.parse(checked.stdout).problems[0].code], [1, 'INVERTED_CELLS']);
  for (const words of [['cut.msh'], ['folded.mesh', '--repair']])
    assert.equal(cli(['convert', ...words, 'out.vtu'], { cwd }).status, 1);
  assert.equal(readFileSync(join(cwd, 'out.vtu'), 'utf8'), 'before');
  assert.equal(cli(['convert', 'folded.mesh', 'out.xyz'], { cwd }).status, 2);
  assert.ok(!existsSync(join(cwd, 'out.xyz')));
});
