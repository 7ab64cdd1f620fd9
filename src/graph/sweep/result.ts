import type { Estimate } from './average.js';
import type { Label } from './grid.js';
import type { SweepPlot } from './plot.js';

/** One output at one point of the grid. `low` and `high` bound the mean with 95% confidence. */
export interface SweepRow extends Estimate {
  /** The value on each axis. */
  readonly point: Readonly<Record<string, Label>>;
  readonly output: string;
  /** Run at this point. The mean is over those that did not fail. */
  readonly trials: number;
  readonly failed: number;
}

/** A trial that threw. `graph.run({ seed, trial })` with the options of `point` repeats it. */
export interface SweepFailure {
  readonly point: Readonly<Record<string, Label>>;
  readonly seed: number;
  readonly trial: number;
  readonly message: string;
}

/** What a sweep found. Only `resumed` and `seconds` depend on how it was run. */
export interface SweepResult {
  readonly seed: number;
  readonly axes: readonly {
    readonly name: string;
    readonly unit: string | undefined;
    readonly labels: readonly Label[];
  }[];
  readonly outputs: readonly { readonly name: string; readonly unit: string | undefined }[];
  /** Point by point, with the last axis changing fastest, and output by output within a point. */
  readonly rows: readonly SweepRow[];
  /** Over all points, the failed ones included. */
  readonly trials: number;
  readonly failed: number;
  /** The first few of each point, and at most 100. */
  readonly failures: readonly SweepFailure[];
  readonly warnings: readonly string[];
  readonly plot: SweepPlot;
  /** Trials that came from the checkpoint. */
  readonly resumed: number;
  readonly seconds: number;
}
