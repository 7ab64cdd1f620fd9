import { defineNode } from '../../graph/node.js';
import { option } from '../../graph/option.js';
import { requireFinite } from '../../kernels/errors.js';
import { DenseMatrix } from '../../kernels/matrix/dense-matrix.js';
import { mapSteps } from '../../kernels/steps.js';
import { nameSignal } from '../../values/signal-checks.js';
import { Signals } from '../../values/signals.js';
import { port } from '../ports.js';

/** Rebuilds every sample by the model that came with the measurements, and joins the blocks. */
export const blockDecoder = defineNode({
  type: 'blockDecoder',
  stage: 'recovery',
  description: 'Rebuilds signals from the measurements of their blocks.',
  options: {
    bridgeGaps: option
      .boolean('give missing samples as they were bridged, not as NaN')
      .default(false),
  },
  inputs: { compressed: port.compressed() },
  outputs: {
    signals: port.signals('as long as the originals'),
    method: port.text('what was used'),
  },
  plan: ({ compressed }) => ({ signals: compressed }),
  *run({ compressed: { model, channels, samples, lead, info } }, { bridgeGaps }, { warn }) {
    const signals = new Signals(new DenseMatrix(channels.length, samples), info);
    yield* mapSteps(channels, function* ({ measurements, step, gaps }, i) {
      const decoded = yield* model.decoder(i, step, warn).decode(measurements);
      const row = signals.row(i);
      row.set(decoded.subarray(lead, lead + samples));
      requireFinite(`the recovery of ${nameSignal(info, i)}`, row);
      if (!bridgeGaps) for (const [start, end] of gaps) row.fill(NaN, start, end);
    });
    return { signals, method: model.description };
  },
});
