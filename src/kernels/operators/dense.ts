import { toMatrix, partsOf, type AnyMatrixLike } from '../matrix/complex-matrix.js';
import { embed } from '../matrix/embedding.js';
import { LinearOperator } from './operator.js';

/** What solvers take as A. */
export type OperatorLike = LinearOperator | AnyMatrixLike;

/** A stored matrix as an operator. It shares the storage of a `DenseMatrix` or `ComplexMatrix`. */
export function denseOperator(source: AnyMatrixLike): LinearOperator {
  const matrix = toMatrix(source, 'A');
  return new LinearOperator({
    rows: matrix.rows,
    columns: matrix.columns,
    complex: partsOf(matrix) === 2,
    matrix,
    prepare(workspace) {
      const { rows, columns, data } = embed(matrix);
      const { kernels } = workspace;
      const { pointer } = workspace.upload(data);
      const [x, y] = [workspace.allocate(columns), workspace.allocate(rows)];
      return {
        forward(input, out) {
          x.values.set(input);
          kernels.multiplyVector(pointer, rows, columns, x.pointer, y.pointer);
          out.set(y.values);
        },
        adjoint(input, out) {
          y.values.set(input);
          kernels.multiplyTransposed(pointer, rows, columns, y.pointer, x.pointer);
          out.set(x.values);
        },
      };
    },
  });
}

export function toOperator(source: OperatorLike): LinearOperator {
  return source instanceof LinearOperator ? source : denseOperator(source);
}
