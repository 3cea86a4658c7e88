// Reads a command line. Node's `parseArgs` refuses values that start with a dash, as formulas and numbers may.
import { MeshwrightError } from '../errors.js';
import { nearest } from '../input/options.js';

export interface Flag {
  /** `numbers` and `tags` are separated by commas; `strings` come from giving the flag several times. */
  type: 'switch' | 'string' | 'strings' | 'number' | 'numbers' | 'tags';
  /** What the help calls the value, such as `FILE`. */
  value?: string;
  /** One letter. */
  short?: string;
  required?: boolean;
  help: string;
  /** The option that it sets in {@link optionsOf}, such as `geometry.ridgeAngle`. */
  option?: string;
  /** For a number, a word that may stand in its place. */
  word?: string;
  /** For a switch, whether it turns its option off. */
  negates?: boolean;
  /** Turns the flag's value into the option's. */
  convert?: (value: never) => unknown;
}

export type Flags = Record<string, Flag>;

interface Types {
  switch: boolean;
  string: string;
  strings: string[];
  number: number;
  numbers: number[];
  tags: (number | string)[];
}

export type Values<Known extends Flags> = {
  [Name in keyof Known]: Types[Known[Name]['type']] | (Known[Name]['required'] extends true ? never : undefined);
};

/** A mistake in the command line. It is shown with the command's usage, and the exit code is 2. */
export class UsageError extends MeshwrightError {
  constructor(message: string) {
    super('INVALID_OPTION', message);
  }
}

/** `flag` is named in the message if the text is no number. */
export function parseNumber(flag: string, text: string): number {
  const number = /^inf(inity)?$/i.test(text) ? Number.POSITIVE_INFINITY : Number(text);
  if (text.trim() !== '' && !Number.isNaN(number)) return number;
  throw new UsageError(`${flag} takes a number such as 0.05, not "${text}".`);
}

/** A tag by number or by name. */
export const parseTag = (text: string) => (/^-?\d+$/.test(text) ? Number(text) : text);

function findFlag(word: string, known: Flags): string {
  const names = Object.keys(known);
  const name = names.find((name) => word === `--${name}` || word === `-${known[name].short ?? '-'}`);
  if (name) return name;
  const guess = nearest(word.replace(/^-+/, ''), names);
  throw new UsageError(`There is no flag ${word}. ${guess ? `Did you mean --${guess}?` : 'See --help.'}`);
}

export function parse<Known extends Flags>(words: string[], operandNames: readonly string[], known: Known) {
  const operands: string[] = [];
  const values: Record<string, Types[keyof Types]> = {};
  const rest = [...words];
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    if (word === '--') operands.push(...rest.splice(0));
    else if (!word.startsWith('-')) operands.push(word);
    else {
      const [head, ...attached] = word.split('=');
      const name = findFlag(head, known);
      const { type, value, word: alternative } = known[name];
      if (name in values && type !== 'strings') throw new UsageError(`--${name} is given twice.`);
      if (type === 'switch') {
        if (attached.length > 0) throw new UsageError(`--${name} takes no value.`);
        values[name] = true;
        continue;
      }
      const text = attached.length > 0 ? attached.join('=') : rest[0]?.startsWith('--') ? undefined : rest.shift();
      if (text === undefined) throw new UsageError(`${head} needs a value: ${head} ${value}.`);
      if (type === 'string' || text === alternative) values[name] = text;
      else if (type === 'tags') values[name] = text.split(',').map(parseTag);
      else if (type === 'strings') values[name] = [...((values[name] as string[]) ?? []), text];
      else if (type === 'number') values[name] = parseNumber(head, text);
      else values[name] = text.split(',').map((part) => parseNumber(head, part));
    }
  }
  const missing = operandNames[operands.length];
  if (missing && !missing.startsWith('[')) throw new UsageError(`${missing} is missing.`);
  if (operands.length > operandNames.length)
    throw new UsageError(`"${operands[operandNames.length]}" is one argument too many.`);
  for (const [name, { required, short, value }] of Object.entries(known)) {
    if (required && !(name in values))
      throw new UsageError(`${short ? `-${short}` : `--${name}`} ${value} is missing.`);
  }
  return { operands, values: values as Values<Known> };
}

/** The options that the given flags set. The job checks their values. */
export function optionsOf(known: Flags, values: Record<string, unknown>): object {
  type Nest = { [key: string]: Nest };
  const options: Nest = {};
  for (const [name, { option, negates, convert }] of Object.entries(known)) {
    if (option === undefined || values[name] === undefined) continue;
    const path = option.split('.');
    const [last] = path.splice(-1);
    const parent = path.reduce((nest, key) => Object.assign(nest, { [key]: nest[key] ?? {} })[key], options);
    Object.assign(parent, { [last]: convert ? convert(values[name] as never) : !negates && values[name] });
  }
  return options;
}
