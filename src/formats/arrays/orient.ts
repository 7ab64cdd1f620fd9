import type { AnyMatrix } from '../../kernels/matrix/complex-matrix.js';
import { DenseMatrix } from '../../kernels/matrix/dense-matrix.js';
import { transpose } from '../../kernels/matrix/transpose.js';
import { NoSignalsError, type Warn } from '../format.js';
import type { SignalOptions } from '../read-options.js';

export type TimeAxis = NonNullable<SignalOptions['timeAxis']>;

export function complexSignals(): NoSignalsError {
  return new NoSignalsError(
    'it holds complex numbers, but signals are real; save the two parts as separate channels',
  );
}

/** A bare array with one signal a row. Unless `timeAxis` is known, the longer axis is time. */
export function orient(matrix: AnyMatrix, timeAxis: TimeAxis | undefined, warn: Warn): DenseMatrix {
  if (!(matrix instanceof DenseMatrix)) throw complexSignals();
  const { rows, columns, data } = matrix;
  if (timeAxis === undefined && rows === columns && rows > 1) {
    warn('the array is square, and each row is taken as a signal; --time-axis rows turns it');
  }
  if ((timeAxis ?? (rows > columns ? 'rows' : 'columns')) === 'columns') return matrix;
  return columns === 1 ? DenseMatrix.wrap(1, rows, data) : transpose(matrix);
}
