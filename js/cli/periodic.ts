// The flag that pairs periodic sides.
import type { PeriodicSides } from '../types.js';
import { parseNumber, parseTag, UsageError } from './flags.js';

function parseSides(text: string): PeriodicSides {
  const [first, second, motion, ...rest] = text.split(':');
  if (!first || !second || rest.length > 0) {
    throw new UsageError(`--periodic takes two tags or names, like 1:2 or inlet:outlet, not "${text}".`);
  }
  const tags = [first, second].map(parseTag);
  const numbers = motion?.split(',').map((part) => parseNumber('--periodic', part));
  if (!numbers) return { tags };
  return numbers.length === 1 ? { tags, angle: numbers[0] } : { tags, translation: numbers };
}

export const PERIODIC_FLAG = {
  periodic: {
    type: 'strings',
    value: 'A:B[:MOTION]',
    option: 'periodic',
    convert: (texts: string[]) => (texts.join() === 'off' ? [] : texts.map(parseSides)),
    help:
      'Keep the sides with these tags or names alike. It may be given again. The motion is found, unless it follows as ' +
      "X,Y[,Z] or as degrees about z. The word off frees a Gmsh file's own pairs.",
  },
} as const;
