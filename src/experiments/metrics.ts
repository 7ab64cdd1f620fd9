import { toMatrix } from '../kernels/matrix/complex-matrix.js';
import type { AnyVectorLike } from '../kernels/matrix/complex-vector.js';
import { supportAnalyzer } from '../nodes/analysis/support-analyzer.js';

/** Entries below this share of the truth's largest count as zero. */
const THRESHOLD = 1e-10;

function compare(
  reference: AnyVectorLike,
  estimate: AnyVectorLike,
): { found: number; isSame: boolean } {
  const inputs = { reference: toMatrix(reference), estimate: toMatrix(estimate) };
  const { found, successRate } = supportAnalyzer({ threshold: THRESHOLD }).run(inputs, {
    verbose: false,
  });
  return { found: found[0], isSame: successRate === 1 };
}

/** Whether x and its estimate have their non-zeros in the same places. */
export function sameSupport(x: AnyVectorLike, estimate: AnyVectorLike): boolean {
  return compare(x, estimate).isSame;
}

/** Whether x has this many non-zeros. */
export function sameOrder(x: AnyVectorLike, order: number): boolean {
  return compare(x, x).found === order;
}
