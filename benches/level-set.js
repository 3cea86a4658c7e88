// Our CLI on two threads against native Mmg, on the same grid with the same level set at its vertices. Whole processes are
// timed, files included. Ours also runs from a coarse grid with the formula itself. `--full` makes about 500,000
// tetrahedra, and `--size=H` any other number.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { box, evaluate, writeMesh } from 'meshwright';
import { cli, mmg, scratch } from '../tests/js/helpers/index.js';
import { survey } from '../tests/js/helpers/simplices.js';
import { load } from './lib/ugawg.js';

const CASES = [
  { name: 'sphere', formula: 'hypot(x - 0.5, y - 0.5, z - 0.5) - 0.375', inside: (4 / 3) * Math.PI * 0.375 ** 3 },
  {
    name: 'gyroid',
    formula: 'u = 2*pi*x; v = 2*pi*y; w = 2*pi*z; sin(u)*cos(v) + sin(v)*cos(w) + sin(w)*cos(u)',
    inside: 0.5,
  },
];

const given = process.argv.find((word) => word.startsWith('--size='))?.slice(7);
const size = given ?? (process.argv.includes('--full') ? '0.0265' : '0.06');
const folder = scratch();
const [fine, coarse, values, output] = ['fine.mesh', 'coarse.mesh', 'level.sol', 'out.mesh'].map((name) =>
  join(folder, name),
);
const grid = box({ divisions: Math.round(1 / size) });
writeFileSync(fine, await writeMesh({ ...grid, tagNames: [] }, 'medit'));
writeFileSync(coarse, await writeMesh({ ...box({ divisions: 8 }), tagNames: [] }, 'medit'));
const program = await mmg('mmg3d_O3');

async function time(name, inside, tool) {
  const start = performance.now();
  const { status, stderr } = tool();
  const seconds = (performance.now() - start) / 1000;
  assert.equal(status, 0, String(stderr));
  const mesh = await load(output);
  const { least, regions } = survey(mesh);
  const fit = `least quality ${least.toFixed(3)}, volume off by ${(100 * (regions[3] / inside - 1)).toFixed(2)} %`;
  console.log(`  ${name.padEnd(21)}${seconds.toFixed(2).padStart(6)} s  ${mesh.cellTags.length} cells, ${fit}`);
  return { seconds, least };
}

for (const { name, formula, inside } of CASES) {
  console.log(`${name}, size ${size}`);
  const fields = [{ name: 'level', values: await evaluate(grid, { field: formula }) }];
  writeFileSync(values, await writeMesh({ ...grid, fields }, 'sol'));
  const theirs = await time('Mmg', inside, () =>
    spawnSync(program, ['-in', fine, '-sol', values, '-ls', '-hsiz', size, '-out', output]),
  );
  const common = ['--size', size, '--level-tags', '3,2,10', '--threads', '2', '-o', output];
  for (const [label, input, level] of [
    ['Meshwright, values', fine, values],
    ['Meshwright, formula', coarse, formula],
  ]) {
    const ours = await time(label, inside, () => cli(['remesh', input, '--level-set', level, ...common]));
    const [speed, verdict] = [theirs.seconds / ours.seconds, (holds) => (holds ? 'met' : 'MISSED')];
    const targets = `5 times: ${verdict(speed >= 5)}; a higher least quality: ${verdict(ours.least > theirs.least)}`;
    console.log(`    ${speed.toFixed(1)} times as fast. Targets: ${targets}`);
  }
}
