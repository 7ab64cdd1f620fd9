import { requireFiniteMatrix } from '../matrix/checks.js';
import {
  createMatrix,
  partsOf,
  toMatrix,
  type AnyMatrix,
  type AnyMatrixLike,
} from '../matrix/complex-matrix.js';
import type { DenseMatrix, MatrixLike } from '../matrix/dense-matrix.js';
import { pickRows } from '../matrix/pick.js';
import { conjugateInPlace, transpose } from '../matrix/transpose.js';
import { scaleOf } from '../vector.js';
import { withWorkspace, type Block, type Workspace } from '../wasm/workspace.js';
import { requireConverged, sortFalling } from './spectrum.js';

/** A = u·diag(values)·vh, with k = min(rows, columns) values. */
export interface Svd<M = DenseMatrix> {
  /** rows × k, with orthonormal columns. */
  readonly u: M;
  /** From the greatest to the least. */
  readonly values: Float64Array;
  /** k × columns, with orthonormal rows: the conjugate transpose of V. */
  readonly vh: M;
}

/** The thin singular value decomposition. Errors are of the order of 2⁻⁵²·‖A‖. */
export function svd(a: MatrixLike): Svd;
export function svd(a: AnyMatrixLike): Svd<AnyMatrix>;
export function svd(a: AnyMatrixLike): Svd<AnyMatrix> {
  const matrix = toMatrix(a);
  const { rows, columns } = matrix;
  const [size, complex] = [Math.min(rows, columns), partsOf(matrix) === 2];
  return withWorkspace((workspace) => {
    const { values, order, long, short } = decompose(matrix, true, workspace);
    const sorted = ({ values: data }: Block, length: number): AnyMatrix =>
      pickRows(createMatrix(size, length, complex, data), order);
    const [left, right] = [sorted(long, Math.max(rows, columns)), sorted(short, size)];
    if (complex) conjugateInPlace(right.data);
    return rows > columns
      ? { u: transpose(left), values, vh: right }
      : { u: transpose(right), values, vh: left };
  });
}

/** The values of `svd` alone, without the work for the vectors. */
export function singularValues(a: AnyMatrixLike): Float64Array {
  return withWorkspace((workspace) => decompose(toMatrix(a), false, workspace).values);
}

/** Decomposes whichever of A and Aᵀ is tall. `long` and `short` hold its vectors, unsorted. */
function decompose(
  matrix: AnyMatrix,
  withVectors: boolean,
  workspace: Workspace,
): { values: Float64Array; order: number[]; long: Block; short: Block } {
  requireFiniteMatrix('the matrix', matrix);
  const { kernels } = workspace;
  const { rows, columns } = matrix;
  const [size, parts, scale] = [Math.min(rows, columns), partsOf(matrix), scaleOf(matrix.data)];
  const [length, width] = [Math.max(rows, columns) * parts, size * parts];
  const tall = workspace.upload((rows > columns ? transpose(matrix) : matrix).data);
  if (size === 0) return { values: new Float64Array(), order: [], long: tall, short: tall };
  scaleInPlace(tall.values, 1 / scale);

  const square = rows === columns ? tall : workspace.allocate(size * width);
  const [left, right] = [workspace.zeros(size * width), workspace.zeros(size * width)];
  const found = workspace.allocate(size);
  const scratch = workspace.allocate(kernels.svdScratchLength(size, parts));
  const decomposeSquare = (): void => {
    // prettier-ignore
    requireConverged('svd', kernels.bidiagonalSvd(
      square.pointer, size, parts, found.pointer,
      withVectors, left.pointer, right.pointer, scratch.pointer,
    ));
  };
  if (square === tall) decomposeSquare();
  else {
    const [reflectors, gram] = [workspace.zeros(width * length), workspace.zeros(2 * width ** 2)];
    const q = [tall.pointer, size, length, parts, reflectors.pointer, gram.pointer] as const;
    kernels.factorTall(...q, square.pointer);
    decomposeSquare();
    if (withVectors) kernels.expandBasis(...q, left.pointer);
  }
  return { ...sortFalling(found.values, scale), long: square === tall ? left : tall, short: right };
}

function scaleInPlace(values: Float64Array, factor: number): void {
  for (let i = 0; i < values.length; i++) values[i] *= factor;
}
