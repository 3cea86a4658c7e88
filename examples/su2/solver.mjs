// Runs SU2 on a mesh, and starts it from the mesh's fields if it has any. SU2_CFD must be on PATH.
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readFields, writeMesh } from 'meshwright';

export const hasSu2 = () => !spawnSync('SU2_CFD', ['--help']).error;

/** An implicit central scheme for inviscid flow round the marker `airfoil`. */
export const EULER = {
  SOLVER: 'EULER',
  MARKER_EULER: '( airfoil )',
  MARKER_MONITORING: '( airfoil )',
  MARKER_FAR: '( farfield )',
  REF_AREA: 1,
  REF_DIMENSIONALIZATION: 'FREESTREAM_PRESS_EQ_ONE',
  NUM_METHOD_GRAD: 'GREEN_GAUSS',
  CONV_NUM_METHOD_FLOW: 'JST',
  TIME_DISCRE_FLOW: 'EULER_IMPLICIT',
  CFL_NUMBER: 10,
  CFL_ADAPT: 'YES',
  CFL_ADAPT_PARAM: '( 0.5, 1.2, 5, 500, 0.1 )',
  LINEAR_SOLVER_PREC: 'ILU',
  LINEAR_SOLVER_ERROR: 0.05,
  LINEAR_SOLVER_ITER: 10,
  CONV_FIELD: 'RMS_DENSITY',
  CONV_RESIDUAL_MINVAL: -7.5,
  ITER: 600,
};

/** Resolves to the mesh with SU2's fields, and the last iteration's figures. `settings` are lines of its configuration. */
export async function solve(mesh, settings, folder) {
  const path = (name) => join(folder, name);
  const restarts = mesh.fields.some(({ name }) => name === 'Density');
  writeFileSync(path('mesh.su2'), await writeMesh(mesh, 'su2', { fields: [] }));
  if (restarts) writeFileSync(path('solution.dat'), await writeMesh(mesh, 'restart'));
  const all = {
    ...settings,
    MESH_FILENAME: 'mesh.su2',
    RESTART_SOL: restarts ? 'YES' : 'NO',
    SOLUTION_FILENAME: 'solution',
    RESTART_FILENAME: 'restart',
    VOLUME_FILENAME: 'flow',
    OUTPUT_FILES: '( RESTART, PARAVIEW )',
    OUTPUT_WRT_FREQ: 1000000,
    SCREEN_OUTPUT: '( INNER_ITER, RMS_DENSITY, LIFT, DRAG )',
  };
  writeFileSync(
    path('flow.cfg'),
    Object.entries(all)
      .map(([key, value]) => `${key}= ${value}\n`)
      .join(''),
  );
  const { status, stdout, stderr } = spawnSync('SU2_CFD', ['flow.cfg'], {
    cwd: folder,
    encoding: 'utf8',
    maxBuffer: 1 << 28,
  });
  writeFileSync(path('su2.log'), stdout ?? '');
  if (status !== 0) throw new Error(`SU2 failed: ${stderr}${stdout?.slice(-600)}`);
  const rows = [...stdout.matchAll(/^\| +(\d+)\| *(\S+)\| *(\S+)\| *(\S+)\|$/gm)];
  const [iterations, residual, lift, drag] = rows.at(-1).slice(1).map(Number);

  // The restart file has the unknowns in full precision, and the other file has the Mach number.
  const [unknowns, derived] = await Promise.all(
    ['restart.dat', 'flow.vtu'].map((name) => readFields(readFileSync(path(name)), mesh)),
  );
  const fields = [...unknowns.filter(({ name }) => name !== 'Mach'), derived.find(({ name }) => name === 'Mach')];
  return { mesh: { ...mesh, fields }, iterations, residual, lift, drag, converged: iterations + 1 < settings.ITER };
}
