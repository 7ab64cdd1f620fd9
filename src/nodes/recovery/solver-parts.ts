import { option } from '../../graph/option.js';
import { LASSO_DEFAULTS } from '../../kernels/solvers/lasso/lasso.js';
import type { Solution } from '../../kernels/solvers/solution.js';

export const lassoOptions = {
  lambda: option.number('strength of the penalty', { min: 0, unset: 'cross-validated' }).optional(),
  tolerance: option
    .number('bound on the duality gap over the objective', { min: 0 })
    .default(LASSO_DEFAULTS.tolerance),
  maxIterations: option.count('most sweeps or steps').default(LASSO_DEFAULTS.maxIterations),
};

/** Passes the solver's warnings on: one for each way of stopping, however large the batch. */
export function relayWarnings(
  solutions: readonly Solution<unknown>[],
  warn: (message: string) => void,
): void {
  const warned = solutions.filter(({ warning }) => warning !== undefined);
  for (const reason of new Set(warned.map((solution) => solution.reason))) {
    const alike = warned.filter((solution) => solution.reason === reason);
    const others = alike.length > 1 ? ` and ${alike.length - 1} more` : '';
    const which = solutions.length > 1 ? `signal ${solutions.indexOf(alike[0])}${others}: ` : '';
    warn(`${which}${alike[0].warning}`);
  }
}
