// A whole system, 200 times over: two tones of up to 40 kHz, sampled at half their Nyquist rate.
import {
  angieSampler,
  Graph,
  idftDictionary,
  l1Reconstructor,
  randomMultitone,
  snrAnalyzer,
} from 'sparseflow';
import { plotHistogram, plotOverlay, writeFigure } from 'sparseflow/plot';

const timeAxis = { duration: 1e-3, sampleRate: 1e6 };

export const graph = new Graph({ seed: 1 });
const tones = graph.add(
  'tones',
  randomMultitone({ ...timeAxis, maxFrequency: 40e3, resolution: 1e3, tones: 2, count: 200 }),
);
export const { observations } = graph.add('sampler', angieSampler({ grid: 1e-6, meanRate: 40e3 }), {
  signals: tones.signals,
});
export const { dictionary } = graph.add(
  'idft',
  idftDictionary({ ...timeAxis, spacing: 1e3, tones: 40 }),
);
// These settings are RxCS's, with its k = 0.5.
const l1 = graph.add('l1', l1Reconstructor({ lambda: 0.25, penalty: 'separable', debias: false }), {
  observations,
  dictionary,
});
export const snr = graph.add('snr', snrAnalyzer({ successDb: 15 }), {
  reference: tones.clean,
  estimate: l1.signals,
});

export const shrunk = await graph.run();

// The error is all shrinkage, which a refit removes. Only l1 and snr run again.
graph.configure(l1, (options) => {
  options.debias = true;
});
export const refitted = await graph.run();

const [before, after] = [shrunk, refitted].map((result) => result.get(snr.meanDb).toFixed(1));
console.log(`Mean SNR: ${before} dB as in RxCS, and ${after} dB with a refit.`);

await writeFigure('output/tutorial-5-1.png', [
  plotOverlay(shrunk.get(tones.clean), shrunk.get(l1.signals), {
    channels: [0],
    observations: shrunk.get(observations),
    showSnr: true,
  }),
  plotHistogram(shrunk.get(snr.snrDb), {
    title: 'All trials, before the refit',
    label: 'SNR',
    unit: 'dB',
  }),
]);
