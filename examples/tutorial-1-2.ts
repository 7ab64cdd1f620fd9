// Three tones that we list, and three drawn at random. NaN asks for one value to be drawn.
import { Graph, randomMultitone } from 'sparseflow';
import { plotSignals, plotSpectrum, writeFigure } from 'sparseflow/plot';

const graph = new Graph({ seed: 1 });
export const tones = graph.add(
  'tones',
  randomMultitone({
    duration: 1e-3,
    sampleRate: 100e3,
    maxFrequency: 40e3,
    resolution: 1e3,
    frequencies: [2e3, 3e3, 4e3],
    amplitudes: [1, 2, 3],
    phases: [NaN, NaN, NaN],
    tones: 3,
    minPhase: 0,
    maxPhase: 90,
  }),
);

export const result = await graph.run();
console.log('Frequencies in Hz:', result.get(tones.frequencies).getRow(0));

const signals = result.get(tones.signals);
await writeFigure('output/tutorial-1-2.png', [
  plotSignals(signals, { title: 'Six tones' }),
  plotSpectrum(signals),
]);
