import { defineNode } from '../../graph/node.js';
import { option } from '../../graph/option.js';
import { DenseMatrix } from '../../kernels/matrix/dense-matrix.js';
import { snap } from '../../kernels/signals/snap.js';
import { Signals } from '../../values/signals.js';
import { port } from '../ports.js';

/** Cuts signals in two at ⌊train·samples⌋. */
export const signalSplitter = defineNode({
  type: 'signalSplitter',
  stage: 'conditioning',
  description: 'Splits signals into a first part to train on and a second to test on.',
  options: {
    train: option.number('share of the samples to train on', { min: 0, below: 1 }).default(0.45),
  },
  inputs: { signals: port.signals() },
  outputs: {
    training: port.signals('the first part'),
    test: port.signals('the rest'),
    boundary: port.number('the first sample of the test part'),
  },
  plan({ signals: { count, samples, sampleRate } }, { train }) {
    const first = samples && boundaryOf(samples, train);
    return {
      training: { count, sampleRate, samples: first },
      test: { count, sampleRate, samples: samples && samples - (first ?? 0) },
    };
  },
  run({ signals }, { train }) {
    const boundary = boundaryOf(signals.columns, train);
    const [training, test] = [
      between(signals, 0, boundary),
      between(signals, boundary, signals.columns),
    ];
    return { training, test, boundary };
  },
});

function boundaryOf(samples: number, train: number): number {
  return Math.max(0, Math.min(samples - 1, Math.floor(snap(train * samples))));
}

function between(signals: Signals, start: number, end: number): Signals {
  const part = new DenseMatrix(signals.rows, end - start);
  for (let i = 0; i < part.rows; i++) part.row(i).set(signals.row(i).subarray(start, end));
  const { sampleRate = Infinity, startTime } = signals;
  return new Signals(part, { ...signals.info, startTime: startTime + start / sampleRate });
}
