import { difference, groupNorms, maxAbs, norm } from '../../vector.js';
import { stepsWithWorkspace } from '../../wasm/workspace.js';
import { Products } from '../products.js';
import { defineSolver } from '../solver.js';
import { l1Norm, solveEach } from '../trace.js';
import { EXACT_FIT } from './basis-pursuit.js';
import { checkFit, prepareFeasibleSets } from './feasible-set.js';

/** ε stays above this share of the largest coefficient, which keeps the weighted system solvable. */
const LEAST_EPSILON = 1e-12;

/**
 * Iteratively reweighted least squares (Daubechies and others, 2010): x ← W·Aᴴ(A·W·Aᴴ)⁻¹y with
 * W = diag √(|x|² + ε²). ε follows the size of the last change down, and with `sparsity` also the
 * first coefficient beyond that many.
 */
export const IRLS = defineSolver({
  id: 'irls',
  objective: EXACT_FIT,
  measure: 'change in x over ‖x‖',
  options: ['sparsity'],
  defaults: { tolerance: 1e-6, maxIterations: 1000 },
  solve: (model, observed, settings) =>
    stepsWithWorkspace((workspace) => {
      const { groupSize } = model;
      const groups = model.operator.columns / groupSize;
      const products = new Products(workspace, model, settings.matrixFree);
      const setOf = prepareFeasibleSets(workspace, products);

      return solveEach(observed, settings, l1Norm(groupSize), function* (y, trace) {
        const feasible = setOf(y);
        let x = feasible.shortest;
        let change = norm(x);
        let epsilon = Infinity;
        let reason = trace.record(change > 0 ? 1 : 0, 0);
        while (reason === undefined) {
          const sizes = groupNorms(x, groupSize);
          const beyond = settings.sparsity && sizes.toSorted().at(-1 - settings.sparsity);
          epsilon = Math.min(epsilon, change / groups, (beyond ?? Infinity) / groups);
          const floor = Math.max(epsilon, LEAST_EPSILON * maxAbs(sizes));
          const next = feasible.lightest(
            x.map((_, i) => Math.hypot(sizes[Math.floor(i / groupSize)], floor)),
          );
          change = norm(difference(next, x));
          x = next;
          reason = trace.record(change / norm(x));
          yield trace.progress;
        }
        return checkFit(products, y, x, reason);
      });
    }),
});
