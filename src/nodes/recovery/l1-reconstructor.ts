import { defineNode } from '../../graph/node.js';
import { option } from '../../graph/option.js';
import { L1 } from '../../kernels/solvers/lasso/solvers.js';
import { debiasOption, penaltyOption, reconstruction } from './reconstruction.js';

/** Minimises ½‖Re(Θ·c) − y‖² + lambda·Σ|cₖ| for each signal, then refits the support. */
export const l1Reconstructor = defineNode({
  type: 'l1Reconstructor',
  description: 'Recovers signals by L1-penalised least squares in a dictionary.',
  options: {
    lambda: option
      .number('strength of the penalty', { min: 0, unset: 'cross-validated' })
      .optional(),
    penalty: penaltyOption,
    debias: debiasOption.default(true),
    tolerance: option
      .number('bound on the duality gap over the objective', { min: 0 })
      .default(L1.defaults.tolerance),
    maxIterations: option.count('most sweeps or steps').default(L1.defaults.maxIterations),
  },
  ...reconstruction,
});
