import {
  createMatrix,
  partsOf,
  toMatrix,
  type AnyMatrix,
  type AnyMatrixLike,
} from '../matrix/complex-matrix.js';
import type { DenseMatrix, MatrixLike } from '../matrix/dense-matrix.js';
import { realDiagonal, requireHermitian } from '../matrix/hermitian.js';
import { pickRows } from '../matrix/pick.js';
import { conjugateTranspose } from '../matrix/transpose.js';
import { maxAbs, scaleOf } from '../vector.js';
import { withWorkspace } from '../wasm/workspace.js';
import { requireConverged, sortFalling } from './spectrum.js';

/** The share of the largest entry by which rounding may have broken the symmetry. */
const ROUNDING = 1e-13;
/** Variances further apart than this would cost the small eigenvalues as many digits. */
const GRADED = 1e6;

/** A = vectors·diag(values)·vectorsᴴ. */
export interface SymmetricEigen<M = DenseMatrix> {
  /** From the greatest to the least. */
  readonly values: Float64Array;
  /** Orthonormal, with one eigenvector a column. */
  readonly vectors: M;
}

/**
 * The eigendecomposition of a symmetric or Hermitian matrix. Errors are of the order of 2⁻⁵²·‖A‖.
 * A covariance whose variances span more than 10⁶ takes a slower method, which keeps the small
 * eigenvalues accurate too; scale it to a unit diagonal first if that will do.
 */
export function symmetricEigen(a: MatrixLike): SymmetricEigen;
export function symmetricEigen(a: AnyMatrixLike): SymmetricEigen<AnyMatrix>;
export function symmetricEigen(a: AnyMatrixLike): SymmetricEigen<AnyMatrix> {
  const matrix = toMatrix(a);
  requireHermitian('symmetricEigen', matrix, ROUNDING);
  const [size, parts, scale] = [matrix.rows, partsOf(matrix), scaleOf(matrix.data)];
  if (size === 0) return { values: new Float64Array(), vectors: matrix.clone() };

  return withWorkspace((workspace) => {
    const { kernels } = workspace;
    const work = workspace.allocate(matrix.data.length);
    const found = workspace.allocate(size);
    const basis = workspace.zeros(matrix.data.length);
    const scratch = workspace.allocate(kernels.eigenScratchLength(size, parts));
    writeHermitianPart(matrix, 1 / scale, work.values);
    const operands = [work.pointer, size, parts, found.pointer, basis.pointer] as const;
    const converged = isGraded(realDiagonal(matrix))
      ? kernels.jacobiEigen(...operands)
      : kernels.tridiagonalEigen(...operands, scratch.pointer);
    requireConverged('symmetricEigen', converged);
    const { values, order } = sortFalling(found.values, scale);
    // The kernels read rows as columns, so they have decomposed the conjugate.
    const conjugates = pickRows(createMatrix(size, size, parts === 2, basis.values), order);
    return { values, vectors: conjugateTranspose(conjugates) };
  });
}

function isGraded(diagonal: Float64Array): boolean {
  const small = maxAbs(diagonal) / GRADED;
  return diagonal.every((entry) => entry >= 0) && diagonal.some((v) => v > 0 && v < small);
}

/** out ← factor·(A + Aᴴ)/2 */
function writeHermitianPart(matrix: AnyMatrix, factor: number, out: Float64Array): void {
  const { data } = matrix;
  const mirrored = conjugateTranspose(matrix).data;
  for (let i = 0; i < out.length; i++) out[i] = (factor * data[i] + factor * mirrored[i]) / 2;
}
