import { defineNode } from '../../graph/node.js';
import { InputError, requireCount } from '../../kernels/errors.js';
import { createMatrix } from '../../kernels/matrix/complex-matrix.js';
import { readProblem } from '../../kernels/solvers/problem.js';
import { findSolver, solverIds } from '../../kernels/solvers/registry.js';
import type { Solver } from '../../kernels/solvers/solver.js';
import { mapSteps } from '../../kernels/steps.js';
import { indicesWhere } from '../../kernels/vector.js';
import { Coefficients } from '../../values/coefficients.js';
import { refuse } from '../checks.js';
import { port } from '../ports.js';
import {
  optionsFor,
  relayWarnings,
  requireSolver,
  solverId,
  solverOptions,
} from '../recovery/solver-parts.js';

const { tolerance, maxIterations, parameters } = solverOptions;

/** `sparseSolver` with each right-hand side's `sparsity` on a wire. Order 0 gives x = 0. */
export const orderSolver = defineNode({
  type: 'orderSolver',
  stage: 'recovery',
  description: 'Finds x with as many non-zeros as were estimated for it.',
  options: { solver: solverId.default('omp'), tolerance, maxIterations, parameters },
  inputs: {
    matrix: port.anyMatrix('A'),
    observed: port.anyMatrix('y, with one right-hand side a row'),
    orders: port.vector('non-zeros of each x; no more than A has rows are used'),
  },
  outputs: { coefficients: port.coefficients('x, with one solution a row') },
  check: ({ solver }) => requireSparsityOption(requireSolver(solver)),
  *run({ matrix, observed, orders }, options, { warn }) {
    const solver = requireSolver(options.solver);
    const problem = readProblem(matrix, observed);
    const count = problem.observed.length;
    if (orders.length !== count) {
      throw new InputError(
        `there are ${orders.length} orders for ${count} right-hand sides; each needs one`,
      );
    }
    orders.forEach((order, i) => requireCount(`order ${i}`, order, 0));
    const settings = optionsFor(solver, options, warn);
    const x = createMatrix(count, matrix.columns, problem.complex);
    yield* mapSteps([...new Set(orders)].filter(Boolean), function* (order) {
      const rows = indicesWhere(count, (i) => orders[i] === order);
      const sparsity = Math.min(order, matrix.rows, matrix.columns);
      const batch = rows.map((row) => problem.observed[row]);
      const solutions = yield* solver.solve(problem.model, batch, { ...settings, sparsity });
      solutions.forEach((solution, i) => {
        x.row(rows[i]).set(solution.x);
        relayWarnings([solution], warn);
      });
    });
    return { coefficients: new Coefficients(x) };
  },
});

export function requireSparsityOption({ id, options }: Solver): void {
  if (options.includes('sparsity')) return;
  const suited = solverIds().filter((other) => findSolver(other).options.includes('sparsity'));
  refuse('solver', JSON.stringify(id), `one that takes a sparsity: ${suited.join(', ')}`);
}
