import { defineNode } from '../../graph/node.js';
import { option } from '../../graph/option.js';
import { stackRows } from '../../kernels/matrix/pick.js';
import { lassoSteps } from '../../kernels/solvers/lasso/lasso.js';
import { readProblem } from '../../kernels/solvers/problem.js';
import { summarise } from '../../kernels/solvers/solution.js';
import { supportOf } from '../../kernels/vector.js';
import { Coefficients } from '../../values/coefficients.js';
import { Convergence } from '../../values/convergence.js';
import { port } from '../ports.js';
import { lassoOptions, relayWarnings } from './solver-parts.js';

/** Finds a sparse x with A·x ≈ y, for a matrix and measurements that you supply. */
export const sparseSolver = defineNode({
  type: 'sparseSolver',
  stage: 'recovery',
  description: 'Finds a sparse x with A·x ≈ y for a real or complex matrix A.',
  options: { solver: option.choice('the algorithm', ['l1']).default('l1'), ...lassoOptions },
  inputs: {
    matrix: port.anyMatrix('A'),
    observed: port.anyMatrix('y, with one right-hand side a row'),
  },
  outputs: {
    coefficients: port.coefficients('x, with one solution a row'),
    nonZeros: port.vector('in each solution'),
    lambda: port.vector('as given or chosen, for each solution'),
    objective: port.number('summed over the solutions'),
    gap: port.number('largest relative duality gap'),
    residualNorm: port.vector('‖A·x − y‖ of each solution'),
    iterations: port.number('the most that any solution took'),
    converged: port.boolean('every gap is within the tolerance'),
    convergence: port.convergence('how the gaps fell'),
  },
  *run({ matrix, observed }, options, { warn }) {
    const problem = readProblem(matrix, observed);
    const solutions = yield* lassoSteps(problem.model, problem.observed, options);
    relayWarnings(solutions, warn);
    return {
      coefficients: new Coefficients(
        stackRows(
          solutions.map(({ x }) => x),
          problem.complex,
        ),
      ),
      nonZeros: solutions.map(({ x }) => supportOf(x, problem.model.groupSize).length),
      lambda: solutions.map(({ lambda }) => lambda),
      residualNorm: solutions.map(({ residualNorm }) => residualNorm),
      ...summarise(solutions),
      convergence: new Convergence(
        'relative duality gap',
        options.tolerance,
        solutions.map(({ history }) => history),
      ),
    };
  },
});
