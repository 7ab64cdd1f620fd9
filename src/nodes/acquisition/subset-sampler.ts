import { defineNode } from '../../graph/node.js';
import type { OptionsOf } from '../../graph/option.js';
import { drawPlaces } from '../../kernels/signals/places.js';
import { randomOptions, samplerParts } from './sampling.js';

/** Every set of the asked size is equally likely. */
export const subsetSampler = defineNode({
  type: 'subsetSampler',
  description: 'Samples a random subset of the grid, with an exact count.',
  options: randomOptions,
  ...samplerParts<OptionsOf<typeof randomOptions>>(({ points, samples }) => {
    return ({ random }) => drawPlaces(random, points, samples);
  }),
});
