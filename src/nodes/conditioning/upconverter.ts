import { defineNode } from '../../graph/node.js';
import { option } from '../../graph/option.js';
import { snap, tidy } from '../../kernels/signals/snap.js';
import { toneAngle } from '../../kernels/signals/tones.js';
import { refuse } from '../checks.js';
import { port } from '../ports.js';
import { rateOf } from './rate.js';

/** x(t)·cos(2π·frequency·t), with t counted from the first sample. */
export const upconverter = defineNode({
  type: 'upconverter',
  stage: 'conditioning',
  description: 'Multiplies signals by a cosine carrier.',
  options: { frequency: option.positive('of the carrier', { unit: 'Hz' }) },
  inputs: { signals: port.signals() },
  outputs: { signals: port.signals(), carrier: port.vector('the cosine') },
  plan({ signals }, { frequency }) {
    if (signals.sampleRate) requireBelowNyquist(frequency, signals.sampleRate);
    return { signals };
  },
  run({ signals }, { frequency }, context) {
    const sampleRate = rateOf(signals, context);
    requireBelowNyquist(frequency, sampleRate);
    const carrier = new Float64Array(signals.columns).map((_, i) =>
      Math.cos(toneAngle(frequency, i, sampleRate)),
    );
    const mixed = signals.clone();
    for (let i = 0; i < mixed.data.length; i++) mixed.data[i] *= carrier[i % carrier.length];
    return { signals: mixed, carrier };
  },
});

function requireBelowNyquist(frequency: number, sampleRate: number): void {
  if (snap((2 * frequency) / sampleRate) < 1) return;
  refuse('frequency', `${frequency} Hz`, `below half the sample rate, ${tidy(sampleRate / 2)} Hz`);
}
