import type { Steps } from '../../steps.js';
import { addScaled, difference, dot, norm } from '../../vector.js';
import { stepsWithWorkspace } from '../../wasm/workspace.js';
import { Products } from '../products.js';
import { defineSolver } from '../solver.js';
import { share, solveEach, squaredError, type Found, type Trace } from '../trace.js';
import { SPARSE_FIT } from './omp.js';
import { restrict, strongest } from './support.js';

const MAX_HALVINGS = 60;

/** Normalised iterative hard thresholding (Blumensath and Davies, 2010), as if columns had unit norm. */
export const IHT = defineSolver({
  id: 'iht',
  objective: SPARSE_FIT.objective,
  measure: 'change in A·x over ‖y‖',
  options: ['sparsity'],
  required: 'sparsity',
  defaults: { tolerance: 1e-10, maxIterations: 10_000 },
  solve: (model, observed, settings) =>
    stepsWithWorkspace((workspace) => {
      const products = new Products(workspace, model, settings.matrixFree);
      return solveEach(observed, settings, squaredError, (y, trace) =>
        threshold(products, y, settings.sparsity as number, trace),
      );
    }),
});

function* threshold(
  products: Products,
  y: Float64Array,
  sparsity: number,
  trace: Trace,
): Steps<Found> {
  const { groupSize, norms, operator } = products;
  const energies = new Float64Array(operator.columns).map(
    (_, i) => norms[Math.floor(i / groupSize)] ** 2,
  );
  const weightedEnergy = (v: Float64Array): number =>
    v.reduce((sum, value, i) => sum + energies[i] * value * value, 0);
  const size = norm(y);
  const residual = y.slice();
  let x: Float64Array = new Float64Array(operator.columns);
  let support: number[] = [];
  let reason = trace.record(share(size, size), 0);
  while (reason === undefined) {
    const gradient = products
      .adjoint(residual)
      .map((c, i) => (energies[i] > 0 ? c / energies[i] : 0));
    if (support.length === 0) support = strongest(gradient, norms, 1, sparsity);
    // The exact step along the gradient on the support, or a unit one if that gradient is zero.
    const inside = restrict(gradient, support, groupSize);
    let step = weightedEnergy(inside) / norm(products.forward(inside)) ** 2 || 1;
    let change = 0;
    for (let halving = 0; halving < MAX_HALVINGS; halving++, step /= 2) {
      const moved = addScaled(x.slice(), step, gradient);
      const chosen = strongest(moved, norms, 1, sparsity);
      const next = restrict(moved, chosen, groupSize);
      const move = difference(next, x);
      const image = products.forward(move);
      const staysPut =
        chosen.length === support.length && chosen.every((group, i) => group === support[i]);
      // A step that changes the support must be short enough to be sure of lowering the residual.
      if (!staysPut && step * dot(image, image) > 0.99 * weightedEnergy(move)) continue;
      [x, support, change] = [next, chosen, norm(image)];
      addScaled(residual, -1, image);
      break;
    }
    reason = trace.record(change / size);
    yield trace.progress;
  }
  return { x, residualNorm: norm(products.residual(y, x)), reason };
}
