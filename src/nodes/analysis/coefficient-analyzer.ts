import { defineNode } from '../../graph/node.js';
import { option } from '../../graph/option.js';
import { ComplexMatrix, partsOf } from '../../kernels/matrix/complex-matrix.js';
import { relativeError } from '../../kernels/signals/quality.js';
import { mean } from '../../kernels/vector.js';
import { port } from '../ports.js';
import { pairInputs, planPair } from './coefficient-pair.js';

/** Scores each estimate by ‖estimate − reference‖/‖reference‖. Either may be complex. */
export const coefficientAnalyzer = defineNode({
  type: 'coefficientAnalyzer',
  stage: 'analysis',
  description: 'Measures the relative error of estimated coefficients.',
  options: {
    successError: option.positive('greatest error that counts as a success').default(1e-4),
  },
  inputs: pairInputs,
  outputs: {
    error: port.vector('‖estimate − reference‖/‖reference‖ of each vector'),
    meanError: port.number('mean of those'),
    successes: port.vector('1 where the error is within successError, otherwise 0'),
    successRate: port.number('share of successes'),
  },
  plan: planPair,
  run({ reference, estimate }, { successError }, { warn }) {
    const given = [reference.values, estimate.values];
    const isMixed = partsOf(given[0]) !== partsOf(given[1]);
    const [truth, guess] = isMixed ? given.map((values) => ComplexMatrix.from(values)) : given;
    const error = new Float64Array(truth.rows).map((_, i) =>
      relativeError(truth.row(i), guess.row(i)),
    );
    const silent = error.indexOf(Infinity);
    if (silent >= 0) warn(`vector ${silent} of the reference is all zeros, so its error is ∞`);
    const successes = error.map((value) => Number(value <= successError));
    return { error, meanError: mean(error), successes, successRate: mean(successes) };
  },
});
