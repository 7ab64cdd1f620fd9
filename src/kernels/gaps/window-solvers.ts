import { reweightedLasso } from '../solvers/lasso/reweighted.js';
import { WorkingSetSolver } from '../solvers/lasso/working-set.js';
import type { Model } from '../solvers/problem.js';
import type { Solver, StepOptions } from '../solvers/solver.js';
import { runToEnd } from '../steps.js';
import { maxAbs, scaled } from '../vector.js';
import { withWorkspace } from '../wasm/workspace.js';

/** Windows need no more than this: their error is the signal's own. */
const ROUGH = { tolerance: 1e-3, maxIterations: 1500 };
/** Unless it is given, a greedy solver takes one tone for this many known samples. */
const SAMPLES_PER_TONE = 8;

/** Finds the coefficients of one window. `weights` has one entry a group. */
export type WindowSolver = (model: Model, y: Float64Array, weights: Float64Array) => Float64Array;

/** Reweighted L1, with lambda as a share of the value that would leave the window empty. */
export function reweightedWindowSolver(share: number): WindowSolver {
  return (model, y, weights) =>
    withWorkspace((workspace) => {
      const solver = new WorkingSetSolver(workspace, model);
      const lambda = share * solver.lambdaMax(y, weights);
      if (lambda === 0) return new Float64Array(model.operator.columns);
      const settings = { lambda, weights, ...ROUGH };
      return runToEnd(reweightedLasso(solver, y, settings, { rounds: 3, epsilon: 0.01 })).x;
    });
}

/**
 * Any solver, with a lambda or sparsity that suits each window unless one is given.
 * `unit` is what the signal was divided by; the options are in the signal's own unit.
 */
export function namedWindowSolver(
  solver: Solver,
  options: StepOptions,
  share: number,
  unit: number,
): WindowSolver {
  return (whole, scaledY, weights) => {
    const model = solver.realOnly ? { ...whole, groupSize: 1 } : whole;
    const y = scaled(scaledY, unit);
    const takes = (name: 'lambda' | 'sparsity' | 'weights'): boolean =>
      solver.options.includes(name);
    const isOpen = (options.lambda ?? options.sparsity ?? options.noise) === undefined;
    const lambda =
      isOpen && takes('lambda')
        ? share * maxAbs(model.operator.adjoint(y) as Float64Array)
        : options.lambda;
    const wanted =
      options.sparsity ?? (takes('lambda') ? undefined : Math.ceil(y.length / SAMPLES_PER_TONE));
    const sparsity =
      takes('sparsity') && wanted
        ? Math.min(wanted, Math.floor(y.length / model.groupSize))
        : undefined;
    const settings = {
      ...ROUGH,
      ...options,
      lambda,
      sparsity,
      weights: takes('weights') ? weights : undefined,
    };
    return scaled(runToEnd(solver.solve(model, [y], settings))[0].x, 1 / unit);
  };
}
