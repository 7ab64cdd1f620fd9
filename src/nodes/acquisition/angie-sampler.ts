import { defineNode } from '../../graph/node.js';
import { option, type OptionsOf } from '../../graph/option.js';
import { angieLimits, angiePattern } from '../../kernels/sampling/angie.js';
import { randomOptions, samplerParts } from './sampling.js';

const options = {
  ...randomOptions,
  variance: option.positive('spread of the gaps').default(1),
  minGap: option
    .positive('least gap between samples', { unit: 's', unset: 'one grid step' })
    .optional(),
  maxGap: option
    .positive('greatest gap between samples', { unit: 's', unset: 'unlimited' })
    .optional(),
};

/** Random sampling with an exact number of samples and limits on the gaps between them. */
export const angieSampler = defineNode({
  type: 'angieSampler',
  description: 'Samples at random times, with an exact count and limits on the gaps.',
  options,
  ...samplerParts<OptionsOf<typeof options>>((plan, { variance, minGap, maxGap }) => {
    const limits = angieLimits(plan, minGap, maxGap);
    return ({ random }) => angiePattern(plan, limits, variance, random);
  }),
});
