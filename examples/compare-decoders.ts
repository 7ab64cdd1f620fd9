// Every decoder on one ECG, from four sums of each 16 samples, over repeated draws of the matrix.
import {
  blockDecoder,
  blockEncoder,
  blockMatrix,
  bsblModel,
  learnedDictionary,
  mixtureModel,
  signalSplitter,
  snrAnalyzer,
  sparseModel,
  type BlockModel,
  type DenseMatrix,
} from 'sparseflow';
import { readSignals } from 'sparseflow/host';
import { plotBars, writeFigure } from 'sparseflow/plot';
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';

const DRAWS = 3;
const quiet = { verbose: false, seed: 1 };

const signals = await readSignals(fileURLToPath(new URL('data/ecg-208.csv', import.meta.url)));
const { training, test } = signalSplitter({ train: 0.45 }).run({ signals }, quiet);
const [mod, ksvd] = (['mod', 'ksvd'] as const).map(
  (method) => learnedDictionary({ method }).run({ training }, quiet).dictionary,
);

const decoders = {
  'SL0, DCT': (phi: DenseMatrix) => sparseModel().run({ phi }, quiet),
  'SL0, DCT, Kronecker 8': (phi: DenseMatrix) => sparseModel({ kron: 8 }).run({ phi }, quiet),
  'SL0, MOD': (phi: DenseMatrix) => sparseModel().run({ phi, dictionary: mod }, quiet),
  'SL0, K-SVD': (phi: DenseMatrix) => sparseModel().run({ phi, dictionary: ksvd }, quiet),
  'BSBL-BO': (phi: DenseMatrix) => bsblModel().run({ training, phi }, quiet),
  'linear MMSE': (phi: DenseMatrix) =>
    mixtureModel({ components: 1 }).run({ training, phi }, quiet),
  mixture: (phi: DenseMatrix) => mixtureModel().run({ training, phi }, quiet),
};

function score(model: BlockModel) {
  const { compressed } = blockEncoder().run({ signals: test, model }, quiet);
  const estimate = blockDecoder().run({ compressed }, quiet).signals;
  return snrAnalyzer().run({ reference: test, estimate }, quiet);
}

const round = (value: number) => Number(value.toFixed(2));
const mean = (values: number[]) => round(values.reduce((a, b) => a + b) / values.length);

export const rows = (['dbbd', 'gaussian'] as const).flatMap((matrix) => {
  // DBBD is not random, so one draw is enough.
  const draws = Array.from(
    { length: matrix === 'dbbd' ? 1 : DRAWS },
    (_, seed) => blockMatrix({ matrix }).run({}, { ...quiet, seed }).phi,
  );
  return Object.entries(decoders).map(([decoder, build]) => {
    const scores = draws.map((phi) => score(build(phi).model));
    const snrs = scores.map(({ meanDb }) => meanDb);
    const [leastDb, greatestDb] = [Math.min(...snrs), Math.max(...snrs)].map(round);
    const prdn = mean(scores.map((one) => one.prdn[0]));
    return { matrix, decoder, meanDb: mean(snrs), leastDb, greatestDb, prdn };
  });
});
console.table(rows);

await writeFigure(
  'output/compare-decoders.png',
  ['dbbd', 'gaussian'].map((matrix) =>
    plotBars(
      rows
        .filter((row) => row.matrix === matrix)
        .map((row) => ({
          name: row.decoder,
          value: row.meanDb,
          low: row.leastDb,
          high: row.greatestDb,
        })),
      { title: `Decoders of the ${matrix} matrix`, label: 'SNR', unit: 'dB' },
    ),
  ),
);
const lines = [Object.keys(rows[0]), ...rows.map(Object.values)].map((cells) =>
  cells.map((cell) => JSON.stringify(cell)).join(','),
);
fs.writeFileSync('output/compare-decoders.csv', `${lines.join('\n')}\n`);
