import type { Batch, Executor } from '../graph/sweep/batch.js';
import { dispatch } from '../graph/sweep/dispatch.js';
import type { Ledger } from '../graph/sweep/ledger.js';
import type { SweepResult } from '../graph/sweep/result.js';
import type { SweepReport } from '../report/console/sweep.js';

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
