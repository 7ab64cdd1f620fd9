import { requireFiniteMatrix } from '../kernels/matrix/checks.js';
import {
  ComplexMatrix,
  toMatrix,
  type AnyMatrix,
  type AnyMatrixLike,
} from '../kernels/matrix/complex-matrix.js';
import { DenseMatrix } from '../kernels/matrix/dense-matrix.js';

/** The weights of a dictionary's atoms, with one signal a row. */
export class Coefficients {
  readonly values: AnyMatrix;
  /** Of each atom in hertz, if the dictionary has them. */
  readonly frequencies: Float64Array | undefined;

  constructor(values: AnyMatrixLike, frequencies?: Float64Array) {
    this.values = toMatrix(values, 'the coefficients');
    requireFiniteMatrix('the coefficients', this.values);
    this.frequencies = frequencies;
  }

  /** The absolute value or modulus of each coefficient. */
  magnitudes(): DenseMatrix {
    const { values } = this;
    if (values instanceof ComplexMatrix) return values.abs();
    return DenseMatrix.wrap(values.rows, values.columns, values.data.map(Math.abs));
  }
}
