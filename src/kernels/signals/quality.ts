import { difference, norm } from '../vector.js';

/** 10·log₁₀(Σ reference² / Σ error²), which is +∞ for a perfect match. */
export function snrDb(reference: Float64Array, estimate: Float64Array): number {
  const error = norm(difference(estimate, reference));
  return error === 0 ? Infinity : 20 * Math.log10(norm(reference) / error);
}
