import { groupNorm } from '../../vector.js';
import { stepsWithWorkspace } from '../../wasm/workspace.js';
import { Products } from '../products.js';
import type { Solution } from '../solution.js';
import { defineSolver } from '../solver.js';
import { solveEach, squaredError } from '../trace.js';
import { checkFit, prepareFeasibleSets } from './feasible-set.js';
import { solveInBatches } from './sl0-batch.js';

/** Beyond this, e^(−t) is too small to change a float64. */
const NEGLIGIBLE_EXPONENT = 40;
/** A larger matrix would keep the kernel from reporting progress for too long. */
const MOST_BATCHED = 2 ** 20;

/**
 * Smoothed L0 (Mohimani, Babaie-Zadeh and Jutten, 2009). From x = A⁺y and σ = 2·max|x|, it repeats
 * x ← x − μ·x·exp(−|x|²/σ²) and the projection onto A·x = y, while σ shrinks.
 */
export const SL0 = defineSolver({
  id: 'sl0',
  objective: 'Σ (1 − exp(−|xᵢ|²/σ²)) subject to A·x = y, a smooth count of the non-zeros',
  measure: 'σ over its first value',
  options: ['sigmaMin', 'sigmaFactor', 'stepSize', 'innerSteps'],
  defaults: { tolerance: 1e-6, maxIterations: 10_000 },
  solve: (model, observed, settings) =>
    stepsWithWorkspace(function* (workspace) {
      const { groupSize } = model;
      const groups = model.operator.columns / groupSize;
      const { sigmaMin, sigmaFactor = 0.5, stepSize = 2, innerSteps = 3 } = settings;
      const products = new Products(workspace, model, settings.matrixFree);
      const counts: number[] = [];
      const relative = { ...settings, tolerance: sigmaMin === undefined ? settings.tolerance : 0 };

      const { matrix } = products;
      const schedule = { ...relative, sigmaMin: sigmaMin ?? 0, sigmaFactor, stepSize, innerSteps };
      const isBatch =
        matrix && groupSize === 1 && observed.length > 1 && matrix.data.length <= MOST_BATCHED;
      const quick = isBatch ? yield* solveInBatches(workspace, matrix, observed, schedule) : [];
      const rest = observed.filter((_, i) => !quick[i]);
      if (rest.length === 0) return quick as Solution[];

      const setOf = prepareFeasibleSets(workspace, products);
      const solutions = yield* solveEach(rest, relative, squaredError, function* (y, trace, scale) {
        const feasible = setOf(y);
        const x = feasible.shortest;
        let first = 0;
        for (let j = 0; j < groups; j++) first = Math.max(first, 2 * groupNorm(x, j, groupSize));
        const last = (sigmaMin ?? 0) / scale;
        let sigma = first;
        let reason = trace.record(first > last ? 1 : 0, 0);
        while (reason === undefined) {
          for (let step = 0; step < innerSteps; step++) {
            shrink(x, groupSize, sigma, stepSize);
            feasible.project(x);
          }
          sigma *= sigmaFactor;
          reason = trace.record(sigma / first);
          if (sigma <= last) reason = 'converged';
          // A small problem ends sooner than it could report.
          if (groups > 1000) yield trace.progress;
        }
        counts.push(first > 0 ? smoothCount(x, groupSize, sigma / sigmaFactor) : 0);
        return checkFit(products, y, x, reason);
      });
      let next = 0;
      return observed.map((_, i) => quick[i] ?? { ...solutions[next], objective: counts[next++] });
    }),
});

function shrink(x: Float64Array, size: number, sigma: number, stepSize: number): void {
  for (let j = 0; j < x.length / size; j++) {
    const exponent = (groupNorm(x, j, size) / sigma) ** 2;
    if (exponent > NEGLIGIBLE_EXPONENT) continue;
    const kept = 1 - stepSize * Math.exp(-exponent);
    for (let i = j * size; i < (j + 1) * size; i++) x[i] *= kept;
  }
}

function smoothCount(x: Float64Array, size: number, sigma: number): number {
  let count = 0;
  for (let j = 0; j < x.length / size; j++)
    count -= Math.expm1(-((groupNorm(x, j, size) / sigma) ** 2));
  return count;
}
