import { defineNode } from '../../graph/node.js';
import { option } from '../../graph/option.js';
import { requireTransformLength } from '../../kernels/linalg/fft.js';
import { adjointOf } from '../../kernels/operators/compose.js';
import { dctOperator } from '../../kernels/operators/dct.js';
import { Dictionary } from '../../values/dictionary.js';
import { port } from '../ports.js';
import { basisOptions, planBasis } from './basis.js';

/** The orthonormal cosine basis, D[i, k] = wₖ·cos(π(2i + 1)k/2N), applied by FFT and never stored. */
export const dctDictionary = defineNode({
  type: 'dctDictionary',
  stage: 'dictionary',
  description: 'The orthonormal discrete cosine basis of any length, as a fast transform.',
  options: {
    ...basisOptions,
    sampleRate: option.positive('gives the atoms their frequencies', { unit: 'Hz' }).optional(),
  },
  outputs: { dictionary: port.dictionary('samples × atoms') },
  check: ({ samples }) => requireTransformLength(samples),
  plan: planBasis,
  run(_inputs, { samples, sampleRate }) {
    const frequencies =
      sampleRate === undefined
        ? undefined
        : new Float64Array(samples).map((_, k) => (k * sampleRate) / (2 * samples));
    return {
      dictionary: new Dictionary(adjointOf(dctOperator(samples)), { frequencies, sampleRate }),
    };
  },
});
