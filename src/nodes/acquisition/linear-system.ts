import { defineNode } from '../../graph/node.js';
import { option } from '../../graph/option.js';
import { optional } from '../../graph/port.js';
import { InputError } from '../../kernels/errors.js';
import { stackRows } from '../../kernels/matrix/pick.js';
import { refuse, requireSame } from '../checks.js';
import { port } from '../ports.js';

/** Writes observations out as the inputs of `sparseSolver`. Fast operators become stored ones. */
export const linearSystem = defineNode({
  type: 'linearSystem',
  stage: 'acquisition',
  description: 'Gives Φ, or Θ = Φ·D, and the observed values as plain matrices.',
  options: {
    signal: option.count('the one signal to take', { min: 0, unset: 'all' }).optional(),
  },
  inputs: { observations: port.observations(), dictionary: optional(port.dictionary('D')) },
  outputs: {
    matrix: port.anyMatrix('Φ, or Φ·D with a dictionary'),
    observed: port.anyMatrix('y, with one signal a row'),
  },
  plan({ observations, dictionary }, { signal }) {
    requireSame(['samples', 'sampleRate'], { observations, dictionary });
    const { count = Infinity } = observations;
    if (signal !== undefined && signal >= count) refuse('signal', signal, `from 0 to ${count - 1}`);
  },
  run({ observations, dictionary }, { signal }) {
    const { values } = observations;
    const phi = observations.phi(signal);
    if (signal === undefined && values.some((_, i) => observations.phi(i) !== phi)) {
      throw new InputError(
        'each signal has its own Φ; choose one with the option signal, or set samePattern on the sampler',
      );
    }
    return {
      matrix: (dictionary ? observations.theta(dictionary, signal) : phi).toMatrix(),
      observed: stackRows(signal === undefined ? values : [values[signal]]),
    };
  },
});
