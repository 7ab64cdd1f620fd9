import { defineNode } from '../../graph/node.js';
import { option } from '../../graph/option.js';
import { optional } from '../../graph/port.js';
import { cutIntoBlocks, measureBlocks } from '../../kernels/compression/blocks.js';
import { quantizeWithin } from '../../kernels/compression/quantize.js';
import { InputError, requireCount, requireFinite } from '../../kernels/errors.js';
import { gapRuns } from '../../kernels/gaps/runs.js';
import { interpolateLinearly } from '../../kernels/gaps/interpolate.js';
import { DenseMatrix } from '../../kernels/matrix/dense-matrix.js';
import { rowsOf, stackRows } from '../../kernels/matrix/pick.js';
import { snap, tidy } from '../../kernels/signals/snap.js';
import { mapSteps } from '../../kernels/steps.js';
import type { BlockModel } from '../../values/block-model.js';
import { CompressedSignals } from '../../values/compressed-signals.js';
import { nameSignal, requireUsable } from '../../values/signal-checks.js';
import type { Signals } from '../../values/signals.js';
import { port } from '../ports.js';

/**
 * y = Φ·x for each block. The last block is filled with copies of the last sample. Missing samples
 * are bridged by straight lines, and their places are kept.
 */
export const blockEncoder = defineNode({
  type: 'blockEncoder',
  stage: 'acquisition',
  description: 'Cuts signals into blocks and measures each with a model’s Φ.',
  options: {
    lossDb: option
      .number('SNR that rounding the measurements may cost', { unit: 'dB', min: 0, max: 20 })
      .default(0),
  },
  inputs: {
    signals: port.signals(),
    model: port.blockModel(),
    boundary: optional(port.number('a sample at which a block must begin; 0 without it')),
  },
  outputs: {
    compressed: port.compressed('the measurements with their model'),
    blocks: port.matrix('one a row, signal after signal'),
    measurements: port.matrix('of each block, one a row'),
    ratio: port.number('samples for each measurement'),
    step: port.vector('to which each signal’s measurements are rounded'),
    lossDb: port.vector('what that costs', 'dB'),
  },
  plan({ signals, model }) {
    if ((model.count ?? 1) > 1 && (signals.count ?? model.count) !== model.count) {
      throw new InputError(
        `the model was trained on ${model.count} channels, but there are ${signals.count}`,
      );
    }
    return { compressed: signals };
  },
  *run({ signals, model, boundary = 0 }, { lossDb }, { warn }) {
    requireUsable('input "signals"', signals, true);
    requireCount('input "boundary"', boundary, 0);
    requireSuitable(model, signals, warn);
    const { phi } = model;
    const { span, slides } = model.decoder(0, 0, warn);
    const period = (slides ? 1 : span) * phi.columns;
    const lead = (period - (boundary % period)) % period;

    const channels = yield* mapSteps(rowsOf(signals), function* (row, i) {
      const signal = new Float64Array(lead + row.length).fill(NaN);
      signal.set(row, lead);
      if (row.every(Number.isNaN))
        throw new InputError(`${nameSignal(signals, i)} has no known samples`);
      const gaps = gapRuns(row);
      const bridged =
        gaps.length > 0 ? interpolateLinearly(signal) : signal.slice().fill(row[0], 0, lead);
      const exact = measureBlocks(phi, bridged);
      requireFinite(`the measurement of ${nameSignal(signals, i)}`, exact);
      const rounded =
        lossDb === 0
          ? { measurements: exact, step: 0, lossDb: NaN }
          : yield* quantizeWithin(lossDb, signal, exact, (measurements, step) =>
              model.decoder(i, step, () => undefined).decode(measurements),
            );
      return { ...rounded, gaps, blocks: cutIntoBlocks(bridged, phi.columns).data };
    });

    const asRows = (parts: readonly Float64Array[], width: number): DenseMatrix => {
      const { data } = stackRows(parts);
      return DenseMatrix.wrap(data.length / width, width, data);
    };
    return {
      compressed: new CompressedSignals({
        model,
        channels: channels.map(({ measurements, step, gaps }) => ({ measurements, step, gaps })),
        samples: signals.columns,
        lead,
        info: signals.info,
      }),
      blocks: asRows(
        channels.map(({ blocks }) => blocks),
        phi.columns,
      ),
      measurements: asRows(
        channels.map(({ measurements }) => measurements),
        phi.rows,
      ),
      ratio: phi.columns / phi.rows,
      step: channels.map(({ step }) => step || NaN),
      lossDb: channels.map((channel) => channel.lossDb),
    };
  },
});

/** A model knows the size of the signals that it was trained on, and their pace. */
function requireSuitable(
  model: BlockModel,
  signals: Signals,
  warn: (message: string) => void,
): void {
  signals.units.forEach((unit, i) => {
    const trained = model.units[model.channels === 1 ? 0 : i];
    if (!unit || !trained || unit === trained) return;
    throw new InputError(
      `${nameSignal(signals, i)} is in ${JSON.stringify(unit)}, but the model was trained on ` +
        `${JSON.stringify(trained)}; convert it, or train a model on it`,
    );
  });
  const [trained, given] = [model.sampleRate, signals.sampleRate];
  if (trained && given && snap(trained / given) !== 1) {
    warn(`the model was made for ${tidy(trained)} Hz, but the signals have ${tidy(given)} Hz`);
  }
}
