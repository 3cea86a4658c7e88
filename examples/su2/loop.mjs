// Solve, adapt, solve again, with SU2: a NACA0012 at Mach 0.8 and 1.25°. Writes its files and lift.svg to a folder.
//   node examples/su2/loop.mjs [FOLDER] [START_MESH]
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { adapt, generate, outline, readMesh, remesh } from 'meshwright';
import { plot } from './plot.mjs';
import { EULER, hasSu2, solve } from './solver.mjs';

const [folder = 'su2-loop', start] = process.argv.slice(2);
if (!hasSu2()) throw new Error("SU2_CFD is not on PATH. It comes with conda-forge's package su2.");
mkdirSync(folder, { recursive: true });

/** A mesh round the profile, with short edges at its trailing edge. */
async function firstMesh() {
  const half = (x) => 0.6 * (0.2969 * x ** 0.5 - 0.126 * x - 0.3516 * x ** 2 + 0.2843 * x ** 3 - 0.1036 * x ** 4);
  const points = Array.from({ length: 200 }, (_, step) => {
    const x = (1 + Math.cos((Math.PI * step) / 100)) / 2;
    return [x, step % 100 === 0 ? 0 : Math.sign(100 - step) * half(x)];
  });
  const curves = await outline([
    { type: 'points', points, closed: true, tag: 1 },
    { type: 'circle', centre: [0.5, 0], radius: 20, tag: 2 },
  ]);
  const { mesh } = await generate(curves, { size: 3, sizes: [{ tag: 1, size: 0.02 }], gradation: 1.2 });
  const tagNames = ['airfoil', 'farfield'].map((name, index) => ({ dimension: 1, tag: index + 1, name }));
  const { mesh: fine } = await remesh(
    { ...mesh, tagNames },
    {
      size: 'min(0.0003 + 0.2 * hypot(x - 1, y), 0.003 + 0.15 * hypot(x, y), 0.015 + 0.15 * max(0, hypot(x - 0.5, y) - 0.5))',
    },
  );
  return fine;
}

let mesh = start ? await readMesh(readFileSync(start)) : await firstMesh();
const lifts = [];
for (let round = 0; round <= 5; round++) {
  if (round > 0) {
    const result = await adapt(mesh, { field: 'Mach', vertices: 6000 });
    for (const { message } of result.warnings) console.warn(message);
    mesh = result.mesh;
  }
  const solved = await solve(mesh, { ...EULER, MACH_NUMBER: 0.8, AOA: 1.25 }, folder);
  const { lift, drag, iterations, converged } = solved;
  if (!converged) console.warn(`SU2 stopped at a residual of 10^${solved.residual.toFixed(1)}.`);
  console.log(
    `Round ${round}: ${mesh.positions.length / 2} vertices, ${iterations} iterations, lift ${lift.toFixed(4)}, drag ${drag.toFixed(5)}`,
  );
  mesh = solved.mesh;
  lifts.push(lift);
}
writeFileSync(join(folder, 'lift.svg'), plot(lifts));
