// An overdriven converter cuts off the peaks. The samples that it left alone bring them back.
import {
  Graph,
  idhtDictionary,
  l1Reconstructor,
  randomMultitone,
  saturator,
  snrAnalyzer,
} from 'sparseflow';

const timeAxis = { duration: 0.05, sampleRate: 8000 };

const graph = new Graph({ seed: 1 });
const tones = graph.add(
  'tones',
  randomMultitone({ ...timeAxis, resolution: 20, maxFrequency: 2000, tones: 5, power: 1 }),
);
const converter = graph.add('converter', saturator({ min: -0.8, max: 0.8 }), {
  signals: tones.signals,
});
const { dictionary } = graph.add('idht', idhtDictionary({ ...timeAxis, spacing: 20, tones: 100 }));

// `observations` holds only the samples that were not clipped.
const l1 = graph.add('l1', l1Reconstructor(), { observations: converter.observations, dictionary });

const reference = tones.clean;
const before = graph.add('before', snrAnalyzer(), { reference, estimate: converter.signals });
const after = graph.add('after', snrAnalyzer(), { reference, estimate: l1.signals });

const result = await graph.run();
export const lost = result.get(converter.saturated);
export const clippedDb = result.get(before.meanDb);
export const recoveredDb = result.get(after.meanDb);

console.log(
  `With ${Math.round(100 * lost)}% of the samples clipped, the SNR is ${clippedDb.toFixed(1)} dB. ` +
    `Recovered from the rest, it is ${recoveredDb.toFixed(1)} dB.`,
);
