import type { NodeContext } from '../../graph/definition.js';
import type { NodeParts } from '../../graph/node.js';
import { requireFinite } from '../../kernels/errors.js';
import { gather, indicesWhere, scatter } from '../../kernels/vector.js';
import { Observations } from '../../values/observations.js';
import { nameSignal, requireUsable } from '../../values/signal-checks.js';
import type { Signals } from '../../values/signals.js';
import { port } from '../ports.js';

/** New values for those of one signal. `name` is how messages refer to that signal. */
export type Change<Options> = (
  values: Float64Array,
  options: Options,
  context: NodeContext,
  name: string,
) => Float64Array;

/** Changes the known samples of each signal. Missing ones stay missing. */
export function changeSignals(
  signals: Signals,
  change: (values: Float64Array, row: number) => Float64Array,
): Signals {
  requireUsable('input "signals"', signals, true);
  const result = signals.clone();
  for (let i = 0; i < result.rows; i++) {
    const row = result.row(i);
    const known = row.includes(NaN) && indicesWhere(row.length, (j) => !Number.isNaN(row[j]));
    const changed = change(known ? gather(row, known) : row, i);
    requireFinite(`the result for ${nameSignal(signals, i)}`, changed);
    if (known) scatter(changed, known, row);
    else row.set(changed);
  }
  return result;
}

const signalPorts = { signals: port.signals() };
const observationPorts = { observations: port.observations() };

/** The ports and the work of a node that changes signals. */
export function onSignals<Options>(
  change: Change<Options>,
): NodeParts<Options, typeof signalPorts, typeof signalPorts> {
  return {
    stage: 'conditioning',
    inputs: signalPorts,
    outputs: signalPorts,
    plan: (inputs) => inputs,
    run: ({ signals }, options, context) => ({
      signals: changeSignals(signals, (values, i) =>
        change(values, options, context, nameSignal(signals, i)),
      ),
    }),
  };
}

/** The same for observations, which keep their Φ. */
export function onObservations<Options>(
  change: Change<Options>,
): NodeParts<Options, typeof observationPorts, typeof observationPorts> {
  return {
    stage: 'conditioning',
    inputs: observationPorts,
    outputs: observationPorts,
    plan: (inputs) => inputs,
    run: ({ observations }, options, context) => ({
      observations: withValues(observations, (values, i) =>
        change(values, options, context, nameSignal(observations.info, i)),
      ),
    }),
  };
}

export function withValues(
  observations: Observations,
  change: (values: Float64Array, row: number) => Float64Array,
): Observations {
  const { values, info } = observations;
  const operators = values.map((_, i) => observations.phi(i));
  return new Observations(values.map(change), operators, info);
}
