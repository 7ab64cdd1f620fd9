import { defineNode } from '../../graph/node.js';
import { debiasOption, penaltyOption, reconstruction } from './reconstruction.js';
import { checkSolver, solverId, solverOptions } from './solver-parts.js';

/** Recovers signals in a dictionary with any solver. Unlike `l1Reconstructor`, it refits only if asked. */
export const reconstructor = defineNode({
  type: 'reconstructor',
  description: 'Recovers signals in a dictionary with the solver that you name.',
  options: {
    solver: solverId.default('l1'),
    ...solverOptions,
    penalty: penaltyOption,
    debias: debiasOption.default(false),
  },
  ...reconstruction,
  check: checkSolver,
});
