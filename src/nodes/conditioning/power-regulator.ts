import { defineNode } from '../../graph/node.js';
import { option } from '../../graph/option.js';
import { InputError } from '../../kernels/errors.js';
import { gainToPower } from '../../kernels/signals/power.js';
import { power, scaled } from '../../kernels/vector.js';
import { nameSignal } from '../../values/signal-checks.js';
import { port } from '../ports.js';
import { changeSignals } from './change.js';

/** Scales each signal to a mean square. Without `power` it only measures. */
export const powerRegulator = defineNode({
  type: 'powerRegulator',
  stage: 'conditioning',
  description: 'Scales each signal to a given power.',
  options: { power: option.positive('mean square to reach', { unset: 'as it is' }).optional() },
  inputs: { signals: port.signals() },
  outputs: {
    signals: port.signals(),
    power: port.vector('mean square of each signal that leaves'),
    gain: port.vector('factor that set the power'),
  },
  plan: (inputs) => inputs,
  run({ signals }, { power: wanted }) {
    const [reached, gain] = [new Float64Array(signals.rows), new Float64Array(signals.rows)];
    const regulated = changeSignals(signals, (values, i) => {
      gain[i] = wanted === undefined ? 1 : gainToPower(values, wanted);
      if (!Number.isFinite(gain[i])) {
        throw new InputError(
          `${nameSignal(signals, i)} has no power, so no gain gives it ${wanted}`,
        );
      }
      const result = scaled(values, gain[i]);
      reached[i] = power(result);
      return result;
    });
    return { signals: regulated, power: reached, gain };
  },
});
