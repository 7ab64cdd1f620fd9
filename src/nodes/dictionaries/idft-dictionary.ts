import { defineNode } from '../../graph/node.js';
import { tonePairOptions, tonePairParts } from './tone-pairs.js';

/** Atoms ½e^(+j2πft), then ½e^(−j2πft). A·cos(2πft + φ) has the coefficients A·e^(±jφ). */
export const idftDictionary = defineNode({
  type: 'idftDictionary',
  description: 'Complex tones of positive and negative frequency, each scaled by ½.',
  options: tonePairOptions,
  ...tonePairParts(true),
});
