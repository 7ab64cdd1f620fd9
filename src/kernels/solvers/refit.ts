import { leastSquares } from '../linalg/least-squares.js';
import { selectColumns } from '../operators/compose.js';
import type { LinearOperator } from '../operators/operator.js';
import { realEntries } from '../operators/real-form.js';
import {
  addScaled,
  difference,
  dot,
  gather,
  groupMembers,
  scaled,
  scaleOf,
  scatter,
  supportOf,
} from '../vector.js';
import { withWorkspace } from '../wasm/workspace.js';
import type { Model } from './problem.js';

/** Above this many operations, QR gives way to conjugate gradients. */
const MAX_QR_COST = 2 ** 26;
const MAX_GRADIENT_STEPS = 1000;
const GRADIENT_TOLERANCE = 1e-14;

/**
 * Refits the non-zero groups of x by least squares, which undoes the shrinkage of a penalty.
 * Returns undefined if they have as many unknowns as y has entries, since they would fit anything.
 */
export function refit(
  { operator, groupSize }: Model,
  y: Float64Array,
  x: Float64Array,
): Float64Array | undefined {
  const unknowns = groupMembers(supportOf(x, groupSize), groupSize);
  if (unknowns.length === 0) return x;
  if (unknowns.length >= operator.rows) return undefined;
  const fitted = fitColumns(selectColumns(operator, unknowns), y, gather(x, unknowns));
  return scatter(fitted, unknowns, new Float64Array(x.length));
}

/** min ‖A·x − y‖ for a tall A. `start` speeds up large problems. */
export function fitColumns(
  operator: LinearOperator,
  y: Float64Array,
  start: Float64Array,
): Float64Array {
  const { rows, columns, matrix } = operator;
  const isCheap = matrix
    ? rows * columns ** 2 <= MAX_QR_COST
    : columns <= 32 && rows * columns ** 2 <= MAX_QR_COST;
  if (isCheap) return leastSquares(realEntries(operator)).solve(y);
  const scale = scaleOf(y);
  return scaled(
    conjugateGradients(operator, scaled(y, 1 / scale), scaled(start, 1 / scale)),
    scale,
  );
}

/** CGLS: conjugate gradients on AᵀA·x = Aᵀy, without forming AᵀA. Changes and returns x. */
function conjugateGradients(
  operator: LinearOperator,
  y: Float64Array,
  x: Float64Array,
): Float64Array {
  return withWorkspace((workspace) => {
    const { forward, adjoint } = operator.prepare(workspace);
    const image = new Float64Array(y.length);
    const gradient = new Float64Array(x.length);
    adjoint(y, gradient);
    const floor = GRADIENT_TOLERANCE ** 2 * dot(gradient, gradient);
    forward(x, image);
    const residual = difference(y, image);
    adjoint(residual, gradient);
    let direction = gradient.slice();
    let energy = dot(gradient, gradient);
    for (let step = 0; step < MAX_GRADIENT_STEPS && energy > floor; step++) {
      forward(direction, image);
      const length = dot(gradient, direction) / dot(image, image);
      if (!Number.isFinite(length)) break;
      addScaled(x, length, direction);
      adjoint(addScaled(residual, -length, image), gradient);
      const previous = energy;
      energy = dot(gradient, gradient);
      direction = addScaled(gradient.slice(), energy / previous, direction) as typeof direction;
    }
    return x;
  });
}
