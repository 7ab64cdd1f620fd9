// Recovers 2²⁰ samples from a tenth of them. It runs in a process of its own, to measure its memory.
import {
  dctDictionary,
  Graph,
  l1Reconstructor,
  snrAnalyzer,
  sparseVectors,
  subsetSampler,
  synthesizer,
} from 'sparseflow';
import { peakBytes } from './memory.js';

const samples = 2 ** 20;
const graph = new Graph({ seed: 1, verbose: false });
const { dictionary } = graph.add('dct', dctDictionary({ samples }));
const { coefficients } = graph.add('truth', sparseVectors({ length: samples, nonZeros: 5000 }));
const { signals } = graph.add('signal', synthesizer(), { coefficients, dictionary });
const { observations } = graph.add('sampler', subsetSampler({ keep: 0.1 }), { signals });
const l1 = graph.add('l1', l1Reconstructor({ lambda: 1e-4, tolerance: 1e-6 }), {
  observations,
  dictionary,
});
const snr = graph.add('snr', snrAnalyzer(), { reference: signals, estimate: l1.signals });

const start = performance.now();
const result = await graph.run();
const seconds = (performance.now() - start) / 1000;
console.log(JSON.stringify({ seconds, snrDb: result.get(snr.meanDb), bytes: peakBytes() }));
