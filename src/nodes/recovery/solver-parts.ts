import { z } from 'zod';
import { option, type OptionsOf } from '../../graph/option.js';
import { nearestName } from '../../graph/wording.js';
import type { OptionName } from '../../kernels/solvers/options.js';
import { findSolver, solverIds } from '../../kernels/solvers/registry.js';
import type { Solution } from '../../kernels/solvers/solution.js';
import type { Solver, StepOptions } from '../../kernels/solvers/solver.js';
import { Convergence } from '../../values/convergence.js';
import { refuse } from '../checks.js';

type Warn = (message: string) => void;

export const solverId = z.string().meta({
  description: 'the algorithm',
  allowed: `${solverIds().join(', ')} or one that you registered`,
});

/** The options of all solvers. Each solver uses its own, and the node warns of the others. */
export const solverOptions = {
  lambda: option.number('strength of the penalty; chosen if left out', { min: 0 }).optional(),
  sparsity: option.count('most non-zero coefficients').optional(),
  noise: option.number('bpdn: largest ‖A·x − y‖', { min: 0 }).optional(),
  tolerance: option.number('relative bound at which the solver stops', { min: 0 }).optional(),
  maxIterations: option.count('most iterations').optional(),
  rounds: option.count('reweighted-l1: weighted problems to solve').optional(),
  epsilon: option.positive('reweighted-l1: ε as a share of the largest coefficient').optional(),
  sigmaMin: option.positive('sl0: the last σ, absolute, in place of tolerance').optional(),
  sigmaFactor: option.positive('sl0: factor on σ after each round', { below: 1 }).optional(),
  stepSize: option.positive('sl0: the step length μ').optional(),
  innerSteps: option.count('sl0: steps at each σ').optional(),
  parameters: z
    .record(z.string(), z.unknown())
    .meta({ description: 'passed on to a solver of your own' })
    .optional(),
};

type Given = OptionsOf<typeof solverOptions>;

/** Finds a solver, and suggests the nearest id for a misspelt one. */
export function requireSolver(id: string): Solver {
  const ids = solverIds();
  if (ids.includes(id.toLowerCase())) return findSolver(id);
  const nearest = nearestName(id, ids);
  return refuse(
    'solver',
    JSON.stringify(id),
    `one of ${ids.join(', ')}${nearest ? `. Did you mean "${nearest}"?` : ''}`,
  );
}

/** The `check` of a node that runs a solver by id. */
export function checkSolver(options: Given & { readonly solver: string }): void {
  const { id, required } = requireSolver(options.solver);
  if (required && options[required as keyof Given] === undefined) {
    refuse(required, 'missing', `given for the solver ${id}`);
  }
}

/** Picks the options that the solver takes. Others only warn, so that a solver can be swapped alone. */
export function optionsFor(solver: Solver, given: Given, warn: Warn): StepOptions {
  const names = (Object.keys(solverOptions) as (keyof Given & OptionName)[]).filter(
    (name) => given[name] !== undefined,
  );
  const unused = names.filter((name) => !solver.options.includes(name));
  if (unused.length > 0) warn(`${solver.id} does not use ${unused.join(' or ')}`);
  return Object.fromEntries(
    names.filter((name) => !unused.includes(name)).map((name) => [name, given[name]]),
  );
}

export function convergenceOf({ measure }: Solver, solutions: readonly Solution[]): Convergence {
  return new Convergence(
    measure,
    solutions[0].tolerance,
    solutions.map(({ history }) => history),
  );
}

/** Why the solver stopped; for a batch that stopped in several ways, how often for each. */
export function reasonsOf(solutions: readonly Solution[]): string {
  const counts = new Map<string, number>();
  for (const { reason } of solutions) counts.set(reason, (counts.get(reason) ?? 0) + 1);
  return [...counts]
    .map(([reason, count]) => (counts.size > 1 ? `${count} ${reason}` : reason))
    .join(', ');
}

/** Passes the solver's warnings on: one for each way of stopping, however large the batch. */
export function relayWarnings(solutions: readonly Solution<unknown>[], warn: Warn): void {
  const warned = solutions.filter(({ warning }) => warning !== undefined);
  for (const reason of new Set(warned.map((solution) => solution.reason))) {
    const alike = warned.filter((solution) => solution.reason === reason);
    const others = alike.length > 1 ? ` and ${alike.length - 1} more` : '';
    const which = solutions.length > 1 ? `signal ${solutions.indexOf(alike[0])}${others}: ` : '';
    warn(`${which}${alike[0].warning}`);
  }
}
