import type { Block } from '../../wasm/workspace.js';

/** The vectors of the whole problem, which the outer loop and a subproblem share. */
export interface Iterate {
  readonly x: Block;
  /** Aᵀr, where r = y − A·x. */
  readonly correlations: Block;
  /** lambda times the weight, for each group. */
  readonly thresholds: Block;
}

/** The lasso restricted to a working set of groups, outside of which x is zero. */
export interface Subproblem {
  readonly groups: readonly number[];
  /** How many groups to add at once, at the least. */
  readonly leastGrowth: number;
  /** Keeps the groups at these ascending positions of `groups`, and appends `added`. */
  select(keptPositions: readonly number[], added: readonly number[]): void;
  /** Refreshes all correlations from x and y, and returns ‖r‖². */
  correlate(y: Float64Array): number;
  /** A copy of r, right after `correlate`. */
  residual(): Float64Array;
  /** Improves x towards a duality gap of `targetGap` on the working set. Returns the iterations made. */
  improve(residualEnergy: number, targetGap: number, maxIterations: number): number;
}
