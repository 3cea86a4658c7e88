// Moving bodies: the quality figures of Alauzet's table 1, and what curved trajectories and a second thread save.
// Only with --full are the meshes as large as the paper's, for which the targets hold. Other words pick cases.
import { configure, info, listCases, move, run } from 'meshwright';

const full = process.argv.includes('--full');
const TARGETS = {
  'moving-cube': { meanQuality: 1.41, goodCells: 0.994, worstQuality: 4.7, worstEver: 7 },
  'swirling-cylinder': { meanQuality: 1.44, goodCells: 0.979, worstQuality: 4.8, worstEver: 7.2 },
  'two-cylinders': { meanQuality: 1.46, goodCells: 0.978, worstQuality: 5.5, worstEver: 595 },
};
const LABELS = {
  meanQuality: 'mean Q at the end',
  goodCells: 'share with Q < 2 at the end',
  worstQuality: 'worst Q at the end',
  worstEver: 'worst Q ever',
};

function show(label, value, target, atLeast = false) {
  const met = atLeast ? value >= target : value <= target;
  const verdict = `target at ${atLeast ? 'least' : 'most'} ${target}: ${met ? 'met' : 'MISSED'}`;
  console.log(`  ${label.padEnd(48)}${value.toPrecision(4).padStart(10)}  ${verdict}`);
}

async function prepare(name) {
  const { recipe } = (await listCases()).find((entry) => entry.name === name);
  const size = recipe.parameters.size.choices.at(full ? -1 : 0);
  const { mesh } = await run({ version: 1, mesh: { ...recipe.mesh, size }, steps: [] });
  const { type: _, ...motion } = recipe.steps[0];
  return { mesh, motion: { ...motion, swaps: true } };
}

async function timed(threads, mesh, motion) {
  configure({ threads });
  await info();
  const [start, used] = [performance.now(), process.cpuUsage()];
  const result = await move(mesh, motion);
  return { ...result, seconds: (performance.now() - start) / 1000, cpu: process.cpuUsage(used).user / 1e6 };
}

/** How far the cube's vertices end from their exact places: a turn by (2, 2, 4), and a shift by 3.5 along x. */
function cubeMiss(start, end) {
  const [angle, axis] = [Math.hypot(2, 2, 4), [1, 1, 2].map((part) => part / Math.sqrt(6))];
  const vertices = new Set(start.facets.filter((_, at) => start.facetTags[Math.floor(at / 3)] === 7));
  const errors = [...vertices].flatMap((vertex) => {
    const point = start.positions.subarray(3 * vertex, 3 * vertex + 3);
    const along = axis.reduce((sum, part, k) => sum + part * point[k], 0) * (1 - Math.cos(angle));
    return axis.map((part, k) => {
      const across = axis[(k + 1) % 3] * point[(k + 2) % 3] - axis[(k + 2) % 3] * point[(k + 1) % 3];
      const exact = point[k] * Math.cos(angle) + across * Math.sin(angle) + part * along + (k === 0 ? 3.5 : 0);
      return Math.abs(exact - end.positions[3 * vertex + k]);
    });
  });
  return Math.max(...errors);
}

const picked = Object.keys(TARGETS).filter((name) => process.argv.includes(name));
for (const name of picked.length > 0 ? picked : Object.keys(TARGETS)) {
  const { mesh, motion } = await prepare(name);
  const two = await timed(2, mesh, motion);
  const { stats } = two;
  console.log(
    `${name}: ${stats.vertices} vertices, ${stats.steps} steps, ${stats.frames} frames, ${stats.swaps} swaps, ` +
      `${two.seconds.toFixed(1)} s${stats.reached ? '' : `, STOPPED at t = ${stats.time}`}`,
  );
  for (const [key, target] of Object.entries(TARGETS[name])) show(LABELS[key], stats[key], target, key === 'goodCells');
  if (name !== 'moving-cube') continue;
  show('error of the body’s vertices', cubeMiss(mesh, two.mesh), 1e-12);
  const one = await timed(1, mesh, motion);
  const straight = await timed(1, mesh, { ...motion, trajectories: 'straight' });
  console.log(`  elasticity solves: ${stats.solves} curved, ${straight.stats.solves} straight`);
  show('CPU time with a solve at every step, over curved', straight.cpu / one.cpu, 3, true);
  if (full) {
    // The ratio grows with the steps in a frame. The paper takes about 13, and the default CFL number far fewer.
    const short = { ...motion, cfl: 0.4 };
    const [curved, each] = [await timed(1, mesh, short), await timed(1, mesh, { ...short, trajectories: 'straight' })];
    show(`the same with cfl 0.4 (${curved.stats.steps} steps; paper: 325)`, each.cpu / curved.cpu, 3, true);
  }
  show('time on one thread, over two', one.seconds / two.seconds, 1.6, true);
}
