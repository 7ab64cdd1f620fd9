import { defineNode } from '../../graph/node.js';
import { option } from '../../graph/option.js';
import { DenseMatrix, type MatrixLike } from '../../kernels/matrix/dense-matrix.js';
import { Signals, type SignalInfo } from '../../values/signals.js';
import { dataOption } from '../data-option.js';
import { port, signalLayout } from '../ports.js';

/** Signals as an option holds them: plain enough to be drafted and saved as JSON. */
interface Stored extends SignalInfo {
  readonly samples: DenseMatrix;
}

function store(given: MatrixLike | Stored): Stored {
  const isStored = typeof given === 'object' && given !== null && 'samples' in given;
  const signals = isStored ? new Signals(given.samples, given) : port.signals().type.accept(given);
  return {
    samples: DenseMatrix.wrap(signals.rows, signals.columns, signals.data),
    ...signals.info,
  };
}

function restore({
  signals,
  sampleRate,
}: {
  signals: Stored;
  sampleRate?: number | undefined;
}): Signals {
  return new Signals(signals.samples, { ...signals, sampleRate: sampleRate ?? signals.sampleRate });
}

/** Brings signals that you already have into a graph. */
export const signalSource = defineNode({
  type: 'signalSource',
  stage: 'source',
  description: 'Signals that you already have in memory.',
  options: {
    signals: dataOption<MatrixLike, Stored>(
      'one signal a row',
      'Signals, a matrix or a list',
      store,
    ),
    sampleRate: option.positive('sets or replaces the sample rate', { unit: 'Hz' }).optional(),
  },
  outputs: { signals: port.signals() },
  plan: (_inputs, options) => ({ signals: signalLayout(restore(options)) }),
  run: (_inputs, options) => ({ signals: restore(options).clone() }),
});
