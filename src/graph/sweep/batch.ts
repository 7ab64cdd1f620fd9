import { z } from 'zod';

/** The most trials in one batch. */
export const MAX_BATCH = 2000;

const index = z.number().int().min(0);

/** `count` trials of one point of the grid, from trial `first`. */
export const spanSchema = z.strictObject({
  point: index,
  first: index,
  count: index.min(1).max(MAX_BATCH),
});

/** JSON has no NaN and no infinities, so they travel as text. */
const stored = z.union([z.number(), z.literal(['NaN', 'Infinity', '-Infinity'])]);

/** Finished trials, in the one form that threads, the queue and the checkpoint share. */
export const batchSchema = z.strictObject({
  point: index,
  first: index,
  trials: z
    .array(
      z.union([
        z.strictObject({ values: z.array(stored), warning: z.string().optional() }),
        z.strictObject({ error: z.string() }),
      ]),
    )
    .min(1),
  seconds: z.number().min(0),
});

export type Span = z.infer<typeof spanSchema>;
export type Batch = z.infer<typeof batchSchema>;
export type Trial = Batch['trials'][number];

/** Adding 0 turns −0 into the 0 that JSON would make of it. */
export function storeNumber(value: number): z.infer<typeof stored> {
  return Number.isFinite(value) ? value + 0 : (String(value) as 'NaN');
}

/** A place where trials run. */
export interface Executor {
  /** Completes "… trials …" in the report. */
  readonly place: string;
  /** How many batches may be under way at once. It may change during a sweep. */
  readonly capacity: number;
  /** Runs at least the first trial of a span, and as many more as fit into a batch's time. */
  run(span: Span, signal: AbortSignal): Promise<Batch>;
  close(): Promise<void>;
}
