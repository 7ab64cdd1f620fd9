import { requireNonNegative } from '../errors.js';
import { requireFiniteMatrix } from '../matrix/checks.js';
import {
  createMatrix,
  partsOf,
  toMatrix,
  type AnyMatrix,
  type AnyMatrixLike,
} from '../matrix/complex-matrix.js';
import type { DenseMatrix, MatrixLike } from '../matrix/dense-matrix.js';
import { transpose } from '../matrix/transpose.js';
import { scaled, scaleOf } from '../vector.js';
import { withWorkspace } from '../wasm/workspace.js';

/** The columns of A, taken in the order `permutation`, equal q·r. */
export interface Qr<M = DenseMatrix> {
  /** rows × rank, with orthonormal columns. */
  readonly q: M;
  /** rank × columns, upper triangular, with a diagonal of falling magnitude. */
  readonly r: M;
  readonly permutation: Int32Array;
  readonly rank: number;
}

export interface QrOptions {
  /** Pivots below this share of the first count as zero. The default is max(rows, columns)·2⁻⁵². */
  readonly tolerance?: number;
}

/** Rank-revealing QR, by Householder reflections with column pivoting. */
export function qr(a: MatrixLike, options?: QrOptions): Qr;
export function qr(a: AnyMatrixLike, options?: QrOptions): Qr<AnyMatrix>;
export function qr(a: AnyMatrixLike, options: QrOptions = {}): Qr<AnyMatrix> {
  const matrix = toMatrix(a);
  const { rows, columns } = matrix;
  const { tolerance = Math.max(rows, columns) * Number.EPSILON } = options;
  requireNonNegative('tolerance', tolerance);
  requireFiniteMatrix('the matrix', matrix);
  const parts = partsOf(matrix);
  const length = rows * parts;
  const scale = scaleOf(matrix.data);

  return withWorkspace((workspace) => {
    const { kernels } = workspace;
    const work = workspace.upload(scaled(transpose(matrix).data, 1 / scale));
    const reflectors = workspace.allocate(Math.min(rows, columns) * length);
    const order = workspace.allocate(columns);
    // prettier-ignore
    const rank = kernels.factorQr(
      work.pointer, columns, length, parts, tolerance, reflectors.pointer, order.pointer,
    );

    const basis = workspace.zeros(rank * length);
    for (let k = rank - 1; k >= 0; k--) {
      const corner = k * length + k * parts;
      basis.values[corner] = 1;
      const rest = length - k * parts;
      kernels.reflect(reflectors.at(corner), rest, parts, basis.at(corner), rank - k, length);
    }
    const upper = createMatrix(columns, rank, parts === 2);
    const factored = work.values;
    for (let j = 0, to = 0; j < columns; j++) {
      for (let i = 0; i < rank * parts; i++) upper.data[to++] = scale * factored[j * length + i];
    }
    const q = transpose(createMatrix(rank, rows, parts === 2, basis.values));
    return { q, r: transpose(upper), permutation: order.integers.slice(), rank };
  });
}
