import { multiply } from '../../linalg/multiply.js';
import { DenseMatrix } from '../../matrix/dense-matrix.js';
import { stackRows } from '../../matrix/pick.js';
import type { Steps } from '../../steps.js';
import { addScaled, norm } from '../../vector.js';
import type { Workspace } from '../../wasm/workspace.js';
import type { History, Solution } from '../solution.js';
import { FEASIBLE, rowSpaceOf } from './feasible-set.js';

/** About this many entries of A, counted once a problem, go to the kernel between two yields. */
const BATCH_ENTRIES = 2 ** 18;

export interface Schedule {
  readonly sigmaMin: number;
  readonly tolerance: number;
  readonly maxIterations: number;
  readonly sigmaFactor: number;
  readonly stepSize: number;
  readonly innerSteps: number;
}

/**
 * SL0 for many right-hand sides of one small real matrix, wholly inside the kernels. Those that do
 * not converge, or that no x fits, are left undefined for the general loop to explain.
 */
export function* solveInBatches(
  workspace: Workspace,
  a: DenseMatrix,
  observed: readonly Float64Array[],
  schedule: Schedule,
): Steps<(Solution | undefined)[]> {
  const { kernels } = workspace;
  const { sigmaMin, tolerance, maxIterations, sigmaFactor, stepSize, innerSteps } = schedule;
  const { u, values, rowSpace } = rowSpaceOf(a);
  const { rows: rank, columns } = rowSpace;
  if (rank === 0) return [];
  const batch = Math.min(observed.length, 4 * Math.ceil(BATCH_ENTRIES / a.data.length));
  const basis = workspace.upload(rowSpace.data);
  const [targets, found, reports] = [rank, columns, 2].map((n) => workspace.allocate(batch * n));
  const scratch = workspace.allocate(kernels.sl0ScratchLength(rank, columns));
  const histories: History[] = [];
  const solutions: (Solution | undefined)[] = [];

  while (solutions.length < observed.length) {
    const y = stackRows(observed.slice(solutions.length, solutions.length + batch)) as DenseMatrix;
    const rotated = multiply(y, u).data;
    const target = targets.values;
    for (let i = 0; i < y.rows; i++) {
      for (let k = 0; k < rank; k++) target[i * rank + k] = rotated[i * u.columns + k] / values[k];
    }
    // prettier-ignore
    kernels.solveSl0(
      basis.pointer, rank, columns, targets.pointer, y.rows,
      sigmaMin, tolerance, maxIterations, sigmaFactor, stepSize, innerSteps,
      found.pointer, reports.pointer, scratch.pointer,
    );
    const x = DenseMatrix.wrap(y.rows, columns, found.values.slice(0, y.rows * columns));
    const misses = multiply(x, a, { adjointB: true });
    addScaled(misses.data, -1, y.data);
    const report = reports.values;
    for (let i = 0; i < y.rows; i++) {
      const [iterations, residualNorm] = [report[2 * i], norm(misses.row(i))];
      if (!(iterations > 0 && residualNorm <= FEASIBLE * norm(observed[solutions.length]))) {
        solutions.push(undefined);
        continue;
      }
      solutions.push({
        x: x.row(i),
        objective: report[2 * i + 1],
        gap: NaN,
        tolerance,
        converged: true,
        reason: 'converged',
        iterations,
        history: (histories[iterations] ??= historyOf(iterations, sigmaFactor)),
        residualNorm,
        lambda: NaN,
        lambdaMax: NaN,
        warning: undefined,
      });
    }
    yield solutions.length / observed.length;
  }
  return solutions;
}

function historyOf(rounds: number, sigmaFactor: number): History {
  const iterations = Array.from({ length: rounds + 1 }, (_, round) => round);
  return { iterations, values: iterations.map((round) => sigmaFactor ** round) };
}
