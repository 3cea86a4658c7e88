import type { Place } from './generated/types.js';

export type { Place };

/** The kind of a {@link MeshwrightError}. Codes are stable; messages are for people. */
export type ErrorCode =
  | 'INVALID_OPTION'
  | 'INVALID_MESH'
  | 'TANGLED'
  | 'INVALID_METRIC'
  | 'INVALID_FIELD'
  | 'INVALID_FORMULA'
  | 'INVALID_FILE'
  | 'UNSUPPORTED'
  | 'TOO_LARGE'
  | 'CANCELLED'
  | 'OUT_OF_MEMORY'
  | 'LOAD_FAILED'
  | 'INTERNAL';

/** Why a job failed. The message names the cause, the place and the remedy. The next call works regardless. */
export class MeshwrightError extends Error {
  override readonly name = 'MeshwrightError';
  /** The kind of fault. */
  readonly code: ErrorCode;
  /** Where the fault lies. */
  readonly place: Place;

  constructor(code: ErrorCode, message: string, place: Place = {}, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
    this.place = place;
  }
}
