// Recover two cosines from 15 of their 100 samples.
import {
  coefficientSource,
  cosineDictionary,
  externalSampler,
  Graph,
  l1Reconstructor,
  RandomStream,
  snrAnalyzer,
  synthesizer,
} from 'sparseflow';
import { plotCoefficients, plotOverlay, writeFigure } from 'sparseflow/plot';

export const graph = new Graph({ seed: 1 });
const { dictionary } = graph.add(
  'cosines',
  cosineDictionary({ samples: 100, tones: 20, spacing: 1 }),
);
const { coefficients } = graph.add('truth', coefficientSource({ atoms: [2, 6], values: [1, 2] }), {
  dictionary,
});
const { signals } = graph.add('signal', synthesizer(), { coefficients, dictionary });

const pattern = new RandomStream(1).sample(100, 15).sort((a, b) => a - b);
export const sampler = graph.add('sampler', externalSampler({ patterns: [pattern] }), { signals });

// RxCS's k = 0.2 is lambda = 0.1. Without debiasing, the penalty shrinks the coefficients a little.
export const l1 = graph.add('l1', l1Reconstructor({ lambda: 0.1, debias: false }), {
  observations: sampler.observations,
  dictionary,
});
export const snr = graph.add('snr', snrAnalyzer(), { reference: signals, estimate: l1.signals });

export const result = await graph.run();
const found = result.get(l1.coefficients).magnitudes();
console.log(
  `Coefficients 2 and 6 are ${found.get(0, 2).toFixed(3)} and ${found.get(0, 6).toFixed(3)}.`,
);

await writeFigure('output/tutorial-4-1.png', [
  plotOverlay(result.get(signals), result.get(l1.signals), {
    observations: result.get(sampler.observations),
    showSnr: true,
  }),
  plotCoefficients(result.get(l1.coefficients)),
]);
