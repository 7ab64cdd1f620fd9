import type { BlockModel } from './block-model.js';
import type { SignalInfo } from './signals.js';

export interface CompressedChannel {
  /** Φ·x for each block x, block after block. */
  readonly measurements: Float64Array;
  /** The measurements are whole multiples of this; 0 if they are exact. */
  readonly step: number;
  /** The runs of missing samples. They were bridged by straight lines before measuring. */
  readonly gaps: readonly (readonly [start: number, end: number])[];
}

/** Measurements of signals, with the model that rebuilds them. `blockEncoder` makes them. */
export class CompressedSignals {
  readonly model: BlockModel;
  readonly channels: readonly CompressedChannel[];
  /** The length of each signal. */
  readonly samples: number;
  /** The copies of the first sample that stand before it in the first block. */
  readonly lead: number;
  readonly info: SignalInfo;

  /** @internal */
  constructor({ model, channels, samples, lead, info }: CompressedSignals) {
    this.model = model;
    this.channels = channels;
    this.samples = samples;
    this.lead = lead;
    this.info = info;
  }
}
