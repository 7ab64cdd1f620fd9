import { defineNode } from '../../graph/node.js';
import { stackRows } from '../../kernels/matrix/pick.js';
import { readProblem } from '../../kernels/solvers/problem.js';
import { summarise } from '../../kernels/solvers/solution.js';
import { supportOf } from '../../kernels/vector.js';
import { Coefficients } from '../../values/coefficients.js';
import { port } from '../ports.js';
import {
  checkSolver,
  convergenceOf,
  optionsFor,
  reasonsOf,
  relayWarnings,
  requireSolver,
  solverId,
  solverOptions,
} from './solver-parts.js';

/** Finds a sparse x with A·x ≈ y, for a matrix and measurements that you supply. */
export const sparseSolver = defineNode({
  type: 'sparseSolver',
  stage: 'recovery',
  description: 'Finds a sparse x with A·x ≈ y for a real or complex matrix A.',
  options: { solver: solverId.default('l1'), ...solverOptions },
  inputs: {
    matrix: port.anyMatrix('A'),
    observed: port.anyMatrix('y, with one right-hand side a row'),
  },
  outputs: {
    coefficients: port.coefficients('x, with one solution a row'),
    problem: port.text('what was minimised'),
    nonZeros: port.vector('in each solution'),
    lambda: port.vector('as given or chosen, for each solution'),
    objective: port.number('summed over the solutions'),
    gap: port.number('largest relative duality gap'),
    residualNorm: port.vector('‖A·x − y‖ of each solution'),
    iterations: port.number('the most that any solution took'),
    converged: port.boolean('the solver ended as it should for every solution'),
    reason: port.text('why it stopped'),
    convergence: port.convergence('how it got there'),
  },
  check: checkSolver,
  *run({ matrix, observed }, options, { warn }) {
    const solver = requireSolver(options.solver);
    const problem = readProblem(matrix, observed);
    const solutions = yield* solver.solve(
      problem.model,
      problem.observed,
      optionsFor(solver, options, warn),
    );
    relayWarnings(solutions, warn);
    const rows = solutions.map(({ x }) => x);
    return {
      coefficients: new Coefficients(stackRows(rows, problem.complex)),
      problem: solver.objective,
      nonZeros: rows.map((x) => supportOf(x, problem.model.groupSize).length),
      lambda: solutions.map(({ lambda }) => lambda),
      residualNorm: solutions.map(({ residualNorm }) => residualNorm),
      ...summarise(solutions),
      reason: reasonsOf(solutions),
      convergence: convergenceOf(solver, solutions),
    };
  },
});
