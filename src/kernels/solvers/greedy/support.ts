import { largest } from '../../select.js';
import { gather, groupMembers, groupNorm, indicesWhere, scatter } from '../../vector.js';

/**
 * The `count` non-zero groups of largest ‖valuesⱼ‖·normⱼ^power. Power 1 ranks coefficients by what
 * they add to the signal, and −1 ranks correlations, both whatever the columns' own scales.
 */
export function strongest(
  values: Float64Array,
  norms: Float64Array,
  power: 1 | -1,
  count: number,
): number[] {
  const size = values.length / norms.length;
  const scores = norms.map((norm, j) =>
    norm > 0 ? groupNorm(values, j, size) * norm ** power : 0,
  );
  return largest(
    indicesWhere(scores.length, (j) => scores[j] > 0),
    scores,
    count,
  );
}

/** A copy that is zero outside the listed groups. */
export function restrict(
  values: Float64Array,
  groups: readonly number[],
  size: number,
): Float64Array {
  const unknowns = groupMembers(groups, size);
  return scatter(gather(values, unknowns), unknowns, new Float64Array(values.length));
}
