import type { History } from '../kernels/solvers/solution.js';

/** How a solver approached its answer, for each right-hand side. */
export class Convergence {
  /** What was measured, such as 'relative duality gap'. */
  readonly measure: string;
  /** The value at which the solver may stop. */
  readonly tolerance: number;
  readonly histories: readonly History[];

  constructor(measure: string, tolerance: number, histories: readonly History[]) {
    this.measure = measure;
    this.tolerance = tolerance;
    this.histories = histories;
  }
}
