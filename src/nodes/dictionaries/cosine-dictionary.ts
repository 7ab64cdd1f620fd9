import { defineNode } from '../../graph/node.js';
import { option } from '../../graph/option.js';
import { requireWithinLimit } from '../../kernels/limits.js';
import { DenseMatrix } from '../../kernels/matrix/dense-matrix.js';
import { toneAngle } from '../../kernels/signals/tones.js';
import { Dictionary } from '../../values/dictionary.js';
import { port } from '../ports.js';
import { warnOfAliasing } from './tone-pairs.js';

/** D[i, k] = cos(2π(k + 1)·i/samples): the atoms last one period of the lowest tone. */
export const cosineDictionary = defineNode({
  type: 'cosineDictionary',
  stage: 'dictionary',
  description: 'Cosines at multiples of one frequency, over one period of the lowest.',
  options: {
    samples: option.count('length of each atom'),
    tones: option.count('number of atoms'),
    spacing: option.positive('lowest tone, and spacing of the tones', { unit: 'Hz' }).default(1),
  },
  outputs: { dictionary: port.dictionary('samples × atoms') },
  check: ({ samples, tones }) => requireWithinLimit('the dictionary', samples, tones),
  plan: (_inputs, { samples, tones, spacing }) => ({
    dictionary: { samples, atoms: tones, sampleRate: spacing * samples },
  }),
  run(_inputs, { samples, tones, spacing }, { warn }) {
    const atoms = new DenseMatrix(samples, tones);
    for (let i = 0; i < samples; i++) {
      for (let k = 0; k < tones; k++) atoms.set(i, k, Math.cos(toneAngle(k + 1, i, samples)));
    }
    const frequencies = new Float64Array(tones).map((_, k) => (k + 1) * spacing);
    const sampleRate = spacing * samples;
    warnOfAliasing(tones * spacing, sampleRate, warn);
    return { dictionary: new Dictionary(atoms, { frequencies, sampleRate }) };
  },
});
