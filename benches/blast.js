// The time that the transient loop saves on the 2D blast. A shared machine's speed drifts within the minutes that the
// uniform run takes, so the loop is repeated beside it, on another processor, for as long as it lasts. `--full` takes
// the paper's size. The errors are those of `unsteady`.
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { adaptTransient, configure, simulate } from 'meshwright';
import { BLAST_EDGE, BLAST_LOOP, recipeOf, startOf, timed, verdict } from './lib/flow.js';

const full = process.argv.includes('--full');
configure({ threads: 1 });
const recipe = await recipeOf('blast-report');
const edge = full ? BLAST_EDGE : recipe.parameters.size.value;
const stepOf = (label) => {
  const { type: _, ...options } = recipe.sweep.values['steps.0'][recipe.sweep.labels.indexOf(label)];
  return options;
};
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;

if (process.argv.includes('--uniform')) {
  const [mesh, times] = [await startOf({ ...recipe, mesh: { ...recipe.mesh, size: edge } }), []];
  for (let run = 0; run < (full ? 1 : 10); run++)
    times.push((await timed(() => simulate(mesh, stepOf('Uniform')))).seconds);
  console.log(mean(times));
} else {
  const options = { ...stepOf('Fixed point, lean'), ...(full && BLAST_LOOP), minSize: edge };
  const [mesh, times] = [await startOf(recipe), []];
  const uniform = promisify(execFile)(process.execPath, [...process.argv.slice(1), '--uniform']);
  do times.push((await timed(() => adaptTransient(mesh, options))).seconds);
  while (uniform.child.exitCode === null && uniform.child.signalCode === null);
  const [seconds, target] = [Number((await uniform).stdout), full ? 15 : 2];
  const gain = seconds / mean(times);
  console.log(`Uniform: ${seconds.toFixed(2)} s. The loop: ${times.map((time) => time.toFixed(2)).join(', ')} s`);
  console.log(`  ${gain.toFixed(1)} times less time; target ${target}: ${verdict(gain >= target)}`);
}
