import { defineNode } from '../../graph/node.js';
import { option } from '../../graph/option.js';
import { optional } from '../../graph/port.js';
import { MAX_SPAN } from '../../kernels/compression/blocks.js';
import { InputError } from '../../kernels/errors.js';
import type { Coding } from '../../kernels/learning/coding.js';
import { updateByKSvd } from '../../kernels/learning/k-svd.js';
import { firstAtoms, learnDictionary } from '../../kernels/learning/learn-dictionary.js';
import { updateByMod } from '../../kernels/learning/mod.js';
import { DenseMatrix } from '../../kernels/matrix/dense-matrix.js';
import { rowsOf, stackRows } from '../../kernels/matrix/pick.js';
import { transpose } from '../../kernels/matrix/transpose.js';
import { isWhole, snap } from '../../kernels/signals/snap.js';
import { Dictionary } from '../../values/dictionary.js';
import { requireUsable } from '../../values/signal-checks.js';
import type { Signals } from '../../values/signals.js';
import { refuse, requireSame } from '../checks.js';
import { realAtoms } from '../compression/model-parts.js';
import { port } from '../ports.js';

/** Atoms in which the consecutive blocks of the training signals are sparse, by MOD or K-SVD. */
export const learnedDictionary = defineNode({
  type: 'learnedDictionary',
  stage: 'dictionary',
  description: 'Learns a dictionary from blocks of training signals, by MOD or K-SVD.',
  options: {
    method: option.choice('how atoms are improved', ['mod', 'ksvd']).default('mod'),
    samples: option.count('length of the blocks and atoms', { max: MAX_SPAN }).default(16),
    redundancy: option.positive('atoms for each sample', { max: 64 }).default(1),
    rounds: option.count('of coding and improving', { min: 0, max: 10_000 }).default(10),
    sparsity: option.count('most atoms in a training block').default(4),
    preserveDc: option.boolean('ksvd: keep the first atom constant').default(false),
  },
  inputs: {
    training: port.signals('all give their blocks to one dictionary'),
    initial: optional(port.dictionary('the atoms to start from; the first blocks without it')),
  },
  outputs: {
    dictionary: port.dictionary('samples × atoms, of unit norm'),
    blocks: port.matrix('the whole training blocks, one a row'),
    coefficients: port.coefficients('of those blocks in this dictionary'),
    errors: port.vector('‖residual‖/‖blocks‖ at the start and after each round'),
  },
  check({ method, samples, redundancy, sparsity, preserveDc }) {
    if (!isWhole(redundancy * samples) || snap(redundancy * samples) < 1) {
      refuse('redundancy', redundancy, `one that gives whole atoms for ${samples} samples`);
    }
    if (sparsity > samples) refuse('sparsity', sparsity, `at most the ${samples} samples`);
    if (preserveDc && method !== 'ksvd')
      refuse('preserveDc', 'true', 'false unless method is "ksvd"');
  },
  plan({ training: { sampleRate }, initial }, { samples, redundancy }) {
    const wanted = { samples, atoms: snap(redundancy * samples) };
    if (initial) requireSame(['samples', 'atoms'], { initial, dictionary: wanted });
    return { dictionary: { samples, sampleRate } };
  },
  *run({ training, initial }, { method, samples, redundancy, preserveDc, ...options }, context) {
    const [blocks, count] = [wholeBlocks(training, samples), snap(redundancy * samples)];
    const start = firstAtoms(initial ? transpose(realAtoms(initial)) : blocks, count, preserveDc);
    const isShort = start.rows < count;
    if (isShort && initial) throw new InputError('input "initial" has an atom that is all zeros');
    if (isShort) {
      context.warn(
        `${start.rows} blocks are too few to learn ${count} atoms, so they are the atoms`,
      );
    } else if (blocks.rows < samples) {
      context.warn(`there are only ${blocks.rows} training blocks for atoms of ${samples} samples`);
    }
    const update = (coding: Coding): DenseMatrix =>
      method === 'mod'
        ? updateByMod(coding)
        : updateByKSvd(coding, Number(preserveDc), context.random);
    const settings = { rounds: isShort ? 0 : options.rounds, sparsity: options.sparsity, update };
    const { atoms, coefficients, errors } = yield* learnDictionary(blocks, start, settings);
    const dictionary = new Dictionary(transpose(atoms), { sampleRate: training.sampleRate });
    return { dictionary, blocks, coefficients, errors };
  },
});

/** Those without a missing sample. */
function wholeBlocks(training: Signals, samples: number): DenseMatrix {
  const count = Math.floor(training.columns / samples);
  const blocks = rowsOf(training)
    .flatMap((row) => rowsOf(DenseMatrix.wrap(count, samples, row.subarray(0, count * samples))))
    .filter((block) => !block.some(Number.isNaN));
  if (blocks.length === 0) {
    throw new InputError(
      `there is too little to train on: ${training.columns} samples hold no whole block of ${samples}`,
    );
  }
  requireUsable('input "training"', training, true);
  return stackRows(blocks) as DenseMatrix;
}
