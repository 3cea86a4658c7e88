// Schemas that several kinds of step share.
import * as z from 'zod';
import * as schemas from '../generated/schemas.js';
import { option } from './kind.js';

export const positive = z.number().positive();
export const count = z.int().positive();
export const point = z.array(z.number()).min(2).max(3);
/** A formula, or the name of one of the mesh's fields. */
export const formula = z.string().min(1);

export const time = option(z.number().optional(), 'Time', 'The value of t in formulas.', 0);

export const periodic = option(
  z.array(schemas.PeriodicSides).optional(),
  'Periodic sides',
  'Pairs of sides that stay alike, facet for facet.',
);

const LevelSet = z.strictObject({
  field: option(formula, 'Formula or field', 'It is under the value inside.'),
  ...schemas.LevelSetControls.shape,
});

export const levelSet = option(
  z.union([formula, LevelSet, z.array(z.union([LevelSet, formula]))]).optional(),
  'Level set',
  'Makes an interface where a formula or a field is zero, with a new region inside.',
);
