import { ComplexMatrix } from '../matrix/complex-matrix.js';
import type { DenseMatrix } from '../matrix/dense-matrix.js';
import { embed } from '../matrix/embedding.js';
import { denseOperator } from './dense.js';
import { LinearOperator, prepareAs } from './operator.js';

/** The real operator, of twice the size, that acts on interleaved complex vectors as A does. */
export function interleaved(operator: LinearOperator): LinearOperator {
  if (operator.matrix) return denseOperator(embed(ComplexMatrix.from(operator.matrix)));
  return new LinearOperator({
    rows: 2 * operator.rows,
    columns: 2 * operator.columns,
    complex: false,
    prepare: (workspace) => prepareAs(operator, true, workspace),
  });
}

/** The entries of a real operator, without a copy if they are stored. */
export function realEntries(operator: LinearOperator): DenseMatrix {
  return (operator.matrix ?? operator.toMatrix()) as DenseMatrix;
}
