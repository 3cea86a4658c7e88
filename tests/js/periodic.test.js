// Periodic sides: remeshed for real, and alike to rounding.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { adapt, box, generate, optimize, readMesh, rectangle, relocate, remesh, writeMesh } from 'meshwright';
import { cli, fails, python, scratch } from './helpers/index.js';
import { assertNear, distance, mapped, mismatch, shiftAlong, survey, tagged } from './helpers/simplices.js';

const pairs = (count) => [0, 1, 2].slice(0, count).map((axis) => ({ tags: [2 * axis + 1, 2 * axis + 2] }));
const codes = ({ warnings }) => warnings.map(({ code }) => code);
const turn =
  (degrees) =>
  ([x, y, ...z]) => {
    const [cos, sin] = [Math.cos, Math.sin].map((of) => of((degrees * Math.PI) / 180));
    return [x * cos - y * sin, x * sin + y * cos, ...z];
  };
const sector = (grid, degrees) => mapped(grid, ([x, y, ...z]) => turn(degrees * y)([0.4 + 0.6 * x, 0, ...z]));

function assertPaired(mesh, count) {
  for (const [axis, { tags }] of pairs(count).entries()) assert.ok(mismatch(mesh, tags, shiftAlong(axis)) < 1e-14);
}

test('three pairs meet at edges and corners, and take the finer of their sizes', async () => {
  const result = await remesh(box({ divisions: 1 }), { size: '0.08 + 0.3 * x', periodic: pairs(3) });
  assertPaired(result.mesh, 3);
  const { least, total } = survey(result.mesh);
  assert.ok(least > 0.4 && Math.abs(total - 1) < 1e-12, `${least}`);
  // Equilateral triangles of side 0.08 would be 361.
  assertNear(tagged(result.mesh, 2).length, 361, 0.2);
  assert.deepEqual([codes(result), result.mesh.required.facets.length], [[], 0]);
  // The result carries its pairs, and they coarsen too.
  const coarse = (await remesh(result.mesh, { size: 0.3 })).mesh;
  assertPaired(coarse, 3);
  assert.ok(tagged(coarse, 2).length < 45);
  const doubled = (
    await remesh(
      mapped(coarse, (point) => point.map((value) => 2 * value)),
      { size: 0.5 },
    )
  ).mesh;
  assertPaired(
    mapped(doubled, (point) => point.map((value) => value / 2)),
    3,
  );
  assert.equal((await remesh(coarse, { size: 0.3, periodic: [] })).mesh.periodic, undefined);
});

test('the rotation of a sector is found, in 2D and 3D, and may be given', async () => {
  for (const [grid, degrees, sides] of [
    [rectangle({ divisions: 4 }), 70, {}],
    [rectangle({ divisions: 8 }), 180, {}],
    [box({ divisions: 3 }), 50, {}],
    [box({ divisions: 3 }), 40, { angle: 40 }],
  ]) {
    const size = grid.dimension === 2 ? '0.02 + 0.1 * abs(y)' : '0.09 + 0.1 * y + 0.05 * z';
    const { mesh } = await remesh(sector(grid, degrees), { size, periodic: [{ tags: [3, 4], ...sides }] });
    assert.ok(mismatch(mesh, [3, 4], turn(degrees)) < 1e-13 && survey(mesh).least > 0.4);
    assert.ok(tagged(mesh, 4).length > 2 * tagged(grid, 4).length);
  }
});

test('sides may share their axis, and be curved', async () => {
  const wedge = mapped(box({ divisions: 2 }), ([x, y, z]) =>
    turn(40)([y, 0, z]).map((value, axis) => value + (axis ? 0 : x)),
  );
  const shared = (await remesh(wedge, { size: '0.1 + 0.2 * y', periodic: [{ tags: [3, 1] }, { tags: [5, 6] }] })).mesh;
  assert.ok(mismatch(shared, [3, 1], turn(40)) < 1e-13 && mismatch(shared, [5, 6], shiftAlong(2)) < 1e-13);
  assertNear(survey(shared).total, survey(wedge).total, 1e-12);

  const passage = mapped(box({ divisions: 6 }), ([x, y, z]) => [x + 0.1 * Math.sin(3 * y), y, z]);
  const { mesh } = await remesh(passage, { size: '0.1 + 0.1 * abs(x)', periodic: pairs(1) });
  assertPaired(mesh, 1);
  assert.ok(
    tagged(mesh, 2)
      .flat()
      .every(([x, y]) => Math.abs(x - 1 - 0.1 * Math.sin(3 * y)) < 2e-3),
  );
});

test('adapt keeps its budget, and relocate slides twins together', async () => {
  const field = 'tanh(30 * (y - 0.5 - 0.2 * sin(2 * pi * x)))';
  const adapted = await adapt(rectangle(), { field, vertices: 1000, periodic: pairs(2) });
  assertPaired(adapted.mesh, 2);
  assertNear(adapted.stats.vertices, 1000, 0.05);
  for (const grid of [rectangle({ divisions: 20 }), box({ divisions: 8 })]) {
    const { mesh, stats } = await relocate(grid, {
      field: 'tanh(9 * (y - 0.4 - 0.2 * x))',
      periodic: pairs(grid.dimension),
    });
    assertPaired(mesh, grid.dimension);
    const before = tagged(grid, 2).flat();
    assert.ok(
      stats.valid &&
        tagged(mesh, 2)
          .flat()
          .some((point, at) => distance(point, before[at]) > 0.02),
    );
  }
});

test('sides that differ are refused with the place, and rounding is not', async () => {
  const shifted = (by) => mapped(rectangle(), ([x, y]) => [x, x === 1 && y === 0.5 ? y + by : y]);
  const { place } = await fails(
    remesh(shifted(0.02), { size: 0.1, periodic: pairs(1) }),
    'INVALID_MESH',
    /do not match/,
  );
  assert.ok(place.option === 'periodic' && Math.abs(place.point[1] - 0.5) < 0.1);
  const given = [{ tags: [1, 2], translation: [1, 0] }];
  assertPaired((await remesh(shifted(1e-7), { size: 0.1, periodic: given })).mesh, 1);
  for (const [sides, message] of [
    [{ tags: [1, 9] }, /tag 9/],
    [{ tags: [1] }, /two `tags`/],
    [{ tags: [1, 1] }, /one tag for both/],
    [{ tags: [1, 2], translation: [1, 0, 0] }, /2 finite numbers/],
    [{ tags: [1, 2], centre: [0, 0] }, /no `angle`/],
  ]) {
    await fails(remesh(rectangle(), { size: 0.1, periodic: [sides] }), 'INVALID_OPTION', message);
  }
  const broken = { ...rectangle(), periodic: [{ tags: [1, 2], translation: [1], rotation: [] }] };
  await fails(remesh(broken, { size: 0.1 }), 'INVALID_MESH', /periodic\[0\]/);
});

test('jobs and files that lose the match say so', async () => {
  const { mesh } = await remesh(rectangle(), { size: '0.05 + 0.2 * x * y', periodic: pairs(1) });
  assert.deepEqual((await optimize(mesh, { order: 2 })).mesh.periodic, mesh.periodic);
  for (const result of [await optimize(mesh, { slide: true }), await generate(mesh, { size: 0.013 })]) {
    const isAlike = mismatch(result.mesh, [1, 2], shiftAlong(0)) < 1e-9;
    assert.deepEqual([codes(result).includes('PERIODIC_LOST'), 'periodic' in result.mesh], [!isAlike, isAlike]);
  }
  const warnings = [];
  await writeMesh(mesh, 'su2', { onWarning: ({ message }) => warnings.push(message) });
  assert.match(warnings.join(), /pairing of periodic sides/);
});

const GMSH = `import gmsh, json, sys, numpy as np
folder = sys.argv[1]
gmsh.initialize()
gmsh.option.setNumber("General.Terminal", 0)
gmsh.option.setNumber("Mesh.IgnorePeriodicity", 0)
`;

test('Gmsh’s pairs are read, kept by default, and written so that Gmsh reads them', async () => {
  const folder = scratch();
  await python(
    `${GMSH}
gmsh.model.occ.addBox(0, 0, 0, 1, 1, 1)
gmsh.model.occ.synchronize()
gmsh.model.mesh.setPeriodic(2, [2], [1], [1, 0, 0, 1, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1])
gmsh.option.setNumber("Mesh.MeshSizeMin", 0.4)
gmsh.model.mesh.generate(3)
for name, groups in (("entities", None), ("shared", [1, 2, 3]), ("unlisted", [])):
    gmsh.model.removePhysicalGroups()
    if groups is not None: gmsh.model.addPhysicalGroup(3, [1], 1)
    if groups: gmsh.model.addPhysicalGroup(2, groups, 7)
    for version, binary in ((2.2, 1), (4.1, 0), (4.1, 1)):
        gmsh.option.setNumber("Mesh.MshFileVersion", version)
        gmsh.option.setNumber("Mesh.Binary", binary)
        gmsh.write(f"{folder}/{name}-{version}-{binary}.msh")`,
    folder,
  );
  const written = [];
  for (const name of ['entities', 'shared', 'unlisted']) {
    // Version 2.2 has no links between entities that it does not save.
    const forms = ['4.1-0', '4.1-1', '2.2-1'].slice(0, name === 'unlisted' ? 2 : 3);
    const files = forms.map((form) => readFileSync(join(folder, `${name}-${form}.msh`)));
    const inputs = await Promise.all(files.map((bytes) => readMesh(bytes, { onWarning: assert.fail })));
    assert.ok(inputs.every(({ periodic }) => periodic.length === 1 && `${periodic[0].translation}` === '1,0,0'));
    const { mesh } = await remesh(inputs[0], { size: '0.12 + 0.3 * x' });
    const side = (facet) =>
      mesh.facets.subarray(3 * facet, 3 * facet + 3).reduce((x, at) => x + mesh.positions[3 * at], 0);
    assertPaired({ ...mesh, facetTags: mesh.facetTags.map((_, facet) => ({ 0: 1, 3: 2 })[side(facet)] ?? 0) }, 1);
    for (const [format, binary] of [
      ['gmsh', false],
      ['gmsh', true],
      ['gmsh2', false],
      ['gmsh2', true],
    ]) {
      const bytes = await writeMesh(mesh, format, { binary, onWarning() {} });
      assert.deepEqual((await readMesh(bytes)).periodic, mesh.periodic);
      if (name === 'entities') writeFileSync(written[written.push(join(folder, `${format}-${binary}.msh`)) - 1], bytes);
    }
  }
  const found = await python(
    `${GMSH}
for path in sys.argv[1:]:
    gmsh.clear()
    gmsh.open(path)
    original, copies, nodes, matrix = gmsh.model.mesh.getPeriodicNodes(2, 2)
    points = lambda tags: np.array([gmsh.model.mesh.getNode(tag)[0] for tag in tags])
    print(original, len(copies) > 60, matrix[3], abs(points(copies) - points(nodes) - [1, 0, 0]).max() < 1e-14)`,
    ...written,
  );
  assert.deepEqual(found.split('\n'), Array(4).fill('1 True 1.0 True'));
});

test('the CLI takes names, and a motion', async () => {
  const [input, output] = ['in.msh', 'out.msh'].map((name) => join(scratch(), name));
  const square = rectangle();
  writeFileSync(input, await writeMesh(square, 'gmsh'));
  const names = square.tagNames.slice(0, 2).map(({ name }) => name);
  const words = ['remesh', input, '--size', '0.03+0.2*x*y', '-o', output, '--periodic'];
  assert.equal(cli([...words, names.join(':'), '--periodic', '3:4:0,1']).status, 0);
  assertPaired(await readMesh(readFileSync(output)), 2);
  assert.equal(cli([...words, '1']).status, 2);
  // A file whose own pairs do not match is read, and refused unless they are freed.
  const { mesh } = await remesh(square, { size: 0.1, periodic: pairs(1), insert: false, move: false });
  const text = new TextDecoder().decode(await writeMesh(mesh, 'gmsh'));
  writeFileSync(input, text.replace('\n1 0.5 0\n', '\n1 0.52 0\n'));
  assert.match(cli(words.slice(0, -1)).stderr, /sides 1 and 2 do not match/);
  assert.equal(cli([...words, 'off']).status, 0);
});
