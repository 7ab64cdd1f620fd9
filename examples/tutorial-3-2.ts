// Build a sine from imaginary coefficients, on a time axis that starts at 10 µs.
import { coefficientSource, Graph, idftDictionary, synthesizer } from 'sparseflow';
import { plotCoefficients, plotSignals, writeFigure } from 'sparseflow/plot';

const graph = new Graph({ seed: 1 });
export const { dictionary } = graph.add(
  'idft',
  idftDictionary({
    duration: 1e-3,
    startTime: 10e-6,
    sampleRate: 1e6,
    spacing: 1e3,
    tones: 100,
    mirrored: true,
  }),
);
// Atom 1 is +2 kHz and gets −j. Its mirror image among the 200 atoms is 198, which gets +j.
const { coefficients } = graph.add(
  'coefficients',
  coefficientSource({ atoms: [1, 198], values: [0, 0], imaginary: [-1, 1] }),
  { dictionary },
);
export const sum = graph.add('sum', synthesizer(), { coefficients, dictionary });

export const result = await graph.run();
console.log('sin(2π·2000t) starts at', result.get(sum.signals).get(0, 0));

await writeFigure('output/tutorial-3-2.png', [
  plotSignals(result.get(sum.signals), { title: 'A sine from two atoms' }),
  plotCoefficients(result.get(coefficients)),
]);
