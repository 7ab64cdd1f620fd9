import { GraphError } from '../graph/errors.js';
import { isRecord } from '../graph/option-values.js';
import { checkSettings, chooseSeed, type RunOptions } from '../graph/run-settings.js';
import type { Batch, Executor } from '../graph/sweep/batch.js';
import { dispatch } from '../graph/sweep/dispatch.js';
import type { Experiment } from '../graph/sweep/experiment.js';
import { Ledger } from '../graph/sweep/ledger.js';
import { SweepPlan } from '../graph/sweep/plan.js';
import type { SweepResult } from '../graph/sweep/result.js';
import { TrialRunner } from '../graph/sweep/trial-runner.js';
import { SweepReport } from '../report/console/sweep.js';

export type SweepOptions = Omit<RunOptions, 'trial'>;

/**
 * Runs the trials of an experiment in the calling thread, and averages them. The `sweep` of
 * 'sparseflow/host' gives the same numbers, and adds threads, a queue and files.
 */
export async function sweep(
  experiment: Experiment,
  options: SweepOptions = {},
): Promise<SweepResult> {
  const stray = ['workers', 'redis', 'out'].find((name) => isRecord(options) && name in options);
  if (stray) throw new GraphError(`sweep: for ${stray}, import sweep from 'sparseflow/host'`);
  checkSettings('sweep', options, ['verbose', 'signal', 'seed']);
  const plan = new SweepPlan(experiment);
  plan.checkPoints();
  const given = options.seed ?? plan.seed;
  const seed = given ?? chooseSeed();
  const runner = new TrialRunner(plan, seed);
  const report = new SweepReport(options.verbose ?? true);
  report.start(plan, { seed, seedWasChosen: given === undefined }, runner.place);
  return completeSweep(new Ledger(plan, seed), runner, { report, signal: options.signal });
}

/** Runs what the ledger lacks, under a report that has been started. */
export async function completeSweep(
  ledger: Ledger,
  executor: Executor,
  {
    report,
    signal,
    save,
  }: { report: SweepReport; signal: AbortSignal | undefined; save?: (batch: Batch) => void },
): Promise<SweepResult> {
  const [started, resumed] = [performance.now(), ledger.done];
  const onBatch = (batch: Batch): void => {
    save?.(batch);
    report.advance((ledger.done - resumed) / (ledger.plan.total - resumed));
  };
  try {
    await dispatch(ledger, executor, onBatch, signal);
  } catch (error) {
    report.stop();
    throw error;
  }
  const result = { ...ledger.result(), resumed, seconds: (performance.now() - started) / 1000 };
  report.finish(result);
  return result;
}
