import type { Steps } from '../../steps.js';
import { groupMembers } from '../../vector.js';
import { stepsWithWorkspace, type Workspace } from '../../wasm/workspace.js';
import { Products } from '../products.js';
import { defineSolver } from '../solver.js';
import { share, solveEach, squaredError, type Found, type Trace } from '../trace.js';
import { GramRows } from './gram-rows.js';
import { GrowingQr } from './growing-qr.js';

export const SPARSE_FIT = {
  objective: '½‖A·x − y‖² with at most `sparsity` non-zeros',
  measure: 'residual over ‖y‖',
};

/** A correlation below this share of ‖y‖ is rounding. */
const NO_CORRELATION = 1e-14;
/** Steps between chances to report progress. */
const STEPS_PER_YIELD = 16;

/** Orthogonal matching pursuit: adds the column with the largest |aᴴr|/‖a‖, then refits. */
export const OMP = defineSolver({
  ...SPARSE_FIT,
  id: 'omp',
  options: ['sparsity'],
  defaults: { tolerance: 1e-10, maxIterations: 100_000 },
  solve: (model, observed, settings) =>
    stepsWithWorkspace((workspace) => {
      const products = new Products(workspace, model, settings.matrixFree);
      const pursue = preparePursuit(workspace, products, settings.sparsity, observed.length);
      return solveEach(observed, settings, squaredError, pursue);
    }),
});

function preparePursuit(
  workspace: Workspace,
  products: Products,
  sparsity: number | undefined,
  batch: number,
): (y: Float64Array, trace: Trace) => Steps<Found> {
  const { kernels } = workspace;
  const { groupSize, operator } = products;
  const { rows, columns } = operator;
  const gram = new GramRows(workspace, products);
  // With the Gram matrix, Aᵀr = Aᵀy − G·x costs a row for each column in use, not a pass over A.
  const hasGram = batch > 1 && gram.prepareFor(batch * groupSize * (sparsity ?? rows / 8));
  const fit = new GrowingQr(workspace, rows);
  const norms = products.norms.map((norm) => norm || Infinity);
  const correlations = workspace.allocate(columns);
  const [divisors, scores] = [0, 1].map(() => workspace.allocate(norms.length));
  const [factors, addresses] = [0, 1].map(() => workspace.allocate(hasGram ? rows : 0));
  const start = new Float64Array(columns);

  const correlate = (unknowns: readonly number[]): void => {
    if (!hasGram) return correlations.values.set(products.adjoint(fit.residual.slice()));
    correlations.values.set(start);
    factors.values.set(fit.solve());
    addresses.integers.set(unknowns.map((j) => gram.row(j)));
    kernels.subtractRows(
      correlations.pointer,
      addresses.pointer,
      factors.pointer,
      fit.size,
      columns,
    );
  };

  return function* (y, trace) {
    const order: number[] = [];
    const unknowns: number[] = [];
    if (hasGram) products.mapping.adjoint(y, start);
    divisors.values.set(norms);
    fit.restart(y);
    const size = fit.residualNorm;
    let reason = trace.record(share(size, size), 0);
    while (reason === undefined) {
      correlate(unknowns);
      const best = kernels.scoreGroups(
        correlations.pointer,
        divisors.pointer,
        norms.length,
        groupSize,
        scores.pointer,
      );
      if (!(best > NO_CORRELATION * size)) {
        reason = 'fixed-point';
        break;
      }
      const group = scores.values.indexOf(best);
      divisors.values[group] = Infinity;
      const added = groupMembers([group], groupSize).filter((j) => fit.add(gram.column(j)));
      unknowns.push(...added);
      if (added.length > 0) order.push(group);
      reason = trace.record(fit.residualNorm / size);
      if (reason !== 'converged' && order.length === sparsity) reason = 'sparsity';
      if (trace.iterations % STEPS_PER_YIELD === 0)
        yield Math.max(trace.progress, order.length / (sparsity ?? rows));
    }
    const x = new Float64Array(columns);
    fit.solve().forEach((value, i) => (x[unknowns[i]] = value));
    return { x, residualNorm: fit.residualNorm, reason, order };
  };
}
