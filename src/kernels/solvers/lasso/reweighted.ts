import { portion, type Steps } from '../../steps.js';
import { groupNorm, maxAbs } from '../../vector.js';
import type { Solution } from '../solution.js';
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
): Steps<Omit<Solution, 'warning'>> {
  const { groupSize } = solver.model;
  const first = yield* portion(solver.solve(y, settings), 0, 1 / rounds);
  const magnitudes = (x: Float64Array): Float64Array =>
    new Float64Array(x.length / groupSize).map((_, j) => groupNorm(x, j, groupSize));
  const floor = epsilon * maxAbs(magnitudes(first.x));
  const { history, lambdaMax } = first;
  let last = first;
  for (let round = 1; round < rounds && floor > 0 && last.reason !== 'max-iterations'; round++) {
    const weights = magnitudes(last.x).map(
      (magnitude, j) => ((settings.weights?.[j] ?? 1) * floor) / (magnitude + floor),
    );
    const done = last.iterations;
    const maxIterations = settings.maxIterations - done;
    const solving = solver.solve(y, { ...settings, weights, initial: last.x, maxIterations });
    const next = yield* portion(solving, round / rounds, (round + 1) / rounds);
    history.iterations.push(...next.history.iterations.map((count) => done + count));
    history.values.push(...next.history.values);
    last = { ...next, iterations: done + next.iterations, history, lambdaMax };
  }
  return last;
}
