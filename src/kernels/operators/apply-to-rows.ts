import { multiply } from '../linalg/multiply.js';
import { ComplexMatrix, createMatrix, partsOf, type AnyMatrix } from '../matrix/complex-matrix.js';
import { DenseMatrix } from '../matrix/dense-matrix.js';
import { withWorkspace } from '../wasm/workspace.js';
import { prepareAs, type LinearOperator } from './operator.js';

/** A·x for each row x of `inputs`, as rows. */
export function applyToRows(operator: LinearOperator, inputs: AnyMatrix): AnyMatrix {
  if (operator.matrix instanceof DenseMatrix) {
    return multiply(inputs, operator.matrix, { adjointB: true });
  }
  const complex = operator.complex || partsOf(inputs) === 2;
  const source = complex ? ComplexMatrix.from(inputs) : inputs;
  const outputs = createMatrix(inputs.rows, operator.rows, complex);
  withWorkspace((workspace) => {
    const { forward } = prepareAs(operator, complex, workspace);
    for (let i = 0; i < inputs.rows; i++) forward(source.row(i), outputs.row(i));
  });
  return outputs;
}
