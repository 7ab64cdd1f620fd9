import { InputError, requireNonNegative } from '../errors.js';
import { partsOf, toMatrix, type AnyMatrix, type AnyMatrixLike } from '../matrix/complex-matrix.js';
import type { DenseMatrix, MatrixLike } from '../matrix/dense-matrix.js';
import { multiply } from './multiply.js';
import { svd } from './svd.js';

export interface PseudoInverseOptions {
  /**
   * Singular values up to this share of the greatest count as zero.
   * The default is max(rows, columns)·2⁻⁵².
   */
  readonly tolerance?: number;
}

/** The Moore–Penrose inverse, columns × rows: A⁺·y is the shortest x that minimises ‖A·x − y‖. */
export function pseudoInverse(a: MatrixLike, options?: PseudoInverseOptions): DenseMatrix;
export function pseudoInverse(a: AnyMatrixLike, options?: PseudoInverseOptions): AnyMatrix;
export function pseudoInverse(a: AnyMatrixLike, options: PseudoInverseOptions = {}): AnyMatrix {
  const matrix = toMatrix(a);
  const { tolerance = Math.max(matrix.rows, matrix.columns) * Number.EPSILON } = options;
  requireNonNegative('tolerance', tolerance);
  const { u, values, vh } = svd(matrix);
  const inverses = values.map((value) => (value > tolerance * values[0] ? 1 / value : 0));
  if (inverses.includes(Infinity)) {
    throw new InputError('the inverse of the matrix is too large for float64; scale the matrix up');
  }
  const parts = partsOf(u);
  for (let i = 0; i < u.rows; i++) {
    const row = u.row(i);
    for (let j = 0; j < row.length; j++) row[j] *= inverses[Math.floor(j / parts)];
  }
  return multiply(vh, u, { adjointA: true, adjointB: true });
}
