// Local controls and hybrid meshes through the API, the command line and recipes. tests/remesh judges the meshes.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'node:test';
import { adapt, check, readMesh, rectangle, remesh, run, suggestSteps, writeMesh } from 'meshwright';
import { cli, digest, fails, needsShared, scratch, shared } from './helpers/index.js';

const folder = scratch();
const facetsOf = (mesh, tag) => mesh.facetTags.filter((own) => own === tag).length;
const countOf = (mesh, kind) => mesh.blocks.find((block) => block.kind === kind).tags.length;

/** Runs a command on a mesh, and resolves to the mesh that it writes. */
async function viaCli(mesh, command, ...flags) {
  const [input, output] = ['in.msh', 'out.msh'].map((name) => join(folder, name));
  writeFileSync(input, await writeMesh(mesh, 'gmsh'));
  const { status, stderr } = cli([command, input, ...flags, '-o', output]);
  assert.equal(status, 0, stderr);
  return readMesh(readFileSync(output));
}

/** A square of 6 by 6 quadrilaterals, whose lower side has the tag 1. */
function quadrilaterals() {
  const steps = [0, 1, 2, 3, 4, 5];
  const positions = [...steps, 6].flatMap((row) => [...steps, 6].flatMap((column) => [column / 6, row / 6]));
  const nodes = steps.flatMap((row) => steps.flatMap((column) => [0, 1, 8, 7].map((step) => 7 * row + column + step)));
  const wall = { kind: 'segment', nodes: steps.flatMap((at) => [at, at + 1]), tags: steps.map(() => 1) };
  return { dimension: 2, positions, cells: [], blocks: [{ kind: 'quadrilateral', nodes }, wall] };
}

test('facets are kept and sized by name, alike in the API, the command line and a recipe', async () => {
  const options = { size: 1, maxSize: 0.2, keep: ['xmin'], sizeOn: [{ tag: 'xmax', size: 0.025 }] };
  const start = rectangle({ divisions: 3 });
  const { mesh } = await remesh(start, options);
  assert.equal(facetsOf(mesh, 1), 3);
  assert.ok(Math.abs(facetsOf(mesh, 2) - 40) <= 4);
  const flags = ['--size', '1', '--max-size', '0.2', '--keep', 'xmin', '--size-on', 'xmax:0.025'];
  const fromCli = await viaCli(start, 'remesh', ...flags);
  assert.deepEqual([facetsOf(fromCli, 1), Math.abs(facetsOf(fromCli, 2) - 40) <= 4], [3, true]);
  const recipe = { version: 1, mesh: { type: 'rectangle', divisions: 3 }, steps: [{ type: 'remesh', ...options }] };
  assert.equal(digest((await run(recipe)).mesh.positions), digest(mesh.positions));
});

test('a mesh is improved with no metric, and with no operator that is turned off', async () => {
  const positions = [0, 0, 1, 0, 1, 1, 0, 1, 0.5, 0.05];
  const poor = { dimension: 2, positions, cells: [0, 1, 4, 1, 2, 4, 2, 3, 4, 3, 0, 4] };
  const moved = await viaCli(poor, 'remesh', '--improve', '--only-below', '0.5', '--no-insert', '--no-swap');
  assert.equal(moved.positions.length, positions.length);
  assert.ok((await check(moved)).quality.min > 0.7);
  await fails(remesh(poor, { improve: true, size: 0.1 }), 'INVALID_OPTION', /`improve`/);
  await fails(remesh(poor, { size: 0.1, keep: 'all' }), 'INVALID_OPTION', /`keep`/);
  await fails(adapt(poor, { field: 'x * x', vertices: 50, sizeLimit: 'x - 0.5' }), 'INVALID_OPTION', /`sizeLimit`/);
});

test('layers of a structured mesh are kept, in each step that is shown', async () => {
  const counts = [];
  const onStep = ({ mesh }) => counts.push(countOf(mesh, 'quadrilateral'));
  const options = { field: 'tanh(9 * (x - y))', vertices: 300 };
  const { mesh, stats } = await adapt(quadrilaterals(), { ...options, keepLayers: 2, walls: [1], onStep });
  assert.ok(counts.length > 2 && counts.every((count) => count === 12));
  assert.ok(stats.reached && stats.vertices === mesh.positions.length / 2 && (await check(mesh)).valid);
  const flags = ['--expr', options.field, '--vertices', '300', '--keep-layers', '2', '--walls', '1'];
  assert.equal(countOf(await viaCli(quadrilaterals(), 'adapt', ...flags), 'quadrilateral'), 12);
  const offered = (await suggestSteps(mesh)).map(({ type }) => type);
  assert.ok(offered.includes('adapt') && offered.includes('remesh'));
});

test("the quadrilaterals of SU2's RAE 2822 are kept", needsShared, async () => {
  const input = await readMesh(readFileSync(join(shared, 'data/su2/mesh_RAE2822_turb.su2.gz')), { onWarning() {} });
  const { mesh, stats } = await adapt(input, { field: 'tanh(20 * (x - 0.6)) * exp(-y * y)', vertices: 9000 });
  assert.equal(countOf(mesh, 'quadrilateral'), countOf(input, 'quadrilateral'));
  assert.ok(stats.reached && (await check(mesh)).valid);
});
