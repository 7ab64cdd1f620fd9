import { snrDb } from '../kernels/signals/quality.js';
import { gather, indicesWhere } from '../kernels/vector.js';

/** The SNR in decibels over the samples that both signals have; NaN if there are none. */
export function snrWhereKnown(reference: Float64Array, estimate: Float64Array): number {
  const known = indicesWhere(reference.length, (i) => Number.isFinite(reference[i] - estimate[i]));
  return known.length === 0 ? NaN : snrDb(gather(reference, known), gather(estimate, known));
}
