import assert from 'node:assert/strict';
import { test } from 'node:test';
import { box, check, optimize, rectangle, run } from 'meshwright';
import { importSource } from './helpers/index.js';

const { drawingOf, volumeOf } = await importSource('js/viewer/drawing.ts', 'js/viewer/measures.ts');
const curved = async (shape) => (await run({ version: 1, mesh: { type: 'curved', shape }, steps: [] })).mesh;
const raised = async (mesh) => (await optimize(await mesh, { order: 3, iterations: 1 })).mesh;
const straight = (kind, positions) => ({
  dimension: 3,
  positions: Float64Array.from(positions),
  blocks: [
    {
      kind,
      order: 1,
      nodes: Uint32Array.from({ length: positions.length / 3 }, (_, node) => node),
      tags: Int32Array.of(0),
    },
  ],
  fields: [],
});

test('the pieces fill the elements, and the determinants drawn lie within the proved bounds', async () => {
  const meshes = [
    await curved('blade'),
    await curved('block'),
    await raised(rectangle({ divisions: 3 })),
    await raised(box({ divisions: 2 })),
    straight('prism', [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 1, 0, 1, 0, 1, 1]),
    straight('pyramid', [0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 0, 0, 1]),
  ];
  for (const mesh of meshes) {
    const [drawing, { volume, determinant, facets, quality }] = [drawingOf(mesh), await check(mesh)];
    const volumes = [...drawing.parents.keys()].map((piece) => volumeOf(drawing, piece));
    assert.ok(volumes.every((piece) => piece > 0));
    assert.ok(Math.abs(volumes.reduce((sum, piece) => sum + piece) / volume - 1) < 2e-3);
    const [determinants, qualities] = drawing.fields.map(({ values }) => values);
    assert.ok(
      determinants.every((value) => value > 0 && value >= determinant.least[0] && value <= determinant.greatest[1]),
    );
    assert.ok(qualities.every((value) => value > 0 && value <= 1 + 1e-12));
    // The nodes of a straight element are drawn, and `check` measures it there.
    if (mesh.blocks[0].order === 1) assert.ok(Math.abs(Math.min(...qualities) - quality.min) < 1e-6);
    assert.equal(drawing.facetTags.length > 0, facets > 0);
  }
});

test('a fold between the nodes is drawn negative, and on top', async () => {
  const { cells, fields } = drawingOf(await curved('folded'));
  const { values } = fields.find(({ name }) => name === 'determinant');
  assert.ok(cells.slice(-3).every((vertex) => values[vertex] < 0));
  assert.ok(Math.abs(Math.min(...values) + 0.06) < 1e-3);
});
