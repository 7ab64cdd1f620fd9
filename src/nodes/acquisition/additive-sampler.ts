import { defineNode } from '../../graph/node.js';
import { additivePattern } from '../../kernels/sampling/patterns.js';
import { samplerParts } from './sampling.js';
import { scatterOptions, scatterRule } from './whole-gap.js';

/** Additive random sampling. Gaps may be negative, and patterns differ in length. */
export const additiveSampler = defineNode({
  type: 'additiveSampler',
  description: 'Takes each sample a random gap after the one before.',
  options: scatterOptions,
  ...samplerParts(scatterRule(additivePattern)),
});
