import type { RelocateControls, RelocateStats, RelocationStepStats, Warning } from '../generated/types.js';
import type { FieldSource, JobOptions, JobResult, Step } from './job.js';
import type { PeriodicOptions } from './options.js';

/** The options of `relocate`. */
export interface RelocateOptions extends RelocateControls, PeriodicOptions, JobOptions {
  /** The scalar field to move towards. */
  field: FieldSource;
  /** The value of `t` in a formula. The default is 0. */
  time?: number;
  /** Called with the input as step 0, then as the vertices move. The job waits for a promise that it returns. */
  onStep?: (step: Step<RelocateStats>) => unknown;
  /** The least number of iterations between two calls of `onStep`. The default is 1. */
  every?: number;
}

/** The options of `createRelocator`. */
export interface RelocatorOptions extends RelocateControls, PeriodicOptions, JobOptions {
  /** The time at the start. The default is 0. */
  time?: number;
}

/** The options of a relocator's `step`. */
export interface RelocationStepOptions extends JobOptions {
  /** The scalar field to move towards. A name is that of one of the reference mesh's fields. */
  field: FieldSource;
  /** The time at the end of the step, and the value of `t` in a formula. By default, time stands still. */
  time?: number;
  /** Where a list of values lies: at the vertices as the last step left them (the default), or on the reference mesh. */
  valuesOn?: 'current' | 'reference';
}

/** What a relocator's `step` resolves to. */
export interface RelocationStep {
  /** The time reached. */
  time: number;
  /** `dimension` coordinates for each vertex. */
  positions: Float64Array;
  /** The change of `positions` over the length of the step. It is missing if no time has passed. */
  velocities?: Float64Array;
  /** What the step did. */
  stats: RelocationStepStats;
}

/** Follows a changing field with one mesh. Each step starts where the last one ended. */
export interface Relocator {
  /** What was repaired in the input. */
  readonly warnings: Warning[];
  /** Moves the vertices. After an error in the options or the field's values, they are where they were. */
  step(options: RelocationStepOptions): Promise<RelocationStep>;
  /** The mesh as it is now, with the reference mesh's fields interpolated to it. */
  result(): Promise<JobResult<RelocateStats>>;
  /** Frees the memory now. Otherwise the garbage collector does. */
  close(): void;
}
