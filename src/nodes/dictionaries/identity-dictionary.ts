import { defineNode } from '../../graph/node.js';
import { identityOperator } from '../../kernels/operators/identity.js';
import { Dictionary } from '../../values/dictionary.js';
import { port } from '../ports.js';
import { basisOptions, planBasis } from './basis.js';

/** D = I, never stored. */
export const identityDictionary = defineNode({
  type: 'identityDictionary',
  stage: 'dictionary',
  description: 'One spike for each sample, for signals that are sparse as they are.',
  options: basisOptions,
  outputs: { dictionary: port.dictionary('samples × atoms') },
  check: ({ samples }) => void identityOperator(samples),
  plan: planBasis,
  run: (_inputs, { samples, sampleRate }) => ({
    dictionary: new Dictionary(identityOperator(samples), { sampleRate }),
  }),
});
