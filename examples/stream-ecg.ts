// A wearable sends four sums for every 16 samples, and a receiver rebuilds the ECG one block behind.
// Neither holds more than three blocks, however long the stream runs.
import { bufferCount, from, lastValueFrom, map, mergeAll, reduce, repeat, tap } from 'rxjs';
import { blockMatrix, decodeBlocks, encodeBlocks, mixtureModel, signalSplitter } from 'sparseflow';
import { readSignals } from 'sparseflow/host';
import { fileURLToPath } from 'node:url';

const quiet = { verbose: false, seed: 1 };
const signals = await readSignals(fileURLToPath(new URL('data/ecg-208.csv', import.meta.url)));
const { training, test } = signalSplitter({ train: 0.6 }).run({ signals }, quiet);
const { phi } = blockMatrix({ block: 16, ratio: 4 }).run({}, quiet);
const { model } = mixtureModel().run({ training, phi }, quiet);

// The sensor plays the rest of the recording five times, ten samples at a time.
const sensor$ = from(test.data).pipe(repeat(5), bufferCount(10));

export let sent = 0;
const received$ = sensor$.pipe(
  encodeBlocks(model),
  tap((measurements) => (sent += measurements.length)),
  decodeBlocks(model),
);

export const totals = await lastValueFrom(
  received$.pipe(
    mergeAll(),
    map((sample, i) => ({ sample, truth: test.data[i % test.columns] })),
    reduce(
      ({ samples, energy, error }, { sample, truth }) => ({
        samples: samples + 1,
        energy: energy + truth ** 2,
        error: error + (sample - truth) ** 2,
      }),
      { samples: 0, energy: 0, error: 0 },
    ),
  ),
);
const snrDb = 10 * Math.log10(totals.energy / totals.error);
console.log(`Rebuilt ${totals.samples} samples from ${sent} sums, at ${snrDb.toFixed(1)} dB.`);
