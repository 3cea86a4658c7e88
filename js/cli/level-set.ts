// The flags that cut a mesh by level sets.
import { existsSync } from 'node:fs';
import { MeshwrightError } from '../errors.js';
import type { LevelSet, Mesh, Warning } from '../types.js';
import { type Flags, parseNumber, parseTag, UsageError, type Values } from './flags.js';
import { fieldNames } from './meshes.js';

export const LEVEL_SET_FLAGS = {
  'level-set': {
    type: 'strings',
    value: 'F|FIELD|FILE',
    help: 'Make an interface where a formula, a field or a solution file is zero. It may be given again.',
  },
  'level-value': { type: 'numbers', value: 'V,…', help: 'The value in place of zero: one, or one for each level set.' },
  'level-keep': { type: 'string', value: 'inside|outside', help: 'Keep one side only. Inside is under the value.' },
  'level-min-volume': { type: 'number', value: 'V', help: 'Give pieces with less volume to the other side.' },
  'level-tags': {
    type: 'numbers',
    value: 'IN,OUT[,FACET]',
    help: "The tags of one level set's two sides, and of its interface. By default the outside keeps its tags.",
  },
  'level-region': {
    type: 'strings',
    value: 'TAG[:IN:OUT]',
    help: 'Cut only this region, into parts with these tags. It may be given again.',
  },
} as const satisfies Flags;

function parseRegion(text: string) {
  const [region, ...tags] = text.split(':');
  if (!region || ![0, 2].includes(tags.length)) {
    throw new UsageError(`--level-region takes a region, or with the tags of its parts like 1:3:2, not "${text}".`);
  }
  const [inside, outside] = tags.map((tag) => parseNumber('--level-region', tag));
  return { region: parseTag(region), inside, outside };
}

/** A word that names no file is a formula, or a field of the mesh. */
async function fieldOf(word: string, mesh: Mesh, warn: (warning: Warning) => void): Promise<string> {
  const isFile = existsSync(word) || /\.(solb?|csv|dat|vt[ku]|msh|gf|txt)(\.gz)?$/i.test(word);
  const names = isFile ? await fieldNames(word, mesh, warn) : [word];
  if (names.length === 1) return names[0];
  const remedy = `Give it with --fields, and one of ${names.join(', ')} with --level-set`;
  throw new MeshwrightError('INVALID_FIELD', `${word} holds ${names.length} fields. ${remedy}.`);
}

/** The option `levelSet`. The fields of files are added to the mesh. */
export async function loadLevelSets(
  flags: Values<typeof LEVEL_SET_FLAGS>,
  mesh: Mesh,
  warn: (warning: Warning) => void,
): Promise<LevelSet[] | undefined> {
  const { 'level-set': words, 'level-value': values = [0], 'level-keep': keep, 'level-tags': tags } = flags;
  if (!words) {
    const stray = Object.keys(flags).find((name) => name in LEVEL_SET_FLAGS);
    if (stray) throw new UsageError(`--${stray} needs --level-set.`);
    return undefined;
  }
  if (keep !== undefined && keep !== 'inside' && keep !== 'outside') {
    throw new UsageError(`--level-keep takes inside or outside, not "${keep}".`);
  }
  if (values.length !== 1 && values.length !== words.length) {
    throw new UsageError('--level-value takes one number, or one for each --level-set.');
  }
  if (tags && (words.length > 1 || tags.length < 2 || tags.length > 3)) {
    throw new UsageError('--level-tags takes two or three tags, like 3,2,10, and a single --level-set.');
  }
  const [inside, outside, facets] = tags ?? [];
  const regions = flags['level-region']?.map(parseRegion);
  const common = { keep, minVolume: flags['level-min-volume'], inside, outside, interface: facets, regions } as const;
  const sets: LevelSet[] = [];
  for (const word of words) {
    sets.push({ ...common, field: await fieldOf(word, mesh, warn), value: values[sets.length % values.length] });
  }
  return sets;
}
