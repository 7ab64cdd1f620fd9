/**
 * The first three are the ways in which a solver is meant to end:
 * - 'converged': what `tolerance` bounds is within it;
 * - 'sparsity': as many coefficients as were asked for are in use;
 * - 'fixed-point': a greedy search finds no better support;
 * - 'max-iterations': the cap was reached first;
 * - 'stalled': rounding errors or contradictory data leave no further progress.
 */
export type StopReason = 'converged' | 'sparsity' | 'fixed-point' | 'max-iterations' | 'stalled';

/** `values[i]` was reached after `iterations[i]` iterations. */
export interface History {
  readonly iterations: number[];
  readonly values: number[];
}

/** What a solver returns for one right-hand side. */
export interface Solution<X = Float64Array> {
  readonly x: X;
  readonly objective: number;
  /** The duality gap divided by the objective: no x is better by more than this share. NaN for solvers without one. */
  readonly gap: number;
  /** The bound that was asked for. */
  readonly tolerance: number;
  /** False for the reasons 'max-iterations' and 'stalled'. */
  readonly converged: boolean;

  readonly reason: StopReason;
  readonly iterations: number;
  /** How the quantity that `tolerance` bounds fell. */
  readonly history: History;
  /** ‖A·x − y‖ */
  readonly residualNorm: number;
  /** The strength of the penalty, given or chosen; NaN for solvers without one. */
  readonly lambda: number;
  /** The least lambda at which every penalised coefficient is zero. */
  readonly lambdaMax: number;
  /** For `omp`: the columns in the order in which they were chosen. */
  readonly order?: readonly number[] | undefined;
  /** Explains an empty or unfinished solution, and what to do about it. */
  readonly warning: string | undefined;
}

/** The answer for many right-hand sides: one a row of `x`. */
export interface BatchSolution<X, Row> {
  readonly x: X;
  /** The sum over all right-hand sides. */
  readonly objective: number;
  /** The largest. */
  readonly gap: number;
  /** The largest. */
  readonly iterations: number;
  /** True if all converged. */
  readonly converged: boolean;
  readonly solutions: readonly Solution<Row>[];
}

export function summarise(
  solutions: readonly Solution<unknown>[],
): Omit<BatchSolution<never, never>, 'x' | 'solutions'> {
  return {
    objective: solutions.reduce((sum, { objective }) => sum + objective, 0),
    gap: solutions.reduce((most, { gap }) => Math.max(most, gap), 0),
    iterations: solutions.reduce((most, { iterations }) => Math.max(most, iterations), 0),
    converged: solutions.every(({ converged }) => converged),
  };
}
