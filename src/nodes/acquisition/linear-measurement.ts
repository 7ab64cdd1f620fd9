import { defineNode } from '../../graph/node.js';
import { option } from '../../graph/option.js';
import { InputError } from '../../kernels/errors.js';
import { requireFiniteMatrix } from '../../kernels/matrix/checks.js';
import { partsOf } from '../../kernels/matrix/complex-matrix.js';
import { applyToRows } from '../../kernels/operators/apply-to-rows.js';
import { denseOperator } from '../../kernels/operators/dense.js';
import { addScaled } from '../../kernels/vector.js';
import { port } from '../ports.js';

/** y = A·x + noise for a given matrix. Complex noise has half its variance in each part. */
export const linearMeasurement = defineNode({
  type: 'linearMeasurement',
  stage: 'acquisition',
  description: 'Measures real or complex coefficients through a given matrix, with white noise.',
  options: {
    deviation: option.number('of the noise in each measurement', { min: 0 }).default(0),
  },
  inputs: { matrix: port.anyMatrix('A'), coefficients: port.coefficients('x, one a row') },
  outputs: { observed: port.anyMatrix('y, one a row') },
  plan({ matrix: { rows, columns }, coefficients: { count, atoms } }) {
    if (columns !== undefined && atoms !== undefined && columns !== atoms) {
      throw new InputError(
        `input "matrix" has ${columns} columns, but "coefficients" has ${atoms} atoms`,
      );
    }
    return { observed: { rows: count, columns: rows } };
  },
  run({ matrix, coefficients }, { deviation }, context) {
    requireFiniteMatrix('input "matrix"', matrix);
    const observed = applyToRows(denseOperator(matrix), coefficients.values);
    const { data } = observed;
    if (deviation > 0)
      addScaled(
        data,
        deviation / Math.sqrt(partsOf(observed)),
        context.random.normals(data.length),
      );
    return { observed };
  },
});
