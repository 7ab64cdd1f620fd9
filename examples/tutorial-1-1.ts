// One random tone of unit power, in noise.
import { Graph, randomMultitone } from 'sparseflow';
import { plotSignals, plotSpectrum, writeFigure } from 'sparseflow/plot';

const graph = new Graph({ seed: 1 });
export const tones = graph.add(
  'tones',
  randomMultitone({
    duration: 1e-3,
    sampleRate: 1e6,
    maxFrequency: 10e3,
    resolution: 1e3,
    tones: 1,
    power: 1,
    snrDb: 5,
  }),
);

export const result = await graph.run();
console.log(`The tone lies at ${result.get(tones.frequencies).get(0, 0)} Hz.`);

const noisy = result.get(tones.signals);
await writeFigure('output/tutorial-1-1.png', [
  plotSignals(noisy, { title: 'One tone in noise' }),
  plotSpectrum(noisy, { maxFrequency: 20e3 }),
]);
