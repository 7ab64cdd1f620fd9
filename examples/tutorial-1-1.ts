// One random tone of unit power, in noise.
import { Graph, randomMultitone } from 'sparseflow';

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
