import { z } from 'zod';
import { defineNode } from '../../graph/node.js';
import { option, type OptionsOf } from '../../graph/option.js';
import { amplify } from '../../kernels/signals/conditioning.js';
import { refuse } from '../checks.js';
import { onSignals } from './change.js';

const options = { coefficients: option.list('of x, x², x³ and so on', z.number()) };

/** A non-linear amplifier: c₁·x + c₂·x² + …, with no constant term. */
export const amplifier = defineNode({
  type: 'amplifier',
  description: 'Passes signals through a polynomial without a constant term.',
  options,
  check({ coefficients }) {
    if (coefficients.length === 0) refuse('coefficients', 'empty', 'a list of at least one number');
  },
  ...onSignals<OptionsOf<typeof options>>((values, { coefficients }) =>
    amplify(values, coefficients),
  ),
});
