import { defineNode } from '../../graph/node.js';
import { option } from '../../graph/option.js';
import { lassoSteps } from '../../kernels/solvers/lasso/lasso.js';
import type { Model } from '../../kernels/solvers/problem.js';
import { refit } from '../../kernels/solvers/refit.js';
import { summarise } from '../../kernels/solvers/solution.js';
import { Convergence } from '../../values/convergence.js';
import { port } from '../ports.js';
import { planRecovery, recover, recoveryInputs } from './recover.js';
import { lassoOptions, relayWarnings } from './solver-parts.js';

/** Minimises ½‖Re(Θ·c) − y‖² + lambda·Σ|cₖ| for each signal, then refits the support. */
export const l1Reconstructor = defineNode({
  type: 'l1Reconstructor',
  stage: 'recovery',
  description: 'Recovers signals by L1-penalised least squares in a dictionary.',
  options: {
    lambda: lassoOptions.lambda,
    penalty: option
      .choice('on complex coefficients: |c|, or |Re c| + |Im c|', ['modulus', 'separable'])
      .default('modulus'),
    debias: option.boolean('refit the support by least squares').default(true),
    tolerance: lassoOptions.tolerance,
    maxIterations: lassoOptions.maxIterations,
  },
  inputs: recoveryInputs,
  outputs: {
    signals: port.signals('the recovered signals'),
    coefficients: port.coefficients('one signal a row'),
    lambda: port.vector('as given or chosen, for each signal'),
    objective: port.vector('for each signal, before the refit'),
    gap: port.number('largest relative duality gap'),
    converged: port.boolean('every gap is within the tolerance'),
    convergence: port.convergence('how the gaps fell'),
  },
  plan: planRecovery,
  *run(inputs, { lambda, penalty, debias, tolerance, maxIterations }, { warn }) {
    let crowded = 0;
    const { signals, coefficients, solutions } = yield* recover(
      inputs,
      function* (model, observed) {
        const penalised = penalty === 'separable' ? { ...model, groupSize: 1 } : model;
        // Whole complex coefficients are refitted, even where the penalty kept only one part.
        const finish = ({ operator }: Model, y: Float64Array, x: Float64Array): Float64Array =>
          refit({ ...model, operator }, y, x) ?? x;
        const options = { lambda, tolerance, maxIterations, finish: debias ? finish : undefined };
        const found = yield* lassoSteps(penalised, observed, options);
        if (!debias) return found;
        return found.map((solution, i) => {
          const x = refit(model, observed[i], solution.x);
          if (!x) crowded++;
          return { ...solution, x: x ?? solution.x };
        });
      },
    );

    relayWarnings(solutions, warn);
    if (crowded > 0) {
      warn(
        `${crowded} of ${solutions.length} signals have as many unknowns in use as samples, ` +
          'and were not refitted; take more samples or raise lambda',
      );
    }
    const { gap, converged } = summarise(solutions);
    return {
      signals,
      coefficients,
      lambda: solutions.map((solution) => solution.lambda),
      objective: solutions.map((solution) => solution.objective),
      gap,
      converged,
      convergence: new Convergence(
        'relative duality gap',
        tolerance,
        solutions.map(({ history }) => history),
      ),
    };
  },
});
