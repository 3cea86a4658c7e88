// Our CLI on two threads against native Mmg. Each round samples the metric at the tool's latest vertices and runs the
// tool once; its whole processes are timed, files included. `--full` runs every case, and `--case=N` only one.
// `--onera` runs only the ONERA M6 wing, on which Mmg takes two minutes, and `--hxt` only the match with Gmsh's HXT.
// `--native` adds our native program to the cases.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { cli, mmg, python, scratch, shared } from '../tests/js/helpers/index.js';
import { buildNative } from './lib/native.js';
import { load, measure, writeMetric, writeStart } from './lib/ugawg.js';

const CASES = [
  { domain: 'cube', metric: 'linear', unit: 0.99, least: 0.6, speed: 10 },
  { domain: 'cube-cylinder', metric: 'linear', unit: 0.96, least: 0.35 },
  { domain: 'cube-cylinder', metric: 'polar-1', unit: 0.85, least: 0.1 },
  { domain: 'cube-cylinder', metric: 'polar-2', unit: 0.94, least: 0.3, speed: 10 },
  { domain: 'square', metric: 'linear', scale: 10, unit: 0.99, least: 0.65, speed: 15 },
  { domain: 'cube', metric: 'iso', scale: 4, rounds: 1, speed: 15 },
];

const folder = scratch();

async function race({ domain, metric, scale = 1, rounds = 6 }, tool) {
  const path = (name) => join(folder, name);
  await writeStart(domain, path('0.mesh'));
  let seconds = 0;
  for (let round = 0; round < rounds; round++) {
    const [input, output] = [round, round + 1].map((number) => path(`${number}.mesh`));
    await writeMetric(await load(input), metric, scale, path('metric.sol'));
    const start = performance.now();
    const { status, stderr } = tool(input, path('metric.sol'), output);
    seconds += (performance.now() - start) / 1000;
    assert.equal(status, 0, String(stderr));
  }
  return { seconds, ...measure(await load(path(`${rounds}.mesh`)), metric, scale) };
}

function show(name, { cells, unit, least, mean, offWall, seconds }) {
  const wall = offWall > 0 ? `, wall within ${offWall.toExponential(0)}` : '';
  const fit = `${(100 * unit).toFixed(1)} % unit, quality ${least.toFixed(3)} least and ${mean.toFixed(3)} mean`;
  console.log(`  ${name.padEnd(11)}${seconds.toFixed(2).padStart(6)} s  ${cells} cells, ${fit}${wall}`);
}

const only = process.argv.find((word) => word.startsWith('--case='))?.slice(7);
const [isFull, isOnera, isHxt] = ['--full', '--onera', '--hxt'].map((flag) => process.argv.includes(flag));
const native = process.argv.includes('--native') && buildNative();
const remeshing = (input, metric, output) => ['remesh', input, '--metric', metric, '--gradation', 'off', '-o', output];
for (const entry of only ? [CASES[only]] : CASES.slice(0, isFull ? undefined : isOnera || isHxt ? 0 : 1)) {
  console.log(`${entry.domain}, ${entry.metric}, scale ${entry.scale ?? 1}`);
  const program = await mmg(entry.domain === 'square' ? 'mmg2d_O3' : 'mmg3d_O3');
  const theirs = await race(entry, (input, metric, output) =>
    spawnSync(program, ['-in', input, '-sol', metric, '-out', output, '-hgrad', '-1']),
  );
  const ours = await race(entry, (...files) => cli([...remeshing(...files), '--threads', '2']));
  show('Mmg', theirs);
  show('Meshwright', ours);
  if (native) show('Natively', await race(entry, (...files) => native(remeshing(...files))));
  const found = { ...ours, speed: theirs.seconds / ours.seconds };
  const verdict = (key) => `${key} at least ${entry[key]}: ${found[key] >= entry[key] ? 'met' : 'MISSED'}`;
  const verdicts = ['unit', 'least', 'speed'].filter((key) => key in entry).map(verdict);
  console.log(`  ${found.speed.toFixed(1)} times as fast. Targets: ${verdicts.join('; ')}`);
}

/** The seconds that a process takes, and what it prints. */
function timed(work) {
  const start = performance.now();
  const { status, stdout, stderr } = work();
  assert.equal(status, 0, String(stderr));
  return [(performance.now() - start) / 1000, String(stdout)];
}

const wing = join(shared, 'data/ugawg/onera-m6.meshb');
if ((isFull || isOnera) && existsSync(wing)) {
  const [metric, output, program] = [
    wing.replace('.meshb', '-metric.solb'),
    join(folder, 'wing.meshb'),
    await mmg('mmg3d_O3'),
  ];
  const [theirs] = timed(() => spawnSync(program, ['-in', wing, '-sol', metric, '-out', output, '-hgrad', '-1']));
  const [ours, text] = timed(() => cli([...remeshing(wing, metric, output), '--threads', '2']));
  console.log(
    `ONERA M6: Mmg ${theirs.toFixed(1)} s, Meshwright ${ours.toFixed(1)} s, ${(theirs / ours).toFixed(1)} times as fast\n${text}`,
  );
}

const HXT = `
import gmsh, time
gmsh.initialize()
for key, value in {"General.Terminal": 0, "General.NumThreads": 2, "Mesh.Algorithm3D": 10, "Mesh.MeshSizeMin": 0.0152, "Mesh.MeshSizeMax": 0.0152}.items():
    gmsh.option.setNumber(key, value)
gmsh.model.occ.addBox(0, 0, 0, 1, 1, 1)
gmsh.model.occ.synchronize()
start = time.perf_counter()
gmsh.model.mesh.generate(3)
seconds = time.perf_counter() - start
print(len(gmsh.model.mesh.getElementsByType(4)[0]), seconds)`;

if (isFull || isHxt) {
  const [cells, seconds] = (await python(HXT)).split(' ').map(Number);
  const [start, output] = [join(folder, 'cube.mesh'), join(folder, 'cube.meshb')];
  await writeStart('cube', start);
  const [ours, text] = timed(() =>
    cli(['remesh', start, '--size', '0.0201', '--threads', '2', '--json', '-o', output]),
  );
  const own = JSON.parse(text).cells;
  console.log(
    `Uniform cube: HXT ${cells} cells in ${seconds.toFixed(1)} s without files, Meshwright ${own} in ${ours.toFixed(1)} s`,
  );
  console.log(`  ${((own / ours / cells) * seconds).toFixed(2)} times its cells a second`);
}
