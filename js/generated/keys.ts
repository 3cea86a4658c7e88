// `npm run generate` writes this file. Edit the Rust structs.

export const RemeshControls = ['gradation', 'tolerance', 'isotropic', 'geometry', 'maxCells'] as const;

export const GeometryOptions = ['ridgeAngle', 'shapes', 'toleranceOn'] as const;

export const LocalControls = ['keep', 'keepRegion', 'keepLayers', 'walls', 'sizeOn', 'sizeIn', 'sharpCorners'] as const;

export const LimitControls = ['minSize', 'maxSize', 'onlyBelow', 'insert', 'swap', 'move'] as const;

export const LevelSetControls = ['value', 'keep', 'minVolume', 'inside', 'outside', 'interface', 'regions'] as const;

export const PeriodicSides = ['tags', 'translation', 'angle', 'axis', 'centre'] as const;

export const GoalControls = [
  'vertices',
  'error',
  'norm',
  'minSize',
  'maxSize',
  'maxAspectRatio',
  'isotropic',
  'recovery',
  'boundaryLayer',
  'gradation',
] as const;

export const BoundaryLayer = ['tags', 'firstHeight', 'growth', 'thickness'] as const;

export const AdaptControls = ['passes', 'thresholds', 'tolerance', 'geometry', 'maxCells', 'sizeLimit'] as const;

export const ThresholdSchedule = ['refine', 'coarsen', 'split', 'collapse'] as const;

export const TransferControls = ['method', 'fields'] as const;

export const GenerateControls = ['size', 'sizes', 'interfaces', 'enclosure', 'repair'] as const;

export const RelocateControls = [
  'monitor',
  'iterations',
  'overRelaxation',
  'limiter',
  'minVolume',
  'slide',
  'fixed',
  'geometry',
  'measure',
] as const;

export const Monitor = ['value', 'gradient', 'hessian'] as const;

export const MonitorTerm = ['weight', 'saturation'] as const;

export const Motion = [
  'version',
  'endTime',
  'bodies',
  'slide',
  'trajectories',
  'frames',
  'cfl',
  'stiffening',
  'poisson',
  'elasticitySize',
  'swaps',
  'smoothing',
  'resize',
  'geometry',
] as const;

export const Body = [
  'tags',
  'centre',
  'translation',
  'rotation',
  'displacement',
  'finalDisplacement',
  'rigidLayers',
  'rigidDistance',
  'rigidRegions',
] as const;

export const OptimizeControls = [
  'order',
  'slide',
  'fixed',
  'cornerAngle',
  'tolerance',
  'geometry',
  'target',
  'gamma',
  'solver',
  'validity',
  'quadrature',
  'refinement',
  'iterations',
  'convergence',
] as const;

export const BoundOptions = ['method', 'tolerance', 'splits', 'perCell'] as const;

export const Flow = ['gas', 'initial', 'boundaries', 'cfl'] as const;

export const Gas = ['gamma'] as const;

export const FlowState = ['density', 'velocity', 'pressure'] as const;

export const Boundary = ['tags', 'type', 'density', 'velocity', 'pressure', 'temperature'] as const;

export const SimulateControls = [
  'gas',
  'initial',
  'boundaries',
  'startTime',
  'endTime',
  'frames',
  'cfl',
  'relocateEvery',
  'motion',
] as const;

export const TransientControls = [
  'field',
  'startTime',
  'endTime',
  'periods',
  'method',
  'samples',
  'iterations',
  'change',
  'tolerance',
  'geometry',
  'maxCells',
] as const;

export const SteadyLoopControls = [
  'flow',
  'field',
  'focus',
  'adaptations',
  'tolerance',
  'geometry',
  'maxCells',
] as const;

export const SteadyFlow = [
  'gas',
  'freeStream',
  'viscosity',
  'initial',
  'boundaries',
  'reference',
  'scheme',
  'residual',
  'forceDrift',
  'iterations',
  'cfl',
  'shockCapturing',
] as const;

export const FreeStream = ['mach', 'angle'] as const;

export const Viscosity = ['reynolds', 'prandtl', 'sutherland'] as const;

export const Reference = ['length', 'area', 'tags'] as const;
