// The options that exist only in JavaScript, round the plain ones that are generated from the crate.
import type {
  AdaptControls,
  AdaptStepStats,
  BoundOptions,
  GenerateControls,
  LimitControls,
  LocalControls,
  Measure,
  OptimizeControls,
  OptimizeStats,
  RemeshControls,
  TransferControls,
} from '../generated/types.js';
import type { CancelOptions, FieldSource, JobOptions, Step } from './job.js';
import type { ErrorGoal, FormulaOptions } from './metric.js';

/** The options of `remesh`. With neither `size` nor `metric`, the mesh's own field `metric` is used. */
export interface RemeshOptions extends RemeshControls, LocalControls, LimitControls, FormulaOptions, JobOptions {
  /** The edge length wanted: one number, or a length at each point. Formulas and functions follow the new meshes. */
  size?: number | FieldSource;
  /** A tensor with eigenvalues 1/h² at each point (xx, xy, yy, then xz, yz, zz), or a formula for each component. */
  metric?: FieldSource | readonly string[];
  /** Whether to improve the cells at their present sizes, in place of a `size` or `metric`. */
  improve?: boolean;
}

/** The options of `adapt`. */
export interface AdaptOptions extends ErrorGoal, AdaptControls, LocalControls, JobOptions {
  /** Called with the input mesh as step 0, then after each pass. The loop waits for a promise that it returns. */
  onStep?: (step: Step<AdaptStepStats>) => unknown;
}

/** The options of `transfer`. */
export interface TransferOptions extends TransferControls, CancelOptions {}

/** The x and y of a point in the plane. */
export type PlanePoint = readonly number[];

/** The options of `generate`. */
export interface GenerateOptions extends GenerateControls, RemeshControls, JobOptions {}

/** The options of `optimize`. Give at most one of `field`, `size` and `metric`. */
export interface OptimizeOptions extends OptimizeControls, JobOptions, FormulaOptions {
  /** A scalar solution. Nodes are drawn to where it bends. */
  field?: FieldSource;
  /** The edge length wanted at each point. Only ratios count, since the number of cells stays. */
  size?: FieldSource;
  /** A tensor with eigenvalues 1/h² at each point, or a formula for each component. Only ratios count. */
  metric?: FieldSource | readonly string[];
  /** A measure, or weights for several. The default is `mu2` or `mu301`, with as much `mu77` if the target has a size. */
  measure?: Measure | Partial<Record<Measure, number>>;
  /** Called with the start and after each step; the job waits for it. Until the mesh is untangled, it is not valid. */
  onStep?: (step: Step<OptimizeStats>) => void | Promise<void>;
}

/** The options of `check`. */
export interface CheckOptions extends CancelOptions {
  /** How tightly determinants are bounded. */
  bounds?: BoundOptions;
}
