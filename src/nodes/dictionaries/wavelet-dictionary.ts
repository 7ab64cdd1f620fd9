import { defineNode } from '../../graph/node.js';
import { option } from '../../graph/option.js';
import { adjointOf } from '../../kernels/operators/compose.js';
import { planWavelet, waveletOperator, WAVELETS } from '../../kernels/operators/wavelet.js';
import { Dictionary } from '../../values/dictionary.js';
import { port } from '../ports.js';
import { basisOptions, planBasis } from './basis.js';

/** The atoms of `waveletOperator`, coarsest first. Any length gives an orthonormal basis. */
export const waveletDictionary = defineNode({
  type: 'waveletDictionary',
  stage: 'dictionary',
  description: 'An orthonormal periodic wavelet basis of any length, as a fast transform.',
  options: {
    ...basisOptions,
    wavelet: option.choice('Haar, or Daubechies by vanishing moments', WAVELETS).default('db4'),
    levels: option
      .count('times the signal is halved', { unset: 'as the filter allows' })
      .optional(),
  },
  outputs: { dictionary: port.dictionary('samples × atoms'), levels: port.number('as used') },
  check: (options) => void planWavelet(options.samples, options),
  plan: planBasis,
  run(_inputs, { samples, sampleRate, ...options }) {
    const atoms = adjointOf(waveletOperator(samples, options));
    const { levels } = planWavelet(samples, options);
    return { dictionary: new Dictionary(atoms, { sampleRate }), levels };
  },
});
