import type { Case } from '../../types.js';
import { ADAPTATION_CASES } from './adaptation.js';
import { CURVED_CASES } from './curved.js';
import { GENERATION_CASES } from './generation.js';
import { LEVEL_SET_CASES } from './level-sets.js';
import { MOTION_CASES } from './motion.js';
import { RELOCATION_CASES } from './relocation.js';
import { STEADY_CASES } from './steady.js';
import { UGAWG_CASES } from './ugawg.js';
import { UNSTEADY_CASES } from './unsteady.js';

// biome-ignore format: one a line
export const CASES = [
  ...ADAPTATION_CASES,
  ...UGAWG_CASES,
  ...GENERATION_CASES,
  ...LEVEL_SET_CASES,
  ...RELOCATION_CASES,
  ...CURVED_CASES,
  ...MOTION_CASES,
  ...UNSTEADY_CASES,
  ...STEADY_CASES,
] as Case[];
