import type { Decoder } from '../kernels/compression/blocks.js';
import { bsblDecoder, type BsblSettings } from '../kernels/compression/bsbl-decoder.js';
import { mixtureDecoder } from '../kernels/compression/mixture-decoder.js';
import { sparseDecoder } from '../kernels/compression/sparse-decoder.js';
import { InputError } from '../kernels/errors.js';
import { requireFiniteMatrix } from '../kernels/matrix/checks.js';
import type { DenseMatrix } from '../kernels/matrix/dense-matrix.js';
import type { MixturePrior } from '../kernels/mixture/prior.js';
import { findSolver } from '../kernels/solvers/registry.js';
import type { StepOptions } from '../kernels/solvers/solver.js';
import { maxAbs } from '../kernels/vector.js';
import type { SignalInfo } from './signals.js';

/** What a decoder knows besides Φ. Lists have one entry for each channel of the training signals. */
export type BlockMethod =
  | { readonly kind: 'mixture'; readonly priors: readonly MixturePrior[] }
  | {
      readonly kind: 'bsbl';
      readonly settings: BsblSettings;
      readonly levels: readonly number[];
      readonly dictionary?: DenseMatrix | undefined;
    }
  | {
      readonly kind: 'sparse';
      readonly solver: string;
      readonly options: StepOptions;
      readonly dictionary: DenseMatrix;
    };

/** All that is needed to measure blocks and to rebuild them. Nodes such as `mixtureModel` make one. */
export class BlockModel {
  /** Measurements × samples of one block. */
  readonly phi: DenseMatrix;
  /** Of the training signals, if the decoder depends on it. */
  readonly sampleRate: number | undefined;
  /** Of each training signal, if the decoder depends on them. */
  readonly units: readonly string[];
  /** @internal */
  readonly method: BlockMethod;

  /** @internal */
  constructor(phi: DenseMatrix, method: BlockMethod, { sampleRate, units = [] }: SignalInfo = {}) {
    requireMeasuring(phi);
    this.phi = phi;
    this.method = method;
    this.sampleRate = sampleRate;
    this.units = units;
  }

  /** The channels that it was trained on. A model of one channel serves any number. */
  get channels(): number {
    const { method } = this;
    if (method.kind === 'sparse') return 1;
    return method.kind === 'mixture' ? method.priors.length : method.levels.length;
  }

  /** The decoder in words. */
  get description(): string {
    const { method } = this;
    if (method.kind === 'sparse') {
      const { rows, columns } = method.dictionary;
      return `${method.solver} on ${columns} atoms of ${rows} samples`;
    }
    if (method.kind === 'bsbl') {
      return `BSBL-BO on ${method.settings.kron * this.phi.columns} samples at a time`;
    }
    const count = Math.max(...method.priors.map(({ mixture }) => mixture.length));
    const name = count > 1 ? `a mixture of ${count} Gaussians` : 'linear MMSE';
    return `${name} in windows of ${method.priors[0].mixture[0].mean.length} samples`;
  }

  /**
   * For measurements that were rounded to multiples of `step`, or 0.
   * @internal
   */
  decoder(channel: number, step: number, warn: (message: string) => void): Decoder {
    const { phi, method } = this;
    const own = this.channels === 1 ? 0 : channel;
    switch (method.kind) {
      case 'mixture':
        return mixtureDecoder(phi, method.priors[own], step / Math.sqrt(12));
      case 'bsbl':
        return bsblDecoder(phi, method.settings, method.levels[own], method.dictionary);
      case 'sparse': {
        const named = { solver: findSolver(method.solver), options: method.options };
        return sparseDecoder(phi, method.dictionary, named, warn);
      }
    }
  }
}

/** Refuses a matrix that cannot be the Φ of a block. */
export function requireMeasuring(phi: DenseMatrix): void {
  requireFiniteMatrix('Φ', phi);
  if (maxAbs(phi.data) === 0) throw new InputError('Φ is all zeros, so it measures nothing');
  if (phi.rows > phi.columns) {
    throw new InputError(
      `Φ is ${phi.rows} × ${phi.columns}; it must have a row for each measurement, and no more rows than columns`,
    );
  }
}
