// Build a cosine from a dictionary of complex tones.
import { coefficientSource, Graph, idftDictionary, synthesizer } from 'sparseflow';
import { plotCoefficients, plotSignals, writeFigure } from 'sparseflow/plot';

const graph = new Graph({ seed: 1 });
export const { dictionary } = graph.add(
  'idft',
  idftDictionary({ duration: 1e-3, sampleRate: 40e3, spacing: 1e3, tones: 10, mirrored: true }),
);
// In mirrored order, the first atom is +1 kHz and the last is −1 kHz.
const { coefficients } = graph.add(
  'coefficients',
  coefficientSource({ atoms: [0, 19], values: [1, 1] }),
  { dictionary },
);
export const sum = graph.add('sum', synthesizer(), { coefficients, dictionary });

export const result = await graph.run();
console.log('cos(2π·1000t) starts at', result.get(sum.signals).get(0, 0));

await writeFigure('output/tutorial-3-1.png', [
  plotSignals(result.get(sum.signals), { title: 'A cosine from two atoms' }),
  plotCoefficients(result.get(coefficients)),
]);
