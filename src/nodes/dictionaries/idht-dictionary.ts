import { defineNode } from '../../graph/node.js';
import { tonePairOptions, tonePairParts } from './tone-pairs.js';

/** Atoms cos(2πft), then sin(2πft). A·cos(2πft + φ) has the coefficients A·cos φ and −A·sin φ. */
export const idhtDictionary = defineNode({
  type: 'idhtDictionary',
  description: 'A cosine and a sine for each tone.',
  options: tonePairOptions,
  ...tonePairParts(false),
});
