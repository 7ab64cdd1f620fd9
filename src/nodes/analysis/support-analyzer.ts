import { defineNode } from '../../graph/node.js';
import { option } from '../../graph/option.js';
import { maxAbs, mean } from '../../kernels/vector.js';
import { port } from '../ports.js';
import { pairInputs, planPair } from './coefficient-pair.js';

/** Compares where the coefficients are not zero. The threshold follows the reference's scale. */
export const supportAnalyzer = defineNode({
  type: 'supportAnalyzer',
  stage: 'analysis',
  description: 'Counts the non-zeros that an estimate misses or adds.',
  options: {
    threshold: option
      .number('share of the reference’s largest magnitude that counts as zero', {
        min: 0,
        below: 1,
      })
      .default(1e-6),
  },
  inputs: pairInputs,
  outputs: {
    found: port.vector('non-zeros of both, for each vector'),
    missed: port.vector('non-zeros of the reference alone'),
    spurious: port.vector('non-zeros of the estimate alone'),
    successes: port.vector('1 where the supports are equal, otherwise 0'),
    successRate: port.number('share of successes'),
  },
  plan: planPair,
  run({ reference, estimate }, { threshold }) {
    const [truths, guesses] = [reference.magnitudes(), estimate.magnitudes()];
    const [found, missed, spurious] = [0, 1, 2].map(() => new Float64Array(truths.rows));
    for (let i = 0; i < truths.rows; i++) {
      const [truth, guess] = [truths.row(i), guesses.row(i)];
      const floor = threshold * maxAbs(truth);
      for (let k = 0; k < truth.length; k++) {
        if (truth[k] > floor) (guess[k] > floor ? found : missed)[i]++;
        else if (guess[k] > floor) spurious[i]++;
      }
    }
    const successes = missed.map((count, i) => Number(count + spurious[i] === 0));
    return { found, missed, spurious, successes, successRate: mean(successes) };
  },
});
