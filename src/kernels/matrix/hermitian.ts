import { InputError } from '../errors.js';
import { maxAbs } from '../vector.js';
import { requireFiniteMatrix } from './checks.js';
import { partsOf, type AnyMatrix } from './complex-matrix.js';

/** How far a[i, j] and the conjugate of a[j, i] may differ, relative to √(a[i, i]·a[j, j]). */
const SYMMETRY_TOLERANCE = 1e-8;

export function realDiagonal(matrix: AnyMatrix): Float64Array {
  const step = (matrix.columns + 1) * partsOf(matrix);
  return new Float64Array(matrix.rows).map((_, i) => matrix.data[i * step]);
}

/**
 * Refuses a matrix that is not square, finite and symmetric or Hermitian. Where the diagonal may
 * vanish, `slack` allows a further mismatch of that share of the largest entry.
 */
export function requireHermitian(user: string, matrix: AnyMatrix, slack = 0): void {
  const { rows, columns, data } = matrix;
  if (rows !== columns) {
    throw new InputError(`${user} needs a square matrix, not ${rows} × ${columns}`);
  }
  requireFiniteMatrix('the matrix', matrix);
  const parts = partsOf(matrix);
  const roots = realDiagonal(matrix).map((entry) => Math.sqrt(Math.abs(entry)));
  const floor = slack > 0 ? slack * maxAbs(data) : 0;
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j <= i; j++) {
      const lower = (i * rows + j) * parts;
      const upper = (j * rows + i) * parts;
      const imaginary = parts === 2 ? Math.abs(data[lower + 1] + data[upper + 1]) : 0;
      const mismatch = Math.max(Math.abs(data[lower] - data[upper]), imaginary);
      if (mismatch <= floor + SYMMETRY_TOLERANCE * roots[i] * roots[j]) continue;
      throw new InputError(
        `the matrix is not ${parts === 2 ? 'Hermitian' : 'symmetric'} at row ${i}, column ${j}`,
      );
    }
  }
}
