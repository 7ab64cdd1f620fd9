import { defineNode } from '../../graph/node.js';
import { option } from '../../graph/option.js';
import { donohoTanner } from '../../kernels/donoho-tanner.js';
import { port } from '../ports.js';

/** `donohoTanner` as a node, so that a sweep can draw the theory over its results. */
export const transitionTheory = defineNode({
  type: 'transitionTheory',
  stage: 'analysis',
  description: 'Gives the Donoho–Tanner transition of basis pursuit.',
  options: {
    delta: option.positive('measurements for each unknown, m/n', { max: 1 }),
    nonNegative: option.boolean('for a solver that knows that no entry is negative').optional(),
  },
  outputs: { rho: port.number('non-zeros for each measurement at which half the trials succeed') },
  run: (_inputs, { delta, nonNegative }) => ({ rho: donohoTanner(delta, { nonNegative }) }),
});
