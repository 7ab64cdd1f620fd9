import { portion, type Steps } from '../../steps.js';
import { groupNorms, maxAbs } from '../../vector.js';
import { solveAfter, type Stage } from './stages.js';
import type { LassoSettings, WorkingSetSolver } from './working-set.js';

export interface Reweighting {
  /** The number of lasso problems to solve. */
  readonly rounds: number;
  /** ε as a share of the first solution's largest coefficient. */
  readonly epsilon: number;
}

/**
 * Reweighted L1 (Candès, Wakin and Boyd, 2008): after each solve the weights become ε/(|xⱼ| + ε),
 * so large coefficients are hardly shrunk. Each round lowers ½‖r‖² + lambda·ε·Σ log(1 + |xⱼ|/ε).
 */
export function* reweightedLasso(
  solver: WorkingSetSolver,
  y: Float64Array,
  settings: LassoSettings,
  { rounds, epsilon }: Reweighting,
): Steps<Stage> {
  const { groupSize } = solver.model;
  const first = yield* portion(solver.solve(y, settings), 0, 1 / rounds);
  const floor = epsilon * maxAbs(groupNorms(first.x, groupSize));

  let last = first;
  for (let round = 1; round < rounds && floor > 0 && last.reason !== 'max-iterations'; round++) {
    const weights = groupNorms(last.x, groupSize).map(
      (magnitude, j) => ((settings.weights?.[j] ?? 1) * floor) / (magnitude + floor),
    );
    const solving = solveAfter(last, solver, y, { ...settings, weights });
    last = yield* portion(solving, round / rounds, (round + 1) / rounds);
  }
  return last;
}
