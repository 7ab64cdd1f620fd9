import { InputError } from '../errors.js';
import { readVector, wrapVector } from '../matrix/checks.js';
import { partsOf, toMatrix, type AnyMatrix, type AnyMatrixLike } from '../matrix/complex-matrix.js';
import type { AnyVector, AnyVectorLike } from '../matrix/complex-vector.js';
import { DenseMatrix, type MatrixLike } from '../matrix/dense-matrix.js';
import { embed, unembed } from '../matrix/embedding.js';
import { requireHermitian } from '../matrix/hermitian.js';
import { withWorkspace } from '../wasm/workspace.js';

export interface Cholesky<M = DenseMatrix, In = ArrayLike<number>, Out = Float64Array> {
  /** L, with A = L·Lᴴ. */
  readonly lower: M;
  /** The x with A·x = b. */
  solve(b: In): Out;
}

/** Factors a symmetric or Hermitian positive definite matrix. */
export function cholesky(a: MatrixLike): Cholesky;
export function cholesky(a: AnyMatrixLike): Cholesky<AnyMatrix, AnyVectorLike, AnyVector>;
export function cholesky(a: AnyMatrixLike): Cholesky<AnyMatrix, AnyVectorLike, AnyVector> {
  const matrix = toMatrix(a);
  const parts = partsOf(matrix);
  requireHermitian('cholesky', matrix);
  // The factor of an embedded Hermitian matrix is the embedding of its factor.
  const real = embed(matrix);
  const size = real.rows;

  const lower = withWorkspace((workspace) => {
    const block = workspace.upload(real.data);
    const reached = workspace.kernels.factorCholesky(block.pointer, size, size);
    if (reached < size) {
      const row = Math.floor(reached / parts);
      throw new InputError(`the matrix is not positive definite: its pivot ${row} is not above 0`);
    }
    return DenseMatrix.wrap(size, size, block.values.slice());
  });
  for (let i = 0; i < size; i++) lower.row(i).fill(0, i + 1);

  const solve = (b: AnyVectorLike): AnyVector =>
    withWorkspace((workspace) => {
      const x = workspace.upload(readVector('b', b, matrix.rows, parts === 2));
      workspace.kernels.solveCholesky(workspace.upload(lower.data).pointer, size, size, x.pointer);
      return wrapVector(x.values.slice(), parts === 2);
    });
  return { lower: parts === 2 ? unembed(lower) : lower, solve };
}
