import { defineNode } from '../../graph/node.js';
import { option } from '../../graph/option.js';
import { requireWithinLimit } from '../../kernels/limits.js';
import { DenseMatrix } from '../../kernels/matrix/dense-matrix.js';
import { oversample, oversampledLength } from '../../kernels/signals/conditioning.js';
import { tidy } from '../../kernels/signals/snap.js';
import { Signals } from '../../values/signals.js';
import { refuse } from '../checks.js';
import { port } from '../ports.js';
import { rateOf } from './rate.js';

/**
 * Raises the sample rate by linear interpolation. The old and the new samples are lined up one
 * period before their first, so the result starts a little earlier, and its `startTime` says so.
 */
export const oversampler = defineNode({
  type: 'oversampler',
  stage: 'conditioning',
  description: 'Raises the sample rate by linear interpolation.',
  options: { sampleRate: option.positive('the new rate', { unit: 'Hz' }) },
  inputs: { signals: port.signals() },
  outputs: { signals: port.signals() },
  plan({ signals: { count, samples, sampleRate: from } }, { sampleRate }) {
    const length = samples && from && lengthAt(count ?? 1, samples, from, sampleRate);
    return { signals: { count, samples: length, sampleRate } };
  },
  run({ signals }, { sampleRate }, context) {
    const { rows, columns } = signals;
    const from = rateOf(signals, context);
    const result = new DenseMatrix(rows, lengthAt(rows, columns, from, sampleRate));
    for (let i = 0; i < rows; i++) result.row(i).set(oversample(signals.row(i), from, sampleRate));
    const startTime = signals.startTime + 1 / sampleRate - 1 / from;
    return { signals: new Signals(result, { ...signals.info, sampleRate, startTime }) };
  },
});

function lengthAt(count: number, samples: number, from: number, to: number): number {
  if (to < from) refuse('sampleRate', `${to} Hz`, `at least the signals' rate, ${tidy(from)} Hz`);
  const length = oversampledLength(samples, from, to);
  requireWithinLimit('the signals', count, length);
  return length;
}
