export { adapt } from './api/adapt.js';
export { check, repair } from './api/check.js';
export { readFields, readMesh, split, writeMesh } from './api/files.js';
export { generate, outline } from './api/generate.js';
export { box, rectangle } from './api/grid.js';
export {
  boundaryLayerMetric,
  errorMetric,
  evaluate,
  gradeMetric,
  impliedMetric,
  interpolationError,
  intersectMetrics,
  recoverDerivatives,
} from './api/metric.js';
export { move } from './api/move.js';
export { optimize } from './api/optimize.js';
export { createRelocator, relocate } from './api/relocate.js';
export { remesh } from './api/remesh.js';
export { listCases, readRecipe, recipeCode, recipeSchema, run, suggestSteps } from './api/run.js';
export { simulate } from './api/simulate.js';
export { adaptSteady, solveSteady } from './api/steady.js';
export { transfer } from './api/transfer.js';
export { adaptTransient } from './api/transient.js';
export { type ErrorCode, MeshwrightError } from './errors.js';
export { configure, info } from './runtime/configure.js';
export type * from './types.js';
