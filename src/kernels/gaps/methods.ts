import type { Steps } from '../steps.js';
import type { Fill } from './holdout.js';
import { interpolateLinearly, interpolateSpline } from './interpolate.js';
import { fillInWindows, reweightedWindowSolver } from './sparse-windows.js';

/** One way to fill gaps. */
export interface Method {
  /** For reports. */
  readonly name: string;
  readonly window?: number;
  readonly fill: Fill;
}

function atOnce(interpolate: (signal: Float64Array) => Float64Array): Fill {
  return function* (signal): Steps<Float64Array> {
    yield 0;
    return interpolate(signal);
  };
}

export const SPLINE: Method = { name: 'cubic spline', fill: atOnce(interpolateSpline) };
export const LINEAR: Method = { name: 'straight lines', fill: atOnce(interpolateLinearly) };

/** Sparse recovery in windows of a given length, in variants of which the first is tried first. */
export type SparseVariants = readonly ((window: number) => Method)[];

/** A strong penalty resists noise and is quick; a weak one finds faint tones. */
export const REWEIGHTED_L1: SparseVariants = [0.02, 0.002].map((share) => (window) => ({
  name: `reweighted L1 in windows of ${window}`,
  window,
  fill: (signal) => fillInWindows(signal, window, reweightedWindowSolver(share)),
}));
