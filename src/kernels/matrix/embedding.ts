import { ComplexMatrix, type AnyMatrix } from './complex-matrix.js';
import { DenseMatrix } from './dense-matrix.js';

/**
 * The real matrix that acts on interleaved vectors as `matrix` acts on complex ones: each entry
 * a + jb becomes [a −b; b a]. Its transpose embeds the conjugate transpose.
 */
export function embed(matrix: AnyMatrix): DenseMatrix {
  if (!(matrix instanceof ComplexMatrix)) return matrix;
  const real = new DenseMatrix(2 * matrix.rows, 2 * matrix.columns);
  for (let i = 0; i < matrix.rows; i++) {
    const [source, upper, lower] = [matrix.row(i), real.row(2 * i), real.row(2 * i + 1)];
    for (let j = 0; j < source.length; j += 2) {
      upper[j] = lower[j + 1] = source[j];
      lower[j] = source[j + 1];
      upper[j + 1] = -source[j + 1];
    }
  }
  return real;
}

/** The inverse of `embed`. */
export function unembed(real: DenseMatrix): ComplexMatrix {
  const matrix = new ComplexMatrix(real.rows / 2, real.columns / 2);
  for (let i = 0; i < matrix.rows; i++) {
    for (let j = 0; j < matrix.columns; j++) {
      matrix.set(i, j, real.get(2 * i, 2 * j), real.get(2 * i + 1, 2 * j));
    }
  }
  return matrix;
}
