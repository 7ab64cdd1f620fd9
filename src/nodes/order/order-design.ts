import { z } from 'zod';
import { defineNode } from '../../graph/node.js';
import { option } from '../../graph/option.js';
import { designSteps } from '../../kernels/order/estimator.js';
import { ORDER_METHODS, readOrderOptions, type OrderOptions } from '../../kernels/order/options.js';
import { TRAININGS } from '../../kernels/order/training.js';
import { port } from '../ports.js';

/** The matrix follows the option `seed`, not the trial, so a sweep trains the thresholds only once. */
export const orderDesign = defineNode({
  type: 'orderDesign',
  stage: 'acquisition',
  description: 'Designs a matrix whose measurements show the number of non-zeros.',
  options: {
    length: option.count('entries of a sparse vector'),
    measurements: option.count('rows of the matrix', { min: 2 }),
    method: option
      .choice('a rank test, or the moments of lopes or ravazzi', ORDER_METHODS)
      .default('eft'),
    shift: option
      .count('distance between overlapping blocks', { min: 0, unset: 'disjoint' })
      .optional(),
    complex: option.boolean('a complex matrix, which a shift implies').optional(),
    falseAlarm: option
      .positive('chance of too high an order', { below: 1, unset: '0.01' })
      .optional(),
    training: option.choice('of the thresholds; calibrated if left out', TRAININGS).optional(),
    draws: option.count('simulated for each order', { unset: 'to suit falseAlarm' }).optional(),
    thresholds: option.list('from earlier training', z.number(), { unset: 'trained' }).optional(),
    gamma: option
      .positive('scale for lopes; share of non-zeros for ravazzi', { unset: '1; 0.05' })
      .optional(),
    seed: option.count('chooses the matrix', { min: 0 }).default(0),
  },
  outputs: {
    matrix: port.anyMatrix('what to measure with'),
    estimator: port.orderEstimator(),
    maxOrder: port.number('highest order that can be found'),
  },
  check: (options) => void readOrderOptions(withoutVerbose(options)),
  plan: (_inputs, { length, measurements }) => {
    const matrix = { rows: measurements, columns: length };
    return { matrix, estimator: matrix };
  },
  *run(_inputs, options) {
    const estimator = yield* designSteps(withoutVerbose(options));
    return { matrix: estimator.matrix, estimator, maxOrder: estimator.maxOrder };
  },
});

/** Every node has the option `verbose`, which the design would refuse. */
function withoutVerbose(options: OrderOptions): OrderOptions {
  return { ...options, verbose: undefined } as OrderOptions;
}
