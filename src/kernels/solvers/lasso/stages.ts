import { portion, type Steps } from '../../steps.js';
import type { Solution } from '../solution.js';
import type { LassoSettings, WorkingSetSolver } from './working-set.js';

/** Continuation lowers lambda by this factor a stage, and solves each stage only roughly. */
const STAGE_FACTOR = 0.2;
const STAGE_TOLERANCE = 0.01;
const MAX_STAGES = 20;

export type Stage = Omit<Solution, 'warning'>;

/** Solves on from an earlier stage, whose iterations count against the cap and head the history. */
export function* solveAfter(
  earlier: Stage | undefined,
  solver: WorkingSetSolver,
  y: Float64Array,
  settings: LassoSettings,
): Steps<Stage> {
  if (!earlier) return yield* solver.solve(y, settings);
  const { iterations: done, history, lambdaMax } = earlier;
  const maxIterations = settings.maxIterations - done;
  const next = yield* solver.solve(y, { ...settings, initial: earlier.x, maxIterations });
  return {
    ...next,
    lambdaMax,
    iterations: done + next.iterations,
    history: {
      iterations: history.iterations.concat(next.history.iterations.map((count) => done + count)),
      values: history.values.concat(next.history.values),
    },
  };
}

/**
 * Reaches a small lambda through larger ones (Hale, Yin and Zhang, 2008). From zero, gradient steps
 * would first make every coefficient non-zero, and then remove only about lambda a step.
 */
export function* solveByContinuation(
  solver: WorkingSetSolver,
  y: Float64Array,
  settings: LassoSettings,
): Steps<Stage> {
  let lambda = settings.initial ? 0 : STAGE_FACTOR * solver.lambdaMax(y, settings.weights);
  let last: Stage | undefined;
  for (let stage = 0; stage < MAX_STAGES && STAGE_FACTOR * lambda > settings.lambda; stage++) {
    last = yield* portion(
      solveAfter(last, solver, y, { ...settings, lambda, tolerance: STAGE_TOLERANCE }),
      0,
      0,
    );
    lambda *= STAGE_FACTOR;
  }
  return yield* solveAfter(last, solver, y, settings);
}
