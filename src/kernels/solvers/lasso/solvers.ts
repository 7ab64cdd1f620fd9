import { defineSolver, type SolverDefinition } from '../solver.js';
import { solvePenalised } from './penalised.js';
import { reweightedLasso } from './reweighted.js';
import { solveByContinuation } from './stages.js';

export const LASSO_PROBLEM = {
  objective: '½‖A·x − y‖² + lambda·Σ wᵢ|xᵢ|',
  measure: 'relative duality gap',
  options: ['lambda', 'weights', 'initial'],
  defaults: { tolerance: 1e-8, maxIterations: 100_000 },
} satisfies Partial<SolverDefinition>;

export const L1 = defineSolver({ ...LASSO_PROBLEM, id: 'l1', solve: solvePenalised });

/** Proximal gradient with backtracking, without and with momentum (Beck and Teboulle, 2009). */
export const [ISTA, FISTA] = (['ista', 'fista'] as const).map((id) =>
  defineSolver({
    ...LASSO_PROBLEM,
    id,
    solve: (model, observed, settings) =>
      solvePenalised(model, observed, settings, { descent: id, solve: solveByContinuation }),
  }),
);

export const REWEIGHTED_L1 = defineSolver({
  ...LASSO_PROBLEM,
  id: 'reweighted-l1',
  objective: `${LASSO_PROBLEM.objective}, with wᵢ = ε/(|xᵢ| + ε) from the round before`,
  options: [...LASSO_PROBLEM.options, 'rounds', 'epsilon'],
  solve(model, observed, settings) {
    const { rounds = 4, epsilon = 0.1 } = settings;
    return solvePenalised(model, observed, settings, {
      solve: (solver, y, lasso) => reweightedLasso(solver, y, lasso, { rounds, epsilon }),
    });
  },
});
