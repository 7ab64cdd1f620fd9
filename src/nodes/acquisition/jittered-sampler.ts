import { defineNode } from '../../graph/node.js';
import { jitteredPattern } from '../../kernels/sampling/patterns.js';
import { samplerParts } from './sampling.js';
import { scatterOptions, scatterRule } from './whole-gap.js';

/** Points that coincide or leave the grid are lost, so patterns differ in length. */
export const jitteredSampler = defineNode({
  type: 'jitteredSampler',
  description: 'Samples at equal gaps, with each sample shifted at random.',
  options: scatterOptions,
  ...samplerParts(scatterRule(jitteredPattern)),
});
