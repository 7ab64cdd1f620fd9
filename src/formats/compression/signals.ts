import { z } from 'zod';
import { MAX_SPAN } from '../../kernels/compression/blocks.js';
import { requireWithinLimit } from '../../kernels/limits.js';
import { InputError } from '../../kernels/errors.js';
import { scaled } from '../../kernels/vector.js';
import { CompressedSignals, type CompressedChannel } from '../../values/compressed-signals.js';
import { arrayFrom } from '../arrays/variable.js';
import type { NpzEntries } from '../npz.js';
import { damaged, type Archive } from './archive.js';
import { bestLag, packCodes } from './codes.js';
import { restoreModel, storeModel } from './model.js';

const whole = z.number().int().min(0);
const storedSignals = z.object({
  samples: whole.min(1),
  lead: whole.lt(MAX_SPAN),
  sampleRate: z.number().positive().optional(),
  startTime: z.number(),
  channels: z
    .array(
      z.object({
        name: z.string(),
        unit: z.string(),
        step: z.number().min(0),
        lag: whole.min(1),
        /** The number of runs of missing samples. */
        gaps: whole,
      }),
    )
    .min(1),
});

/** The members that hold compressed signals, their model included. */
export function storeSignals({
  model,
  channels,
  samples,
  lead,
  info,
}: CompressedSignals): NpzEntries {
  const members: Record<string, NpzEntries[string]> = {};
  const stored: z.infer<typeof storedSignals> = {
    samples,
    lead,
    sampleRate: info.sampleRate,
    startTime: info.startTime ?? 0,
    channels: channels.map(({ measurements, step, gaps }, i) => {
      const codes = step > 0 ? measurements.map((value) => Math.round(value / step)) : undefined;
      // Sums of neighbours resemble the one before; random sums, the same one of the block before.
      const lag = codes ? bestLag(codes, [1, model.phi.rows]) : 1;
      members[`measurements_${i}`] = codes ? packCodes(codes, lag) : arrayFrom(measurements);
      if (gaps.length > 0) members[`gaps_${i}`] = packCodes(Float64Array.from(gaps.flat()), 1);
      return {
        name: info.names?.[i] ?? '',
        unit: info.units?.[i] ?? '',
        step,
        lag,
        gaps: gaps.length,
      };
    }),
  };
  return { ...storeModel(model), recording: [JSON.stringify(stored)], ...members };
}

export function restoreSignals(archive: Archive): CompressedSignals {
  const model = restoreModel(archive);
  if (!archive.has('recording')) throw new InputError('it holds a model, but no measurements');
  const {
    samples,
    lead,
    sampleRate,
    startTime,
    channels: stored,
  } = archive.json('recording', storedSignals);
  requireWithinLimit('the signals', stored.length, samples);
  if (model.channels > 1 && model.channels !== stored.length) {
    throw damaged(
      'recording',
      `has ${stored.length} channels, but the model has ${model.channels}`,
    );
  }
  const count = Math.ceil((lead + samples) / model.phi.columns) * model.phi.rows;

  const channels = stored.map(({ step, lag, gaps }, i): CompressedChannel => {
    const name = `measurements_${i}`;
    const measurements =
      step > 0 ? scaled(archive.codes(name, count, lag), step) : archive.vector(name, count);
    if (!measurements.every(Number.isFinite)) throw damaged(name, 'overflows');
    const ends = gaps > 0 ? archive.codes(`gaps_${i}`, 2 * gaps, 1) : new Float64Array();
    if (!ends.every((end, k) => end >= (ends[k - 1] ?? 0) && end <= samples)) {
      throw damaged(`gaps_${i}`, `does not list runs within ${samples} samples`);
    }
    const runs = Array.from({ length: gaps }, (_, k) => [ends[2 * k], ends[2 * k + 1]] as const);
    return { measurements, step, gaps: runs };
  });
  const [names, units] = [stored.map(({ name }) => name), stored.map(({ unit }) => unit)];
  const info = { sampleRate, startTime, names, units };
  return new CompressedSignals({ model, channels, samples, lead, info });
}
