import { relocate } from '../../api/relocate.js';
import { MeshwrightError } from '../../errors.js';
import * as plain from '../../generated/flags.js';
import type { Mesh, Monitor, MonitorTerm, RelocateStats, Warning } from '../../types.js';
import { describeBoundary } from '../boundary.js';
import { defineCommand } from '../command.js';
import { type Flags, UsageError, type Values } from '../flags.js';
import { fieldNames, INPUT_FLAGS, loadMesh, meshSaver, OUTPUT_FLAGS } from '../meshes.js';
import { PERIODIC_FLAG } from '../periodic.js';

const FLAGS = {
  expr: { type: 'string', value: 'F', help: 'A formula in x, y, z and t to move towards.' },
  field: { type: 'string', value: 'FILE|NAME', help: "A solution file, or one of the mesh's fields." },
  time: { type: 'number', value: 'T', option: 'time', help: 'The value of t. The default is 0.' },
  value: { type: 'numbers', value: 'TAU,GAMMA', help: "The weight and saturation of the monitor's value term." },
  gradient: { type: 'numbers', value: 'ALPHA,GAMMA', help: 'Those of its gradient term.' },
  hessian: { type: 'numbers', value: 'BETA,GAMMA', help: 'Those of its Hessian term. With no term, all is automatic.' },
  ...plain.RelocateControls,
  ...PERIODIC_FLAG,
  'no-limiter': {
    ...plain.RelocateControls['no-limiter'],
    help: 'Let cells fold. If any does, the mesh is written and the exit code is 1.',
  },
} as const satisfies Flags;

function monitorOf(flags: Values<typeof FLAGS>): Monitor | undefined {
  const term = (name: keyof Monitor): MonitorTerm | undefined => {
    const numbers = flags[name];
    if (numbers && numbers.length > 2) throw new UsageError(`--${name} takes two numbers, as in --${name} 500,0.1.`);
    return numbers && { weight: numbers[0], saturation: numbers[1] };
  };
  const monitor = { value: term('value'), gradient: term('gradient'), hessian: term('hessian') };
  return Object.values(monitor).some(Boolean) ? monitor : undefined;
}

async function onlyField(word: string, mesh: Mesh, warn: (warning: Warning) => void): Promise<string> {
  const names = await fieldNames(word, mesh, warn);
  if (names.length === 1) return names[0];
  const remedy = `Give it with --fields, and one of ${names.join(', ')} with --field`;
  throw new MeshwrightError('INVALID_FIELD', `${word} holds ${names.length} fields. ${remedy}.`);
}

function summary(
  { vertices, iterations, displacement, quality, error, boundary }: RelocateStats,
  files: string[],
): string {
  const brief = (value: number) => value.toExponential(2);
  return [
    `${vertices} vertices moved by up to ${brief(displacement)} in ${iterations} iterations.`,
    `Quality: ${quality.mean.toFixed(3)} on average, ${quality.min.toFixed(3)} at least.`,
    error && `${error.estimated ? 'Estimated ' : ''}L2 error: ${brief(error.after)}, from ${brief(error.before)}.`,
    describeBoundary(boundary),
    `Wrote ${files.join(', ')}.`,
  ]
    .filter(Boolean)
    .join('\n');
}

export default defineCommand({
  name: 'relocate',
  summary: 'Move the vertices towards a formula or a solution, and keep the connectivity.',
  usage:
    'IN (--expr F | --field FILE|NAME) [--iterations K] [--value TAU,GAMMA] [--gradient ALPHA,GAMMA] ' +
    '[--hessian BETA,GAMMA] -o OUT',
  operands: ['IN'],
  flags: { ...FLAGS, ...OUTPUT_FLAGS, ...INPUT_FLAGS },
  async run(context) {
    const { flags, operands, onProgress, warn } = context;
    const { expr } = flags;
    const word = expr ?? flags.field;
    if (word === undefined) throw new UsageError('--expr F or --field FILE|NAME is missing.');
    if (expr !== undefined && flags.field !== undefined) throw new UsageError('--expr and --field exclude each other.');
    const options = { ...context.options, monitor: monitorOf(flags), onProgress };
    const save = meshSaver(flags.output, context);
    const mesh = await loadMesh(operands[0], context);
    const result = await relocate(mesh, { ...options, field: expr ?? (await onlyField(word, mesh, context.warn)) });
    result.warnings.forEach(warn);
    const files = await save(result.mesh);
    return { stats: { ...result.stats, files }, text: summary(result.stats, files), failed: !result.stats.valid };
  },
});
