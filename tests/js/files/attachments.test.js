// No field, tag or name is misread in silence.
import assert from 'node:assert/strict';
import { existsSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { check, readFields, readMesh, rectangle, remesh, writeMesh } from 'meshwright';
import { cli, fails, scratch } from '../helpers/index.js';
import { assertFields, readQuietly, records, sample, sortedNames, warningsOf } from './sample.js';

const quiet = { onWarning() {} };
const textOf = async (mesh, format, options = quiet) => Buffer.from(await writeMesh(mesh, format, options)).toString();
const SQUARE = { dimension: 2, positions: [0, 0, 1, 0, 1, 1, 0, 1], cells: [0, 1, 2, 0, 2, 3] };
const array = (name, values, type = 'Int32', more = '') =>
  `<DataArray type="${type}" Name="${name}" ${more}>${values}</DataArray>`;

/** A square of two triangles, and with `sides` its four edges. */
function vtu({ points = '0 0 0 1 0 0 1 1 0 0 1 0', sides = false, cellData = '', pointData = '', fieldData = '' }) {
  const lists = sides
    ? ['0 1 2 0 2 3 0 1 1 2 2 3 3 0', '3 6 8 10 12 14', '5 5 3 3 3 3']
    : ['0 1 2 0 2 3', '3 6', '5 5'];
  return `<VTKFile type="UnstructuredGrid"><UnstructuredGrid><FieldData>${fieldData}</FieldData>
<Piece NumberOfPoints="4" NumberOfCells="${sides ? 6 : 2}"><Points>${array('p', points, 'Float64')}</Points>
<Cells>${['connectivity', 'offsets', 'types'].map((name, at) => array(name, lists[at])).join('')}</Cells>
<PointData>${pointData}</PointData><CellData>${cellData}</CellData></Piece></UnstructuredGrid></VTKFile>`;
}

/** The same mesh and fields, with its vertices and cells listed backwards. */
function backwards(mesh) {
  const reverse = (values, width) => records(values, width).reverse().flat();
  const last = mesh.positions.length / mesh.dimension - 1;
  return {
    dimension: mesh.dimension,
    positions: reverse(mesh.positions, mesh.dimension),
    cells: reverse(mesh.cells, mesh.dimension + 1).map((vertex) => last - vertex),
    fields: mesh.fields.map((field) => ({ ...field, values: reverse(field.values, field.components) })),
  };
}

test('fields from a second file are matched by position, through single precision', async () => {
  for (const mesh of [sample(2), sample(3)]) {
    const other = backwards(mesh);
    other.cells = [...other.cells.slice(mesh.dimension + 1), ...other.cells.slice(0, mesh.dimension + 1)];
    other.fields[3].values.push(other.fields[3].values.shift());
    other.positions = other.positions.map((value) => value * (1 + 1e-7));
    for (const format of ['vtu', 'gmsh']) {
      const fields = await readFields(await writeMesh(other, format), mesh, { onWarning: assert.fail });
      assertFields({ ...mesh, fields }, format);
    }
    const fields = await readFields(await writeMesh(other, 'csv', quiet), mesh);
    assertFields({ ...mesh, fields: [...fields, mesh.fields[3]] }, 'csv');
  }
});

test('the two sides of a slit keep their own values', async () => {
  const mesh = {
    dimension: 2,
    positions: [0, 0, 1, 0, 1, 1, 0, 0, 1, 1, 0, 1, 2, 0],
    cells: [0, 1, 2, 3, 4, 5, 1, 6, 2],
  };
  mesh.fields = [{ name: 'u', components: 1, values: [0, 1, 2, 3, 4, 5, 6] }];
  assert.deepEqual(
    [...(await readFields(await writeMesh(backwards(mesh), 'vtu'), mesh))[0].values],
    mesh.fields[0].values,
  );
  await fails(readFields(await writeMesh(backwards(mesh), 'csv'), mesh), 'INVALID_FIELD', /told from its neighbours/);
});

test('fields of a moved mesh get a warning, and those of another mesh are refused', async () => {
  const mesh = sample(2);
  const move = (other) => writeMesh({ ...other, positions: other.positions.map((value) => 1.1 * value + 0.01) }, 'vtu');
  assert.match(
    await warningsOf(async (options) =>
      assertFields({ ...mesh, fields: await readFields(await move(mesh), mesh, options) }),
    ),
    /^MESH_MOVED/,
  );
  await fails(readFields(await move(backwards(mesh)), mesh), 'INVALID_FIELD', /another mesh.*transfer/);
  const flipped = { ...SQUARE, cells: [0, 1, 3, 1, 2, 3] };
  const file = vtu({ pointData: array('u', '1 2 3 4'), cellData: array('k', '1.5 2.5', 'Float64') });
  assert.match(await warningsOf((options) => readFields(file, flipped, options)), /other cells.*"k"/);
});

test('tables as people save them', async () => {
  const tables = [
    'u\n5\n6\n7\n8\n',
    '5\n6\n7\n8',
    'Run 4\n\nid;u;\n4;8;\n1;5;\n2;6;\n3;7;\n;;\n',
    '"Points:0","Points:1","Points:2","u"\n1,1,0,7\n0,0,0,5\n0,1,0,8\n1,0,0,6\n',
    '# X [m]\tY [m]\tu\n1\t1\t7\n0\t0\t5\n0\t1\t8\n1\t0\t6\n',
    ',u\n0,5\n1,6\n2,7\n3,8\n',
  ];
  for (const table of tables) {
    const fields = await readFields(table, SQUARE, { name: 'u' });
    assert.deepEqual(
      fields.map(({ name, values }) => [name, ...values]),
      [['u', 5, 6, 7, 8]],
      table,
    );
  }
  assert.equal((await readFields('k\n1\n2\n', SQUARE))[0].location, 'cell');
  assert.equal((await fails(readFields('u\n5\n6,5\n7\n8\n', SQUARE), 'INVALID_FILE', /decimal comma/)).place.line, 3);
  await fails(readFields('x,u\n0,5\n1,6\n1,7\n0,8\n', SQUARE), 'INVALID_FILE', /lack a coordinate/);
});

test('names are not attached to entities where a Gmsh file has no groups', async () => {
  const file =
    '$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n1\n1 1 "inlet"\n$EndPhysicalNames\n$Nodes\n3\n1 0 0 0\n2 1 0 0\n3 0 1 0\n$EndNodes\n$Elements\n2\n1 1 2 0 1 1 2\n2 2 2 0 1 1 2 3\n$EndElements\n';
  assert.match(
    await warningsOf(async (options) => assert.deepEqual((await readMesh(file, options)).tagNames, [])),
    /"inlet".*SaveAll/,
  );
});

test('usual arrays are tags and stay fields; others are offered', async () => {
  const labelled = await readQuietly(vtu({ sides: true, cellData: array('Label', '9 9 1 2 3 4') }));
  assert.deepEqual(
    [[...labelled.facetTags], [...labelled.cellTags], labelled.fields[0].name],
    [[1, 2, 3, 4], [9, 9], 'Label'],
  );
  assert.deepEqual([...(await readQuietly(vtu({ cellData: array('mat_id', '1 2') }))).cellTags], [1, 2]);
  assert.deepEqual([...(await readQuietly(vtu({ cellData: array('partition', '1 2') }))).cellTags], [0, 0]);
  const file = vtu({ cellData: array('rock', '4 6') });
  assert.match(await warningsOf((options) => readMesh(file, options)), /^UNUSED_TAGS.*"rock".*--tag-array/);
  for (const data of [file, await writeMesh(await readMesh(file, quiet), 'gmsh')]) {
    assert.deepEqual([...(await readQuietly(data, { tagArray: 'rock' })).cellTags], [4, 6]);
  }
  await fails(readMesh(file, { tagArray: 'soil' }), 'INVALID_OPTION', /"soil".*"rock"/);
});

test("an OBJ file's materials are tags, where nothing else is", async () => {
  const file = (second) =>
    `o part\nv 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nusemtl inlet\nf 1 3 2\nusemtl wall\nf 1 2 4\n${second}f 2 3 4\n`;
  assert.deepEqual(sortedNames((await readQuietly(file(''))).tagNames), ['2:1 inlet', '2:2 wall']);
  assert.match(await warningsOf((options) => readMesh(file('o lid\n'), options)), /UNUSED_TAGS.*usemtl/);
  assert.deepEqual([...(await readQuietly(file('o lid\n'), { tagArray: 'usemtl' })).facetTags], [1, 2, 2]);
});

test('data that has no place on the mesh is named', async () => {
  const heard = (data) => warningsOf((options) => readMesh(data, options));
  assert.match(
    await heard(vtu({ sides: true, cellData: array('flux', '0 0 5 6 7 8', 'Float64') })),
    /boundary elements of "flux"/,
  );
  const timed = vtu({ fieldData: array('time_range', '0 2', 'Float64') });
  assert.match(await heard(timed), /time_range/);
  assert.deepEqual((await readMesh(timed, quiet)).tagNames, []);
  const solution = 'MeshVersionFormatted 2 Dimension 2 Time 0.5 SolAtVertices 4 1 1 1 2 3 4 SolAtEdges 1 1 1 5 End';
  assert.match(await warningsOf((options) => readFields(solution, SQUARE, options)), /"Time".*\n.*"SolAtEdges"/);
});

test('hidden and ghost cells are left out, with the points that only they use', async () => {
  for (const mark of [1, 32]) {
    const file = vtu({ cellData: array('vtkGhostType', `0 ${mark}`, 'UInt8'), pointData: array('u', '1 2 3 4') });
    assert.match(await warningsOf((options) => readMesh(file, options)), /1 hidden or ghost/);
    const { cells, fields } = await readMesh(file, quiet);
    assert.deepEqual([[...cells], fields.map(({ values }) => [...values])], [[0, 1, 2], [[1, 2, 3]]]);
  }
});

test("Medit's binary sections are known by name", async () => {
  const bytes = Buffer.from(await writeMesh(SQUARE, 'meshb')).subarray(0, -8);
  const withSection = (code) =>
    Buffer.concat([bytes, Buffer.from(Int32Array.of(code, bytes.length + 12, 0, 54, 0).buffer)]);
  assert.match(await warningsOf((options) => readMesh(withSection(82), options)), /"PeriodicVertices"/);
  await fails(readMesh(withSection(129)), 'UNSUPPORTED', /TrianglesP2Ordering/);
});

const markersOf = (text) =>
  Array.from(text.matchAll(/MARKER_TAG= (.*)\nMARKER_ELEMS= (\d+)/g), ([, name, count]) => `${name} ${count}`);

test('SU2 markers come back letter for letter, cover the boundary, and leave out interfaces', async () => {
  const names = ['01', 'Wall#2', '3', 'tag_7'];
  const square = { ...SQUARE, facets: [0, 1, 1, 2, 2, 3, 3, 0], facetTags: [1, 2, 3, 4] };
  const file = (await textOf(square, 'su2')).replace(/(?<=MARKER_TAG= )\d/g, (tag) => names[tag - 1]);
  assert.deepEqual(
    markersOf(await textOf(await readQuietly(file), 'su2', { onWarning: assert.fail })),
    names.map((name) => `${name} 1`),
  );
  assert.match(
    await warningsOf(async (options) => assert.deepEqual(markersOf(await textOf(SQUARE, 'su2', options)), ['0 4'])),
    /^UNTAGGED_BOUNDARY: 4/,
  );
  const { mesh } = await remesh({ ...square, cellTags: [1, 2] }, { size: 0.5 });
  assert.match(
    await warningsOf(async (options) => assert.equal(markersOf(await textOf(mesh, 'su2', options)).length, 4)),
    /inner interfaces/,
  );
});

test('one zone of an SU2 file is read by number, and its FFD boxes are described', async () => {
  const zones = await Promise.all([1, 2].map((divisions) => textOf(rectangle({ divisions }), 'su2')));
  const box =
    'FFD_NBOX= 1\nFFD_TAG= WING\nFFD_DEGREE_I= 8\nFFD_DEGREE_J= 1\nFFD_CORNER_POINTS= 4\n0 0\n2 0\n2 1\n0 1\n';
  const file = `NZONE= 2\n${zones.map((zone, at) => `IZONE= ${at + 1}\n${zone}`).join('')}${box}`;
  for (const zone of [1, 2])
    assert.deepEqual(await readMesh(file, { zone, ...quiet }), await readMesh(zones[zone - 1]));
  assert.match(
    await warningsOf((options) => readMesh(file, { zone: 1, ...options })),
    /FFD_DEFINITION= \(WING, 0, 0, 0, 2, 0, 0, 2, 1, 0.*FFD_DEGREE= \(8, 1, 0\)/,
  );
  await fails(readMesh(file), 'UNSUPPORTED', /--zone/);
  await fails(readMesh(file, { zone: 3 }), 'INVALID_OPTION', /1 to 2/);
});

test('a planar mesh in space is offered as 2D, with its vectors and tensors', async () => {
  const pointData =
    array('v', '1 0 2 '.repeat(4), 'Float64', 'NumberOfComponents="3"') +
    array('s', '4 0 9 0 0 1 '.repeat(4), 'Float64', 'NumberOfComponents="6"');
  const upright = vtu({ points: '0 5 0 1 5 0 1 5 1 0 5 1', pointData });
  for (const file of [upright, vtu({ points: '0 0 0 1 0 1e-9 1 1 0 0 1 0' })]) {
    assert.match(await warningsOf((options) => readMesh(file, options)), /^PLANAR.*--planar/);
    await fails(writeMesh(await readMesh(file, quiet), 'su2'), 'UNSUPPORTED', /planar.*2D/);
    assert.deepEqual([...(await readMesh(file, { planar: true, ...quiet })).positions], SQUARE.positions);
  }
  const [vector, tensor] = await readFields(upright, SQUARE);
  assert.deepEqual([...vector.values.slice(0, 2), ...tensor.values.slice(0, 3)], [1, 2, 4, 1, 9]);
  await fails(readMesh(await writeMesh(sample(3), 'vtu'), { planar: true }), 'INVALID_OPTION', /no plane/);
});

test('a solution with no coordinates is turned with its planar mesh, in the API and by the command line', async () => {
  const folder = scratch();
  const mesh = 'MeshVersionFormatted 2 Dimension 3 Vertices 3 0 5 0 0 1 5 0 0 0 5 1 0 Triangles 1 1 2 3 0 End';
  const solution = `MeshVersionFormatted 2 Dimension 3 SolAtVertices 3 2 2 3 ${'1 0 2 4 0 0 1 0 9 '.repeat(3)} End`;
  const expect = ([vector, tensor]) =>
    assert.deepEqual([...vector.values.slice(0, 3), ...tensor.values.slice(0, 4)], [1, 2, 1, 4, 1, 9, 4]);
  const flat = await readMesh(mesh, { planar: true, ...quiet });
  expect(await readFields(solution, flat, quiet));
  assert.match(await warningsOf((options) => readFields(solution, flat, options)), /^FLATTENED.*x and z.*metric_2/);
  writeFileSync(join(folder, 'in.mesh'), mesh);
  writeFileSync(join(folder, 'in.sol'), solution);
  await cli(['convert', join(folder, 'in.mesh'), join(folder, 'out.vtu'), '--planar']);
  expect((await readMesh(readFileSync(join(folder, 'out.vtu')))).fields);
});

test('a file is read from its address as from its bytes, which stay the caller’s', async () => {
  const folder = pathToFileURL(`${scratch()}/`);
  const bytes = await writeMesh(sample(3), 'vtk', { binary: true, ...quiet });
  writeFileSync(new URL('a%20b.vtk', folder), bytes);
  const mesh = await readMesh(bytes, quiet);
  assert.deepEqual(await readMesh(new URL('a%20b.vtk', folder), quiet), mesh);
  assert.deepEqual(await readMesh(new Blob([bytes]), quiet), mesh);
  assert.deepEqual(await readFields(new URL('a%20b.vtk', folder), mesh, quiet), await readFields(bytes, mesh, quiet));
  await fails(readMesh(new URL('none.vtk', folder)), 'INVALID_FILE', /Cannot read.*none\.vtk/);
  await fails(readMesh(folder), 'INVALID_FILE', /no plain file/);
  await fails(readMesh(new URL('data:,text')), 'INVALID_FILE', /fetch/);
});

test('binary STL warns where single precision bends the surface', async () => {
  const far = { dimension: 3, positions: [5e6, 0, 0, 5e6 + 0.2, 0, 0, 5e6, 0.2, 0.2], facets: [0, 1, 2] };
  assert.match(await warningsOf((options) => writeMesh(far, 'stl', { binary: true, ...options })), /^ROUNDED/);
});

test('a field called METADATA, a name that is too long, and gzip that is padded', async () => {
  const named = (name) => ({ ...SQUARE, fields: [{ name, values: [1, 2, 3, 4] }] });
  const file = await textOf(named('METADATA'), 'vtk');
  for (const data of [file, file.replace('%4D', 'M'), Buffer.concat([gzipSync(file), Buffer.alloc(99)])]) {
    assert.equal((await readQuietly(data)).fields[0].name, 'METADATA');
  }
  for (const format of ['gmsh', 'vtk'])
    assert.match(await warningsOf((options) => writeMesh(named('x'.repeat(300)), format, options)), /^RENAMED/);
});

test('a spiral of 4,000 corners is cut into triangles that cover it', async () => {
  const arm = (radius) =>
    Array.from({ length: 2000 }, (_, at) =>
      [Math.cos(at / 20), Math.sin(at / 20)].map((part) => part * (radius + at / 100)),
    );
  const ring = [...arm(1.5), ...arm(1).reverse()];
  const area = ring.reduce((sum, [x, y], at) => sum + (x * ring.at(at - 3999)[1] - y * ring.at(at - 3999)[0]) / 2, 0);
  const report = await check(
    await readMesh(`${ring.map(([x, y]) => `v ${x} ${y} 0\n`).join('')}f ${ring.map((_, at) => at + 1).join(' ')}\n`),
  );
  assert.deepEqual([report.cells, report.problems], [3998, []]);
  assert.ok(Math.abs(report.volume / area - 1) < 1e-12);
});

test('a formula has a limit on its length', async () => {
  await fails(remesh(SQUARE, { size: `0.5${'+0*x'.repeat(250_000)}` }), 'TOO_LARGE', /20000 characters/);
});

test('formats that are not read are named, with a way to convert them', async () => {
  const files = {
    CGNS: '\x89HDF\r\n CGNSLibraryVersion',
    MED: '\x89HDF\r\n ENS_MAA',
    Exodus: 'CDF\x02',
    XDMF: '<?xml version="1.0"?>\n<Xdmf Version="3.0">',
    Nastran: '$ A plate\nGRID,1,,0.,0.,0.\n',
    Fluent: '(0 "A duct")\n(2 3)\n',
    STEP: 'ISO-10303-21;\n',
    DXF: '  0\nSECTION\n  2\nENTITIES\n',
  };
  for (const [name, start] of Object.entries(files)) {
    await fails(
      readMesh(Buffer.from(start, 'latin1')),
      'INVALID_FILE',
      new RegExp(`^This is an? ${name}.*(Convert|Export|Open)`),
    );
  }
});

test('the command line never takes a solution for a metric, nor an old one in silence', async () => {
  const cwd = scratch();
  const run = (line) => JSON.parse(cli([...line.split(' '), '--json'], { cwd }).stdout);
  writeFileSync(join(cwd, 'p.vtu'), vtu({ pointData: array('pressure', '1 2 3 4', 'Float64') }));
  writeFileSync(join(cwd, 'bare.vtu'), vtu({}));
  assert.deepEqual(run('convert p.vtu p.meshb').files, ['p.meshb', 'p.fields.solb']);
  assert.match(run('remesh p.meshb -o out.vtu').error.message, /no metric/);
  assert.deepEqual(run('convert p.vtu s.mesh').files, ['s.mesh', 's.fields.sol']);
  assert.deepEqual(
    run('convert bare.vtu s.mesh').warnings.map(({ code }) => code),
    ['STALE_FILE'],
  );
  utimesSync(join(cwd, 's.fields.sol'), 1e9, 1e9);
  assert.deepEqual(
    run('check s.mesh').warnings.map(({ code }) => code),
    ['STALE_FILE'],
  );
});

test('the command line writes fields apart, and finds the files of a mesh that has several', async () => {
  const cwd = scratch();
  const run = (line) => JSON.parse(cli([...line.split(' '), '--json'], { cwd }).stdout);
  const read = (name) => readFileSync(join(cwd, name));
  writeFileSync(
    join(cwd, 'in.vtu'),
    await writeMesh({ ...sample(3), cellTags: undefined, tagNames: sample(3).tagNames.slice(0, 2) }, 'vtu', {
      fields: ['pressure'],
    }),
  );
  assert.deepEqual(run('remesh in.vtu --size 0.5 -o new.su2 --fields-out new.dat').warnings, []);
  const mesh = await readMesh(read('new.su2'));
  const [{ values }] = await readFields(read('new.dat'), mesh);
  assert.ok(records(mesh.positions, 3).every(([x, y, z], at) => Math.abs(x + 2 * y + 3 * z - values[at]) < 1e-9));
  assert.match(run('convert in.vtu no.su2 --fields-out no.stl').error.message, /holds fields/);
  assert.ok(!existsSync(join(cwd, 'no.su2')));
  assert.deepEqual(run('convert new.su2 t.ele').files, ['t.node', 't.ele', 't.face']);
  assert.equal(run('check t.node').cells, mesh.cellTags.length);
  assert.deepEqual(run('convert new.su2 a.b8.ugrid').files, ['a.b8.ugrid', 'a.mapbc']);
  writeFileSync(join(cwd, 'a.mapbc'), read('a.mapbc').toString().replace('10 0', '10 5000'));
  run('convert a.b8.ugrid b.lb8.ugrid');
  assert.deepEqual(read('b.mapbc'), read('a.mapbc'));
  assert.ok(run('check b.lb8.ugrid').tags.some(({ name }) => name === 'inlet'));
});
