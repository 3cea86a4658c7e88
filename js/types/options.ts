// The options that exist only in JavaScript, round the plain ones that are generated from the crate.
import type {
  AdaptControls,
  AdaptStepStats,
  BoundOptions,
  GenerateControls,
  LevelSetControls,
  LimitControls,
  LocalControls,
  Measure,
  OptimizeControls,
  OptimizeStats,
  PeriodicSides,
  RemeshControls,
  TransferControls,
} from '../generated/types.js';
import type { CancelOptions, FieldSource, JobOptions, Step } from './job.js';
import type { ErrorGoal, FormulaOptions } from './metric.js';

/** The option of the jobs that keep periodic sides alike. */
export interface PeriodicOptions {
  /** Sides that are to match, besides those that the mesh pairs already. An empty list frees those. */
  periodic?: readonly PeriodicSides[];
}

/** A scalar field, and what to make of the places where it has a value. */
export interface LevelSet extends LevelSetControls {
  /** The field. It is under the value inside. */
  field: FieldSource;
}

/** The option of the jobs that cut a mesh by level sets. */
export interface LevelSetOptions {
  /** Makes an interface where a field is zero, with a new region inside. Several are cut in their order. */
  levelSet?: FieldSource | LevelSet | readonly (FieldSource | LevelSet)[];
}

/** The options of `remesh`. With neither `size` nor `metric`, the mesh's own field `metric` is used. */
export interface RemeshOptions
  extends RemeshControls,
    LocalControls,
    LimitControls,
    LevelSetOptions,
    PeriodicOptions,
    FormulaOptions,
    JobOptions {
  /** The edge length wanted: one number, or a length at each point. Formulas and functions follow the new meshes. */
  size?: number | FieldSource;
  /** A tensor with eigenvalues 1/h² at each point (xx, xy, yy, then xz, yz, zz), or a formula for each component. */
  metric?: FieldSource | readonly string[];
  /** Whether to improve the cells at their present sizes, in place of a `size` or `metric`. */
  improve?: boolean;
}

/** The options of `adapt`. */
export interface AdaptOptions
  extends ErrorGoal,
    AdaptControls,
    LocalControls,
    LevelSetOptions,
    PeriodicOptions,
    JobOptions {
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
