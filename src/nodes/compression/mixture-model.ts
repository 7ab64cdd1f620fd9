import { defineNode } from '../../graph/node.js';
import { option } from '../../graph/option.js';
import { InputError } from '../../kernels/errors.js';
import { rowsOf } from '../../kernels/matrix/pick.js';
import {
  leastTraining,
  learnPrior,
  MAX_COMPONENTS,
  MAX_COVARIANCES,
} from '../../kernels/mixture/prior.js';
import { mapSteps } from '../../kernels/steps.js';
import { BlockModel, requireMeasuring } from '../../values/block-model.js';
import { nameSignal, requireUsable } from '../../values/signal-checks.js';
import { refuse } from '../checks.js';
import { port } from '../ports.js';
import { phiInput, requireSpan } from './model-parts.js';

/** The samples that a window has by default, roughly: for a mixture, and for one Gaussian. */
const MIXTURE_SPAN = 48;
const LINEAR_SPAN = 80;

/**
 * Learns a Gaussian mixture for the overlapping windows of each training signal. Its decoder mixes
 * the Gaussians' estimates of each block. With `components: 1` that is the linear MMSE decoder.
 */
export const mixtureModel = defineNode({
  type: 'mixtureModel',
  stage: 'dictionary',
  description: 'Learns a Gaussian mixture that rebuilds blocks from their measurements.',
  options: {
    components: option
      .count('Gaussians; 1 is linear MMSE', { max: MAX_COMPONENTS, unset: 'up to 32, by the data' })
      .optional(),
    window: option
      .count('blocks in a window', { unset: 'about 48 samples, or 80 if linear' })
      .optional(),
    rounds: option.count('of expectation and maximisation', { min: 0, max: 10_000 }).default(10),
    floor: option
      .number('added to variances, as a share of the mean squared step', { min: 1e-12, max: 1 })
      .default(1e-3),
  },
  inputs: { training: port.signals('each gets its own mixture'), phi: phiInput },
  outputs: { model: port.blockModel() },
  plan({ training: { count, samples }, phi }, options) {
    if (phi.columns === undefined) return {};
    const { components = 1 } = options;
    const size = sizeOf(phi.columns, options);
    requireSpan('window', size / phi.columns, phi.columns);
    if (components * size ** 2 > MAX_COVARIANCES) {
      const most = Math.floor(MAX_COVARIANCES / size ** 2);
      refuse('components', components, `at most ${most} for windows of ${size} samples`);
    }
    const least = leastTraining({ size, components });
    if (samples !== undefined && samples < least) {
      throw new InputError(
        `there is too little to train on: ${samples} samples, where windows of ${size} need ${least}` +
          `${components > 1 ? ` for ${components} components` : ''}; the DCT needs no training`,
      );
    }
    return { model: { ...phi, count } };
  },
  *run({ training, phi }, options, { random }) {
    requireMeasuring(phi);
    requireUsable('input "training"', training, true);
    const settings = { ...options, size: sizeOf(phi.columns, options) };
    const priors = yield* mapSteps(rowsOf(training), (signal, i) =>
      learnPrior(`the training part of ${nameSignal(training, i)}`, signal, settings, random),
    );
    return { model: new BlockModel(phi, { kind: 'mixture', priors }, training.info) };
  },
});

/** An odd number of blocks has a middle one. */
function sizeOf(
  block: number,
  { components, window }: { components?: number | undefined; window?: number | undefined },
): number {
  const span = components === 1 ? LINEAR_SPAN : MIXTURE_SPAN;
  const odd = 2 * Math.round((span / block - 1) / 2) + 1;
  return block * (window ?? Math.max(block <= span / 1.5 ? 3 : 1, odd));
}
