// Unsteady flow: what relocation and the transient fixed-point loop gain, and at what cost.
import { check, configure, run, simulate } from 'meshwright';
import { BLAST_EDGE, BLAST_LOOP, recipeOf, startOf, timed, verdict } from './lib/flow.js';

const full = process.argv.includes('--full');
configure({ threads: 1 });

/** Runs a report recipe, prints its runs, and returns them from `first` on. */
async function compare(recipe, first = 1) {
  const { runs } = await run(recipe);
  const rows = runs.map(({ steps: [{ stats, seconds }, { stats: last }] }) => ({ ...stats, ...last, seconds }));
  rows.forEach(({ vertices, error, adaptations, seconds }, at) => {
    const parts = [
      `${vertices} vertices`,
      error && `L1 error ${error.toPrecision(3)}`,
      adaptations && `${adaptations} adaptations`,
    ];
    console.log(`  ${recipe.sweep.labels[at]}: ${[...parts, `${seconds.toFixed(2)} s`].filter(Boolean).join(', ')}`);
  });
  return rows.slice(first);
}

/** The times are judged by `blast`. */
function judge(labels, loops, uniform, classical) {
  loops.forEach(({ vertices, error }, at) => {
    const [fewer, share] = [uniform.vertices / vertices, error / classical.error];
    console.log(`  ${labels[at]}: ${fewer.toFixed(1)} times fewer vertices`);
    console.log(`    ${share.toFixed(2)} times the classical loop's error; target under 1: ${verdict(share < 1)}`);
  });
}

console.log('Forward step in 2D, to t = 2');
const step = await recipeOf('forward-step-report');
if (full) step.sweep.values.size[0] = step.parameters.size.choices[2] = 0.004;
const [fine, fixed, relocated] = await compare(step);
const cut = 1 - relocated.error / fixed.error;
console.log(`  relocation cuts the error by ${(100 * cut).toFixed(0)} %; target above 0: ${verdict(cut > 0)}`);
const share = fine.seconds / relocated.seconds;
console.log(`  in 1/${share.toFixed(1)} of the fine mesh's time; target 1/3.9: ${verdict(share >= 3.9)}`);

for (const [name, target] of [
  ['forward-step-3d', 1.4],
  ['shock-sphere', 2.3],
]) {
  const recipe = await recipeOf(name);
  const mesh = await startOf(recipe, { size: recipe.parameters.size.choices[full ? 1 : 0] });
  const { type, relocate, ...options } = recipe.steps[0];
  const still = await timed(() => simulate(mesh, options));
  const moving = await timed(() =>
    simulate(mesh, { ...options, relocate: typeof relocate === 'object' ? relocate : true }),
  );
  const [ratio, sound] = [moving.seconds / still.seconds, moving.stats.reached && (await check(moving.mesh)).valid];
  console.log(`${name}, ${moving.stats.vertices} vertices: runs to its end with a valid mesh: ${verdict(sound)}`);
  console.log(`  in ${ratio.toFixed(2)} times the fixed mesh's time; target ${target}: ${verdict(ratio <= target)}`);
}

const blast = await recipeOf('blast-report');
console.log(`Blast in 2D, shortest edge ${blast.parameters.size.value}, against a uniform mesh of half that`);
const [uniform, classical, ...loops] = await compare(blast);
judge(blast.sweep.labels.slice(3), loops, uniform, classical);

if (full) {
  // As in the paper, the uniform run is itself the reference.
  const [solve] = blast.sweep.values['steps.0'];
  const loop = { ...blast.steps[0], ...BLAST_LOOP, error: undefined, minSize: BLAST_EDGE };
  const runs = {
    Uniform: [BLAST_EDGE, solve],
    'Uniform, twice as coarse': [2 * BLAST_EDGE, solve],
    Classical: [4, { ...loop, method: 'classical', periods: 25, samples: 1 }],
    'Fixed point': [4, loop],
    'Fixed point, anisotropic': [4, { ...loop, isotropic: false }],
  };
  const column = (at) => Object.values(runs).map((entry) => entry[at]);
  const sweep = { labels: Object.keys(runs), values: { 'mesh.size': column(0), 'steps.0': column(1) } };
  console.log(`Blast in 2D, shortest edge ${BLAST_EDGE}`);
  const [reference, , lagging, ...adapted] = await compare(JSON.parse(JSON.stringify({ ...blast, sweep })), 0);
  judge(sweep.labels.slice(3), adapted, reference, lagging);
}
