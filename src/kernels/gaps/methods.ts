import type { Solver, StepOptions } from '../solvers/solver.js';
import { portion, type Steps } from '../steps.js';
import type { Fill } from './holdout.js';
import { interpolateLinearly, interpolateSpline } from './interpolate.js';
import { fillByMixture, refine, type GapModel } from './mixture-windows.js';
import { fillInWindows } from './sparse-windows.js';
import { namedWindowSolver, reweightedWindowSolver, type WindowSolver } from './window-solvers.js';

/** One way to fill gaps. */
export interface Method {
  /** For reports. */
  readonly name: string;
  readonly window?: number;
  readonly fill: Fill;
  /** In place of `fill` on the whole signal, for a method that first learns more from it. */
  readonly fillWhole?: Fill;
}

function atOnce(interpolate: (signal: Float64Array) => Float64Array): Fill {
  return function* (signal): Steps<Float64Array> {
    yield 0;
    return interpolate(signal);
  };
}

export const SPLINE: Method = { name: 'cubic spline', fill: atOnce(interpolateSpline) };
export const LINEAR: Method = { name: 'straight lines', fill: atOnce(interpolateLinearly) };

export function byMixture(model: GapModel): Method {
  const window = model.mixture[0].mean.length;
  return {
    name: `Gaussian mixture in windows of ${window}`,
    window,
    fill: (signal) => fillByMixture(model, signal),
    *fillWhole(signal) {
      const refined = yield* portion(refine(model, signal), 0, 0.7);
      return yield* portion(fillByMixture(refined, signal), 0.7, 1);
    },
  };
}

/** Sparse recovery in windows of a given length, in variants of which the first is tried first. */
export type SparseVariants = readonly ((window: number) => Method)[];

/** A strong penalty resists noise and is quick; a weak one finds faint tones. */
const LAMBDA_SHARES = [0.02, 0.002];

/** With four frequencies to a bin, no tone is far off the grid. */
const FINE_GRID = 4;
/** Solvers that pick many atoms at once would fill up with near-equal ones on the fine grid. */
const COARSE_GRID = 2;

function inWindows(name: string, solve: WindowSolver, oversampling = FINE_GRID): SparseVariants[0] {
  return (window) => ({
    name: `${name} in windows of ${window}`,
    window,
    fill: (signal) => fillInWindows(signal, window, solve, oversampling),
  });
}

export const REWEIGHTED_L1: SparseVariants = LAMBDA_SHARES.map((share) =>
  inWindows('reweighted L1', reweightedWindowSolver(share)),
);

/** A solver that the user chose, for a signal that was divided by `unit`. */
export function variantsOf(solver: Solver, options: StepOptions, unit: number): SparseVariants {
  const solve = namedWindowSolver(solver, options, LAMBDA_SHARES[0], unit);
  return [inWindows(solver.id, solve, solver.required === 'sparsity' ? COARSE_GRID : FINE_GRID)];
}
