// The loop with a real solver, where SU2 is installed: the example, and with `--full` two viscous cases.
//   npm run bench -- su2 [--full] [--only=rae|laminar]
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { adapt, listCases, readMesh, run } from 'meshwright';
import { EULER, hasSu2, solve } from '../examples/su2/solver.mjs';
import { root, scratch, shared } from '../tests/js/helpers/index.js';
import { quartered } from './lib/quartered.js';

const folder = scratch();
const { MARKER_EULER: _slip, ...COMMON } = EULER;

function show(label, { mesh, iterations, converged, lift, drag }, reference) {
  const state = `${converged ? 'converged in' : 'NOT converged after'} ${iterations} iterations`;
  const miss = reference ? `, ${(100 * (lift / reference - 1)).toFixed(2)} % from the subdivided mesh's` : '';
  console.log(
    `${label}: ${mesh.positions.length / 2} vertices, ${state}, drag ${drag.toFixed(5)}, lift ${lift.toFixed(4)}${miss}`,
  );
}

function example() {
  const start = join(shared, 'data/su2/mesh_NACA0012_inv.su2.gz');
  for (const words of [[], ...(existsSync(start) ? [[start]] : [])]) {
    console.log(
      `NACA0012 at Mach 0.8, from ${words.length > 0 ? "the mesh of SU2's tutorial" : "the example's own mesh"}`,
    );
    const { status } = spawnSync(process.execPath, [join(root, 'examples/su2/loop.mjs'), folder, ...words], {
      stdio: 'inherit',
    });
    assert.equal(status, 0);
  }
}

async function rae() {
  const path = join(shared, 'data/su2/mesh_RAE2822_turb.su2.gz');
  if (!existsSync(path)) return console.log('The RAE 2822 is skipped: there is no ../shared.');
  const settings = {
    ...COMMON,
    SOLVER: 'RANS',
    KIND_TURB_MODEL: 'SA',
    MACH_NUMBER: 0.729,
    AOA: 2.31,
    REYNOLDS_NUMBER: 6.5e6,
    MARKER_HEATFLUX: '( AIRFOIL, 0 )',
    MARKER_MONITORING: '( AIRFOIL )',
    MARKER_FAR: '( FARFIELD )',
    CONV_NUM_METHOD_TURB: 'SCALAR_UPWIND',
    MUSCL_TURB: 'NO',
    // With larger steps the turbulence model keeps oscillating in the stretched cells of the far wake.
    CFL_ADAPT_PARAM: '( 0.5, 1.2, 5, 60, 0.5 )',
    CONV_RESIDUAL_MINVAL: -8,
    ITER: 3000,
  };
  console.log('RAE 2822 at Mach 0.729, 2.31° and Reynolds number 6.5 million, Spalart-Allmaras');
  let solved = await solve(await readMesh(readFileSync(path)), settings, folder);
  const fine = await solve(quartered(solved.mesh), settings, folder);
  show('Subdivided', fine);
  show('Start', solved, fine.lift);
  for (const round of [1, 2, 3]) {
    const { mesh, warnings } = await adapt(solved.mesh, { field: 'Mach', vertices: 20000 });
    for (const { message } of warnings) console.log(message);
    solved = await solve(mesh, settings, folder);
    show(`Round ${round}`, solved, fine.lift);
  }
}

/** SU2 on the mesh that our own solver adapts, for a second opinion on its forces. */
async function laminar() {
  const { recipe } = (await listCases()).find(({ name }) => name === 'naca0012-viscous');
  const { mesh, stats } = await run(recipe);
  console.log(
    `NACA0012 at Mach 2, 10° and Reynolds number 1000. Our solver: lift ${stats.lift.toFixed(4)}, drag ${stats.drag.toFixed(4)}`,
  );
  const facetTags = mesh.facetTags.map((tag) => (tag === 3 ? 2 : 1));
  const tagNames = ['airfoil', 'farfield'].map((name, index) => ({ dimension: 1, tag: index + 1, name }));
  const flow = { ...COMMON, SOLVER: 'NAVIER_STOKES', MACH_NUMBER: 2, AOA: 10, REYNOLDS_NUMBER: 1000 };
  const settings = { ...flow, MARKER_HEATFLUX: '( airfoil, 0 )', CFL_NUMBER: 1, ITER: 1600 };
  for (const [gradients, steps] of [
    ['GREEN_GAUSS', '( 0.5, 1.05, 1, 15, 0.1 )'],
    ['WEIGHTED_LEAST_SQUARES', '( 0.5, 1.02, 1, 40, 0.1 )'],
  ]) {
    const own = { ...settings, NUM_METHOD_GRAD: gradients, CFL_ADAPT_PARAM: steps };
    show(`SU2, ${gradients}`, await solve({ ...mesh, facetTags, tagNames, fields: [] }, own, folder));
  }
}

const only = process.argv.find((word) => word.startsWith('--only='))?.slice(7);
const parts = only
  ? [{ example, rae, laminar }[only]]
  : process.argv.includes('--full')
    ? [example, rae, laminar]
    : [example];
if (hasSu2()) for (const part of parts) await part();
else console.log("Skipped: SU2_CFD is not on PATH. It comes with conda-forge's package su2.");
