// The built-in nodes. A line here exports a node from the package and registers it for JSON.
export { coefficientSource } from './sources/coefficient-source.js';
export { randomMultitone } from './sources/random-multitone.js';
export { signalSource } from './sources/signal-source.js';

export { angieSampler } from './acquisition/angie-sampler.js';
export { externalSampler } from './acquisition/external-sampler.js';
export { knownSamples } from './acquisition/known-samples.js';

export { cosineDictionary } from './dictionaries/cosine-dictionary.js';
export { dctDictionary } from './dictionaries/dct-dictionary.js';
export { idftDictionary } from './dictionaries/idft-dictionary.js';
export { idhtDictionary } from './dictionaries/idht-dictionary.js';

export { gapFiller } from './recovery/gap-filler.js';
export { l1Reconstructor } from './recovery/l1-reconstructor.js';
export { sparseSolver } from './recovery/sparse-solver.js';
export { synthesizer } from './recovery/synthesizer.js';

export { snrAnalyzer } from './analysis/snr-analyzer.js';
