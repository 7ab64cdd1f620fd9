import { difference, mean, norm } from '../vector.js';

/** 10·log₁₀(Σ reference² / Σ error²), which is +∞ for a perfect match. */
export function snrDb(reference: Float64Array, estimate: Float64Array): number {
  const error = norm(difference(estimate, reference));
  return error === 0 ? Infinity : 20 * Math.log10(norm(reference) / error);
}

/** ‖estimate − reference‖ over `size`, which is 0 for a perfect match whatever the size. */
export function relativeError(
  reference: Float64Array,
  estimate: Float64Array,
  size = norm(reference),
): number {
  const error = norm(difference(estimate, reference));
  return error === 0 ? 0 : error / size;
}

/** The percentage root-mean-square difference, 100·‖error‖/‖reference‖. */
export function prd(reference: Float64Array, estimate: Float64Array): number {
  return 100 * relativeError(reference, estimate);
}

/** PRD without the reference's mean, 100·‖error‖/‖reference − mean‖. No offset flatters it. */
export function prdn(reference: Float64Array, estimate: Float64Array): number {
  // Measured from the first sample, a flat reference is exactly flat.
  const shifted = reference.map((value) => value - reference[0]);
  const centre = mean(shifted);
  return 100 * relativeError(reference, estimate, norm(shifted.map((value) => value - centre)));
}
