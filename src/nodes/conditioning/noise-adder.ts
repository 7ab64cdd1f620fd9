import { defineNode } from '../../graph/node.js';
import { option, type OptionsOf } from '../../graph/option.js';
import { addNoise } from '../../kernels/signals/power.js';
import { addScaled, maxAbs } from '../../kernels/vector.js';
import { requireOneOf } from '../checks.js';
import { onObservations, onSignals, type Change } from './change.js';

const options = {
  snrDb: option
    .number('signal-to-noise ratio, exact for each signal', { unit: 'dB', min: -1000 })
    .optional(),
  deviation: option.number('standard deviation, in place of snrDb', { min: 0 }).optional(),
};

type Options = OptionsOf<typeof options>;

const check = ({ snrDb, deviation }: Options): void => requireOneOf({ snrDb, deviation });

const withNoise: Change<Options> = (values, { snrDb, deviation = 0 }, { random, warn }, name) => {
  const noisy = values.slice();
  if (snrDb === undefined) return addScaled(noisy, deviation, random.normals(noisy.length));
  if (maxAbs(values) === 0) warn(`${name} is all zeros, so snrDb adds no noise to it`);
  addNoise(noisy, snrDb, random);
  return noisy;
};

/** Adds white Gaussian noise to signals. */
export const noiseAdder = defineNode({
  type: 'noiseAdder',
  description: 'Adds white Gaussian noise to signals.',
  options,
  check,
  ...onSignals(withNoise),
});

/** Adds white Gaussian noise to what was measured: y = Φ·x + noise. */
export const observationNoiseAdder = defineNode({
  type: 'observationNoiseAdder',
  description: 'Adds white Gaussian noise to observations.',
  options,
  check,
  ...onObservations(withNoise),
});
