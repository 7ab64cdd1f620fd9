export type StopReason = 'converged' | 'max-iterations' | 'stalled';

/** `values[i]` was reached after `iterations[i]` iterations. */
export interface History {
  readonly iterations: number[];
  readonly values: number[];
}

/** What a solver returns for one right-hand side. */
export interface Solution<X = Float64Array> {
  readonly x: X;
  readonly objective: number;
  /** The duality gap divided by the objective: no x is better by more than this share. */
  readonly gap: number;
  /** The bound that was asked for. */
  readonly tolerance: number;
  /** True only if the bound holds. */
  readonly converged: boolean;
  /** 'stalled' means that rounding errors leave no further progress. */
  readonly reason: StopReason;
  readonly iterations: number;
  /** How the quantity that `tolerance` bounds fell. */
  readonly history: History;
  /** ‖A·x − y‖ */
  readonly residualNorm: number;
  /** The strength of the penalty, given or chosen. */
  readonly lambda: number;
  /** The least lambda at which every penalised coefficient is zero. */
  readonly lambdaMax: number;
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
