// Take 8 of a signal's 1000 samples, at random times.
import { angieSampler, Graph, randomMultitone } from 'sparseflow';
import { plotSignals, writeFigure } from 'sparseflow/plot';

const graph = new Graph({ seed: 1 });
export const tones = graph.add(
  'tones',
  randomMultitone({
    duration: 1e-3,
    sampleRate: 1e6,
    maxFrequency: 10e3,
    resolution: 1e3,
    tones: 3,
  }),
);
export const sampler = graph.add('sampler', angieSampler({ grid: 1e-6, meanRate: 8e3 }), {
  signals: tones.signals,
});

export const result = await graph.run();
const observations = result.get(sampler.observations);
// Φ is a list of indices until we ask for its matrix.
export const phi = observations.phi().toMatrix();
console.log(`Φ is ${phi.rows} × ${phi.columns} and keeps the samples`, [...observations.indices()]);

await writeFigure(
  'output/tutorial-2-1.png',
  plotSignals(result.get(tones.signals), { observations, title: 'Eight samples at random times' }),
);
