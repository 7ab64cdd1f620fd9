import { InputError } from '../errors.js';

/** Values from the greatest to the least, times `scale`, and where each came from. */
export function sortFalling(
  found: Float64Array,
  scale: number,
): { values: Float64Array; order: number[] } {
  const order = Array.from(found.keys()).sort((i, j) => found[j] - found[i]);
  const values = found.map((_, k) => scale * found[order[k]]);
  if (!values.every(Number.isFinite)) {
    throw new InputError('the norm of the matrix is too large for float64; scale it down');
  }
  return { values, order };
}

export function requireConverged(name: string, converged: number): void {
  if (!converged) throw new Error(`${name} did not converge within its cap on iterations`);
}
