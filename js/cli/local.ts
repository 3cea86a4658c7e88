// The flags that name parts of a mesh: what to keep, and sizes and tolerances by tag.
import * as plain from '../generated/flags.js';
import { parseNumber, parseTag, UsageError } from './flags.js';

/** A flag that gives a length to a tag, under this key of its option's items. */
function lengthByTag(flag: string, option: string, key: string, help: string) {
  const parse = (text: string) => {
    const [, tag, length] = /^(.+):([^:]+)$/s.exec(text) ?? [];
    if (!length) throw new UsageError(`--${flag} takes a tag and a length, like 2:0.01, not "${text}".`);
    return { tag: parseTag(tag), [key]: parseNumber(`--${flag}`, length) };
  };
  const convert = (texts: string[]) => texts.map(parse);
  return { type: 'strings', value: 'TAG:H', option, convert, help: `${help} It may be given again.` } as const;
}

export const TOLERANCE_FLAG = {
  'tolerance-on': lengthByTag(
    'tolerance-on',
    'geometry.toleranceOn',
    'tolerance',
    'The tolerance on the facets with a tag.',
  ),
};

export const LOCAL_FLAGS = {
  ...plain.LocalControls,
  'size-on': lengthByTag('size-on', 'sizeOn', 'size', 'The largest size on the facets with a tag.'),
  'size-in': lengthByTag('size-in', 'sizeIn', 'size', 'The largest size in a region.'),
};
