// The formats of solvers, mesh generators and 3D printing, against the files and readers of other programs.
import assert from 'node:assert/strict';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { before, test } from 'node:test';
import { check, readFields, readMesh, writeMesh } from 'meshwright';
import { fails, python, root, scratch } from '../helpers/index.js';
import {
  assertAffine,
  hybrid,
  pressure,
  readQuietly,
  records,
  sample,
  sortedNames,
  tagSizes,
  warningsOf,
} from './sample.js';

const quiet = { onWarning() {} };
const fixture = (name) => readFileSync(join(root, 'tests/fixtures/programs', name));
const folder = scratch();
const theirs = (name) => readFileSync(join(folder, 'theirs', name));
const areas = async (mesh) =>
  Object.fromEntries(Object.entries(await tagSizes(mesh)).map(([key, [, size]]) => [key, size]));
const assertClose = (found, expected, tolerance = 1e-12) => {
  assert.equal(found.length, expected.length);
  for (const [at, value] of expected.entries())
    assert.ok(Math.abs(found[at] - value) <= tolerance, `${found[at]} for ${value}`);
};
let found;

before(async () => {
  for (const side of ['ours', 'theirs']) mkdirSync(join(folder, side));
  const save = async (name, mesh, options) =>
    writeFileSync(join(folder, 'ours', name), await writeMesh(mesh, name, { ...quiet, ...options }));
  for (const name of ['hybrid.lb8.ugrid', 'hybrid.b8.ugrid', 'hybrid.ugrid', 'hybrid.msh']) await save(name, hybrid());
  for (const name of ['box.inp', 'box.node', 'box.ele', 'box.off', 'box.ply']) await save(name, sample(3));
  await save('binary.ply', { ...sample(3), facetTags: undefined, tagNames: [] }, { binary: true });
  const curved = await readMesh(readFileSync(join(root, 'tests/fixtures/formats/curved-tetrahedra-3.msh')));
  curved.fields = [{ name: 'u', values: records(curved.positions, 3).map(pressure) }];
  for (const name of ['curved.mfem', 'curved.gf']) await save(name, curved);
  const names = ['x'.repeat(300), `${'x'.repeat(300)}y`, 'é'.repeat(100), 'METADATA'];
  const named = { ...sample(2), fields: names.map((name, value) => ({ name, values: new Array(9).fill(value) })) };
  for (const name of ['names.vtk', 'names.msh']) await save(name, named);
  const code = 'import sys; sys.dont_write_bytecode = True; sys.path.insert(0, sys.argv.pop()); import with_others';
  found = JSON.parse((await python(code, folder, join(root, 'tests/js/files/peers'))).split('\n').at(-1));
});

test('meshio, VTK, Gmsh and MFEM read our files', () => {
  const solid = { volume: 2, area: 0 };
  const { 'hybrid.ugrid': ugrid, ...rest } = found;
  assert.ok(ugrid.volume === 2 && ugrid.area > 10);
  assert.deepEqual(rest, {
    'box.inp': solid,
    'hybrid.lb8.ugrid': ugrid,
    'hybrid.b8.ugrid': ugrid,
    'box.node': solid,
    'box.off': { volume: 0, area: 10 },
    'box.ply': { volume: 0, area: 10 },
    'binary.ply': { volume: 0, area: 10 },
    'curved.gf': 0,
    'names.vtk': [0, 1, 2, 3],
    'names.msh': 4,
  });
});

test('UGRID files of every storage, and Abaqus decks from Gmsh', async () => {
  const names = readdirSync(join(folder, 'theirs')).filter((name) => /\.(ugrid|inp)$/.test(name));
  assert.equal(names.length, 6);
  for (const name of names) {
    const mesh = await readMesh(theirs(name), quiet);
    const { volume, valid, problems } = await check(mesh);
    assert.deepEqual(
      [Math.round(volume * 1e6), valid, problems.filter(({ code }) => code === 'REORIENTED')],
      [2e6, true, []],
      name,
    );
    if (name === 'gmsh-2.inp')
      assertAffine({ ...mesh, blocks: mesh.blocks.filter(({ kind }) => kind !== 'pyramid') }, name);
    if (name.endsWith('.inp'))
      assert.ok(
        sortedNames(mesh.tagNames).some((entry) => /^2:.* floor$/.test(entry)),
        name,
      );
  }
});

test('a .mapbc names the boundaries of its mesh, and of no other', async () => {
  const bytes = await writeMesh(sample(3), 'a.lb8.ugrid', quiet);
  const rows = [10, 20, 30, 40, 50, 60].map((tag) => `${tag} 4000 ${tag > 20 ? 'wall' : `end_${tag}`}`);
  const mesh = await readQuietly(bytes, { companions: { 'a.mapbc': `6\n${rows.join('\n')}\n` } });
  assert.deepEqual(sortedNames(mesh.tagNames).slice(0, 4), ['2:10 end_10', '2:20 end_20', '2:30 wall', '2:40 wall']);
  const companions = { 'a.mapbc': '1\n10 4000 inlet\n' };
  assert.match(await warningsOf((options) => readMesh(bytes, { companions, ...options })), /"inlet".*another mesh/);
});

test('partitions are not regions, and ghost cells are no cells', async () => {
  const whole = await tagSizes(await readMesh(theirs('periodic.msh'), quiet));
  assert.deepEqual(await tagSizes(await readMesh(theirs('partitioned.msh'), quiet)), whole);
  let cells = 0;
  for (const part of [1, 2, 3]) cells += (await readMesh(theirs(`part_${part}.msh`), quiet)).cellTags.length;
  assert.equal(cells, whole['2:1'][0]);
});

test('periodic sides are paired, and a view is read without its mesh', async () => {
  const mesh = await readMesh(theirs('periodic.msh'), quiet);
  assert.deepEqual(mesh.periodic, [{ tags: [4, 2], translation: [1, 0], rotation: [1, 0, 0, 1], partial: false }]);
  assertClose(
    (await readFields(theirs('view.msh'), mesh))[0].values,
    records(mesh.positions, 2).map(([x]) => x),
  );
  await fails(readFields(theirs('view.msh'), sample(2)), 'INVALID_FIELD', /without its mesh/);
});

test('a .pvtu is joined from its pieces, packed by LZ4', async () => {
  const companions = Object.fromEntries(
    [0, 1, 2].map((piece) => [`sphere_${piece}.vtu`, theirs(`sphere_${piece}.vtu`)]),
  );
  assert.match(companions['sphere_0.vtu'].toString(), /LZ4/);
  const mesh = await readMesh(theirs('sphere.pvtu'), { companions, ...quiet });
  assert.equal(mesh.facetTags.length, 2 * 12 * 6);
  assertClose(
    mesh.fields[0].values,
    Array.from(mesh.positions, (value) => 2 * value),
    1e-6,
  );
  await fails(readMesh(theirs('sphere.pvtu')), 'INVALID_FILE', /sphere_0.vtu.*companions/);
});

test("VTK's bit arrays, names with # and components without names", async () => {
  for (const name of ['arrays-text.vtk', 'arrays-binary.vtk']) {
    const [pair, mask] = (await readQuietly(theirs(name))).fields;
    assert.deepEqual([pair.values[16], mask.name, [...mask.values]], [8, 'mask#', [0, 1, 0, 1, 0, 1, 0, 1, 0]]);
  }
});

test("TetGen's files, whichever is given first", async () => {
  for (const stem of ['tetgen.1', 'quadratic.1']) {
    for (const first of ['node', 'ele', 'face']) {
      const others = ['node', 'ele', 'face'].filter((part) => part !== first).map((part) => `${stem}.${part}`);
      const companions = Object.fromEntries(others.map((name) => [name, fixture(name)]));
      const mesh = await readQuietly(fixture(`${stem}.${first}`), { companions });
      assert.deepEqual(await areas(mesh), { '3:7': 2, '2:1': 1, '2:2': 1, '2:3': 8 });
      if (mesh.blocks) assertAffine(mesh, stem);
    }
  }
  assert.deepEqual(await areas(await readMesh(fixture('tetgen.poly'), quiet)), { '2:1': 1, '2:2': 1, '2:3': 8 });
  await fails(readMesh(fixture('tetgen.1.ele')), 'INVALID_FILE', /\.node file/);
  await fails(readMesh(fixture('tetgen.1.node')), 'INVALID_FILE', /\.ele or \.poly/);
});

test("FreeFEM's meshes", async () => {
  assert.deepEqual(await areas(await readQuietly(fixture('freefem.msh'))), {
    '2:0': 2,
    '1:1': 2,
    '1:2': 1,
    '1:3': 2,
    '1:4': 1,
  });
});

/** The volume inside a surface, which is negative where it is turned inside out. */
function enclosed({ positions, facets }) {
  const points = records(positions, 3);
  const triple = ([a, b, c]) =>
    [0, 1, 2].reduce((sum, i) => sum + a[i] * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3]), 0);
  return (
    Math.round(
      records(facets, 3).reduce((sum, facet) => sum + triple(facet.map((vertex) => points[vertex])), 0) * 1e6,
    ) / 6e6
  );
}

test('PLY, OFF, 3MF and glTF give closed surfaces, with their objects in place', async () => {
  for (const name of ['trimesh-text.ply', 'trimesh-soup.ply', 'trimesh.off', 'trimesh.glb', 'lib3mf.3mf']) {
    const mesh = await readMesh(fixture(name), quiet);
    const { problems, bounds } = await check(mesh);
    const isScene = /glb|3mf/.test(name);
    assert.deepEqual([problems, enclosed(mesh)], [[], isScene ? 4 : 2], name);
    assertClose(bounds.flat(), [-1, isScene ? 6 : 1, -0.5, 0.5, -0.5, 0.5], 1e-6);
    assert.deepEqual(mesh.tagNames.map(({ name }) => name).sort(), isScene ? ['base', 'lid'] : []);
    await fails(readMesh(fixture(name).subarray(0, -60)), 'INVALID_FILE', /truncated/);
  }
});

test("MFEM's grid functions, and its output for ParaView", async () => {
  const exact = ({ positions }) => records(positions, 2).map(([x, y]) => x * x + 2 * y);
  const [mesh, curved] = [await readQuietly(fixture('mfem.mesh')), await readQuietly(fixture('mfem-curved.mesh'))];
  const read = async (name, on = mesh) => (await readFields(fixture(name), on, quiet)).at(-1);
  for (const name of ['mfem-h1.gf', 'mfem-l2.gf']) assertClose((await read(name)).values, exact(mesh));
  assertClose((await read('mfem-curved-h1.gf', curved)).values, exact(curved));
  assertClose((await read('mfem-vector.gf')).values, mesh.positions);
  assert.equal((await read('mfem-p0.gf')).location, 'cell');
  assertClose(
    (await readFields(fixture('mfem-paraview.vtu'), mesh, quiet)).find(({ name }) => name === 'u').values,
    exact(mesh),
  );
  assert.match(await warningsOf((options) => readFields(fixture('mfem-h1.gf'), mesh, options)), /order 3/);
  await fails(readFields(fixture('mfem-h1.gf'), sample(3)), 'INVALID_FIELD', /belongs to this mesh/);
});

test("SU2's restart files are read as its own output for ParaView, and written back byte for byte", async () => {
  const mesh = await readQuietly(fixture('su2-mesh.su2'));
  const [binary, text, shown] = await Promise.all(
    ['restart.dat', 'restart.csv', 'flow.vtu'].map((name) => readFields(fixture(`su2-${name}`), mesh)),
  );
  assert.deepEqual(
    binary.map(({ name, kind }) => `${name} ${kind}`),
    ['Density scalar', 'Momentum vector', 'Energy scalar'],
  );
  for (const [index, { values }] of binary.entries()) {
    assertClose(text[index].values, values);
    assertClose(shown[index].values, values, 1e-6);
  }
  assert.deepEqual(
    Buffer.from(await writeMesh({ ...mesh, fields: binary }, 'solution.dat')),
    fixture('su2-restart.dat'),
  );
  const table = Buffer.from(await writeMesh({ ...mesh, fields: [shown.at(-1), ...binary] }, 'csv')).toString();
  assert.ok(table.startsWith(fixture('su2-restart.csv').toString().split('\n')[0]), 'the unknowns come first');
  await fails(readFields(fixture('su2-restart.dat'), sample(2)), 'INVALID_FIELD', /transfer/);
  await fails(readMesh(fixture('su2-restart.csv')), 'INVALID_FILE', /fields and no mesh/);
});

test("an Abaqus deck's instances, sets, surfaces and included files", async () => {
  const deck = `** A unit cube, twice
*Part, name=Block
*Include, input=nodes.inp
*Element, type=C3D8R
1, 11, 12, 13, 14,
15, 16, 17, 18
*Elset, elset=Steel, generate
1, 1, 1
*End Part
*Assembly, name=Whole
*Instance, name=A, part=Block
*End Instance
*Instance, name=B, part=block
3., 0., 0.
0., 0., 0., 0., 0., 1., 90.
*End Instance
*Nset, nset=Pin, instance=B
12,
*Elset, elset=_Top_S2, internal, instance=A
1,
*Surface, type=ELEMENT, name=Top
_Top_S2, S2
B.1, S2
*End Assembly
*Material, name=Steel
`;
  const corners = ['0,0,0', '1,0,0', '1,1,0', '0,1,0', '0,0,1', '1,0,1', '1,1,1', '0,1,1'];
  const companions = { 'nodes.inp': `*NODE\n${corners.map((corner, at) => `${11 + at}, ${corner}\n`).join('')}` };
  assert.match(
    await warningsOf((options) => readMesh(deck, { companions, ...options })),
    /^NOT_READ[^\n]*\*MATERIAL\.$/,
  );
  const mesh = await readMesh(deck, { companions, ...quiet });
  assert.deepEqual(sortedNames(mesh.tagNames), ['0:1 Pin', '2:1 Top', '3:1 A.Steel', '3:2 B.Steel']);
  const points = records(mesh.positions, 3);
  assertClose(points[mesh.vertexTags.indexOf(1)], [0, 4, 0]);
  assert.deepEqual(
    Array.from(mesh.blocks[1].nodes, (node) => points[node][2]),
    new Array(8).fill(1),
  );
  await fails(readMesh(deck), 'INVALID_FILE', /nodes\.inp/);
  await fails(readMesh(deck, { companions: { 'nodes.inp': deck } }), 'INVALID_FILE', /in a ring/);
});
