import { defineNode } from '../../graph/node.js';
import { optional } from '../../graph/port.js';
import { InputError } from '../../kernels/errors.js';
import { partsOf } from '../../kernels/matrix/complex-matrix.js';
import { rowsOf } from '../../kernels/matrix/pick.js';
import { mean, supportOf } from '../../kernels/vector.js';
import { requireSame } from '../checks.js';
import { port } from '../ports.js';

/** Counts the non-zeros behind each measurement, and scores the counts if it is given the truth. */
export const orderEstimator = defineNode({
  type: 'orderEstimator',
  stage: 'recovery',
  description: 'Estimates the number of non-zeros without recovering them.',
  inputs: {
    estimator: port.orderEstimator('from orderDesign'),
    observed: port.anyMatrix('one measurement a row'),
    reference: optional(port.coefficients('the truth')),
  },
  outputs: {
    orders: port.vector('estimated non-zeros of each vector'),
    successRate: port.number('share of exact orders; NaN without a reference'),
  },
  plan({ estimator, observed, reference }) {
    requireSame(['count'], { observed: { count: observed.rows }, reference });
    if ((observed.columns ?? estimator.rows) === (estimator.rows ?? observed.columns)) return;
    throw new InputError(
      `input "observed" has rows of ${observed.columns}, but the design has ${estimator.rows} measurements`,
    );
  },
  run({ estimator, observed, reference }, _options, { warn }) {
    const orders = estimator.estimateEach(observed);
    if (!reference) return { orders, successRate: NaN };
    const { values } = reference;
    const truth = rowsOf(values).map((row) => supportOf(row, partsOf(values)).length);
    if (truth.some((order) => order > estimator.maxOrder)) {
      warn(
        `the reference has more non-zeros than the ${estimator.maxOrder} that this design can find`,
      );
    }
    return { orders, successRate: mean(orders.map((order, i) => Number(order === truth[i]))) };
  },
});
