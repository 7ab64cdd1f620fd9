import { defineNode } from '../../graph/node.js';
import { option, type OptionsOf } from '../../graph/option.js';
import { uniformPattern } from '../../kernels/sampling/patterns.js';
import { rateOptions, samplerParts } from './sampling.js';
import { warnOfRounding } from './whole-gap.js';

const options = {
  ...rateOptions,
  offset: option.positive('of the first sample, as a share of the gap', { below: 1 }).default(0.5),
};

/** Samples a whole number of grid steps apart. The grid's last point is not used. */
export const uniformSampler = defineNode({
  type: 'uniformSampler',
  description: 'Samples at equal gaps.',
  options,
  ...samplerParts<OptionsOf<typeof options>>((plan, { offset }) => {
    const gap = Math.round(plan.points / plan.samples);
    const pattern = uniformPattern(plan, gap, offset);
    return (context) => {
      warnOfRounding(plan, gap, context);
      return pattern;
    };
  }),
});
