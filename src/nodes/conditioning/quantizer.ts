import { defineNode } from '../../graph/node.js';
import { option, type OptionsOf } from '../../graph/option.js';
import { InputError } from '../../kernels/errors.js';
import { extentOf, quantize } from '../../kernels/signals/conditioning.js';
import { requireRange } from '../checks.js';
import { onObservations, onSignals, type Change } from './change.js';

const options = {
  bits: option.count('the range is cut into 2^bits equal steps', { max: 48 }),
  min: option.number('lower end of the range', { unset: 'each signal’s least' }).optional(),
  max: option.number('upper end of the range', { unset: 'each signal’s greatest' }).optional(),
};

type Options = OptionsOf<typeof options>;

function check({ min, max }: Options): void {
  if (min !== undefined && max !== undefined) requireRange({ min, max });
  else if (min !== max) throw new InputError('give both of the options min and max, or neither');
}

const rounded: Change<Options> = (values, { bits, min, max }, { warn }) => {
  const [least, greatest] = extentOf(values);
  const [low, high] = [min ?? least, max ?? greatest];
  if (least < low || greatest > high) warn(`values outside ${low} to ${high} were clipped`);
  return quantize(values, low, high, 2 ** bits);
};

/** A uniform converter: each sample becomes the middle of its step. */
export const quantizer = defineNode({
  type: 'quantizer',
  description: 'Rounds signals to the middles of equal steps.',
  options,
  check,
  ...onSignals(rounded),
});

/** The same converter, placed after the sampler. */
export const observationQuantizer = defineNode({
  type: 'observationQuantizer',
  description: 'Rounds observations to the middles of equal steps.',
  options,
  check,
  ...onObservations(rounded),
});
