import { untilAborted } from '../pacing.js';
import { MAX_BATCH, type Batch, type Executor, type Span } from './batch.js';
import type { Ledger } from './ledger.js';

/** Short batches keep every worker busy to the end; with many workers, longer ones spare the queue. */
const BATCH_SECONDS = { least: 0.1, forEachPlace: 0.002, most: 0.4 };
const REFILL_MILLISECONDS = 1000;

/**
 * Runs the trials that the ledger lacks. Batches are sized by the measured time of a trial; their
 * sizes and their order have no effect on the result.
 */
export async function dispatch(
  ledger: Ledger,
  executor: Executor,
  onBatch: (batch: Batch) => void,
  signal = new AbortController().signal,
): Promise<void> {
  /** The next span is the last. */
  const waiting = ledger.missing().reverse();
  let [running, size, isOver] = [0, 1, false];

  const take = (): Span => {
    const span = waiting.pop() as Span;
    putBack(span, size);
    return { ...span, count: Math.min(span.count, size) };
  };
  const putBack = ({ point, first, count }: Span, taken: number): void => {
    if (count > taken) waiting.push({ point, first: first + taken, count: count - taken });
  };
  const record = (span: Span, batch: Batch): void => {
    const { length } = batch.trials;
    const isAnswer =
      batch.point === span.point && batch.first === span.first && length <= span.count;
    if (!isAnswer || !ledger.fits(batch))
      throw new Error('a worker answered with other trials than it was given');
    ledger.add(batch);
    onBatch(batch);
    putBack(span, length);
    const { least, forEachPlace, most } = BATCH_SECONDS;
    const seconds = Math.min(most, Math.max(least, forEachPlace * executor.capacity));
    const fitting = Math.floor((seconds * length) / batch.seconds);
    size = Math.max(1, Math.min(fitting, 4 * size, MAX_BATCH));
  };

  signal.throwIfAborted();
  let timer: ReturnType<typeof setInterval> | undefined;
  const finished = new Promise<void>((resolve, reject) => {
    const start = async (span: Span): Promise<void> => {
      running++;
      const batch = await executor.run(span, signal);
      running--;
      if (isOver) return;
      record(span, batch);
      fill();
    };
    const fill = (): void => {
      while (running < executor.capacity && waiting.length > 0) start(take()).catch(reject);
      if (running === 0) resolve();
    };
    // An executor's capacity may grow while no batch ends.
    timer = setInterval(fill, REFILL_MILLISECONDS);
    fill();
  });
  await untilAborted(finished, signal).finally(() => {
    isOver = true;
    clearInterval(timer);
  });
}
