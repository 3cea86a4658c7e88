import type { StepKind } from '../kind.js';
import { adaptStep } from './adapt.js';
import { boundsStep } from './bounds.js';
import { checkStep } from './check.js';
import { compareStep } from './compare.js';
import { generateStep } from './generate.js';
import { levelSetInTimeStep } from './level-set.js';
import { moveStep } from './move.js';
import { optimizeStep } from './optimize.js';
import { followStep, relocateStep } from './relocate.js';
import { remeshStep } from './remesh.js';
import { simulateStep } from './simulate.js';
import { adaptSteadyStep, solveSteadyStep } from './steady.js';
import { transientStep } from './transient.js';

// biome-ignore format: one a line
export const STEPS: StepKind[] = [
  checkStep,
  generateStep,
  adaptStep,
  relocateStep,
  followStep,
  remeshStep,
  levelSetInTimeStep,
  optimizeStep,
  boundsStep,
  moveStep,
  simulateStep,
  transientStep,
  solveSteadyStep,
  adaptSteadyStep,
  compareStep,
];
