import { defineNode } from '../../graph/node.js';
import { option, type OptionsOf } from '../../graph/option.js';
import { optional, type Layout } from '../../graph/port.js';
import { MAX_BSBL_ROUNDS, type BsblSettings } from '../../kernels/compression/bsbl-decoder.js';
import { InputError } from '../../kernels/errors.js';
import { rowsOf } from '../../kernels/matrix/pick.js';
import { indicesWhere, mean } from '../../kernels/vector.js';
import { BlockModel } from '../../values/block-model.js';
import { nameSignal, requireUsable } from '../../values/signal-checks.js';
import { refuse } from '../checks.js';
import { port } from '../ports.js';
import { kronOf, kronOption, phiInput, realAtoms } from './model-parts.js';

const USUAL_SPAN = 128;
const USUAL_PART = 32;
/** From spans of this many samples on, the correlation is learned; below, it is learned too slowly. */
const LONG_SPAN = 512;
const SHORT_CORRELATION = 0.95;

const options = {
  kron: kronOption('about 128 samples'),
  part: option.count('unknowns that share one variance', { unset: 'up to 32' }).optional(),
  rounds: option.count('of learning, for each group', { max: MAX_BSBL_ROUNDS }).default(20),
  correlation: option
    .number('of neighbours in a part', { above: -1, below: 1, unset: 'learned, or 0.95 if short' })
    .optional(),
  noisy: option.boolean('learn the noise in the measurements').default(false),
};

/** Block sparse Bayesian learning, BSBL-BO (Zhang and Rao, 2013). Training only finds the mean. */
export const bsblModel = defineNode({
  type: 'bsblModel',
  stage: 'dictionary',
  description: 'Rebuilds blocks by block sparse Bayesian learning.',
  options,
  inputs: {
    training: port.signals('their means are removed before recovery'),
    phi: phiInput,
    dictionary: optional(port.dictionary('the samples themselves are the unknowns without it')),
  },
  outputs: { model: port.blockModel() },
  plan({ training, phi, dictionary }, given) {
    if (phi.columns !== undefined) kronOf(phi.columns, dictionary, given.kron, 1);
    return { model: { ...phi, count: training.count } };
  },
  run({ training, phi, dictionary }, given) {
    requireUsable('input "training"', training, true);
    const levels = rowsOf(training).map((signal, i) => {
      const known = signal.filter((value) => !Number.isNaN(value));
      if (known.length > 0) return mean(known);
      throw new InputError(`the training part of ${nameSignal(training, i)} has no known samples`);
    });
    const sizes = dictionary && { samples: dictionary.samples, atoms: dictionary.atoms };
    const settings = settingsOf(phi.columns, sizes, given);
    const atoms = dictionary && realAtoms(dictionary);
    const method = { kind: 'bsbl', settings, levels, dictionary: atoms } as const;
    return { model: new BlockModel(phi, method, { units: training.units }) };
  },
});

function settingsOf(
  block: number,
  dictionary: Layout | undefined,
  { rounds, noisy, ...given }: OptionsOf<typeof options>,
): BsblSettings {
  const kron = kronOf(block, dictionary, given.kron, Math.ceil(USUAL_SPAN / block));
  const unknowns = dictionary?.atoms ?? kron * block;
  const parts = indicesWhere(USUAL_PART + 1, (length) => unknowns % length === 0);
  const { part = parts[parts.length - 1] } = given;
  if (unknowns % part !== 0) refuse('part', part, `a divisor of the ${unknowns} unknowns`);
  const isFixed = !dictionary && unknowns < LONG_SPAN;
  const { correlation = isFixed ? SHORT_CORRELATION : undefined } = given;
  return { kron, part, rounds, correlation, noisy };
}
