import { cholesky } from '../../linalg/cholesky.js';
import { multiply } from '../../linalg/multiply.js';
import { svd, type Svd } from '../../linalg/svd.js';
import { DenseMatrix } from '../../matrix/dense-matrix.js';
import { denseOperator } from '../../operators/dense.js';
import type { Mapping } from '../../operators/operator.js';
import { addScaled, norm } from '../../vector.js';
import type { Workspace } from '../../wasm/workspace.js';
import { conjugateGradients } from '../conjugate-gradients.js';
import type { Products } from '../products.js';
import type { StopReason } from '../solution.js';
import { share, type Found } from '../trace.js';
import { explainMisfit } from './basis-pursuit.js';

/** A residual above this share of ‖y‖ means that A·x = y has no solution. */
export const FEASIBLE = 1e-6;

/** The x that fit y best, which for a wide A of full rank are those with A·x = y. */
export interface FeasibleSet {
  /** A⁺y */
  readonly shortest: Float64Array;
  /** Moves x to the nearest member: x ← x − A⁺(A·x − y). */
  project(x: Float64Array): void;
  /** The member of least Σ xᵢ²/weightsᵢ. */
  lightest(weights: Float64Array): Float64Array;
}

/** Does the work that all right-hand sides share, and returns the set for each. */
export function prepareFeasibleSets(
  workspace: Workspace,
  products: Products,
): (y: Float64Array) => FeasibleSet {
  return products.matrix ? bySvd(workspace, products.matrix) : (y) => byIteration(products, y);
}

/** Completes a result, and withdraws its claim to have converged if it does not fit y. */
export function checkFit(
  products: Products,
  y: Float64Array,
  x: Float64Array,
  reason: StopReason,
): Found {
  const residualNorm = norm(products.residual(y, x));
  const misfit = share(residualNorm, norm(y));
  if (misfit <= FEASIBLE) return { x, residualNorm, reason };
  return { x, residualNorm, reason: 'stalled', warning: explainMisfit(misfit) };
}

/** A = U·S·Vᵀ, with only those rows of Vᵀ whose singular values are more than rounding. */
export function rowSpaceOf(a: DenseMatrix): Omit<Svd, 'vh'> & { rowSpace: DenseMatrix } {
  const { u, values, vh } = svd(a);
  const rank = values.filter(
    (value) => value > Math.max(a.rows, a.columns) * Number.EPSILON * values[0],
  ).length;
  const rowSpace = DenseMatrix.wrap(rank, a.columns, vh.data.subarray(0, rank * a.columns));
  return { u, values, rowSpace };
}

/** With A = U·S·Vᵀ, the set is Vᵀx = S⁻¹Uᵀy, and Vᵀ has orthonormal rows whatever A's condition. */
function bySvd(workspace: Workspace, a: DenseMatrix): (y: Float64Array) => FeasibleSet {
  const { u, values, rowSpace } = rowSpaceOf(a);
  const rank = rowSpace.rows;
  const [left, right] = [u, rowSpace].map((matrix) => denseOperator(matrix).prepare(workspace));
  const [excess, correction] = [new Float64Array(rank), new Float64Array(a.columns)];

  return (y) => {
    const rotated = new Float64Array(values.length);
    left.adjoint(y, rotated);
    const target = rotated.subarray(0, rank).map((value, k) => value / values[k]);
    const shortest = new Float64Array(a.columns);
    right.adjoint(target, shortest);
    const project = (x: Float64Array): void => {
      right.forward(x, excess);
      right.adjoint(addScaled(excess, -1, target), correction);
      addScaled(x, -1, correction);
    };
    const lightest = (weights: Float64Array): Float64Array => {
      const x = new Float64Array(a.columns);
      right.adjoint(solveWeighted(rowSpace, weights, target), x);
      weights.forEach((weight, i) => (x[i] *= weight));
      project(x);
      return x;
    };
    return { shortest, project, lightest };
  };
}

/** The z with Vᵀ·W·V·z = target. No weight may be below 1e-12 of the largest, or it may not be definite. */
function solveWeighted(
  rowSpace: DenseMatrix,
  weights: Float64Array,
  target: Float64Array,
): Float64Array {
  const { rows, columns } = rowSpace;
  const roots = weights.map(Math.sqrt);
  const weighted = new DenseMatrix(rows, columns);
  for (let i = 0, at = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++, at++) weighted.data[at] = rowSpace.data[at] * roots[j];
  }
  const gram = multiply(weighted, weighted, { adjointB: true });
  return cholesky(gram).solve(target);
}

function byIteration({ mapping, operator }: Products, y: Float64Array): FeasibleSet {
  const zeros = (): Float64Array => new Float64Array(operator.columns);
  const project = (x: Float64Array): Float64Array => conjugateGradients(mapping, y, x);
  const lightest = (weights: Float64Array): Float64Array => {
    const roots = weights.map(Math.sqrt);
    const weigh = (v: Float64Array, out: Float64Array): Float64Array => {
      for (let i = 0; i < v.length; i++) out[i] = v[i] * roots[i];
      return out;
    };
    const scratch = zeros();
    const weighted: Mapping = {
      forward: (v, out) => mapping.forward(weigh(v, scratch), out),
      adjoint(v, out) {
        mapping.adjoint(v, scratch);
        weigh(scratch, out);
      },
    };
    return project(weigh(conjugateGradients(weighted, y, zeros()), zeros()));
  };
  return { shortest: project(zeros()), project, lightest };
}
