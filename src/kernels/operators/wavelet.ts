import { InputError, requireCount } from '../errors.js';
import { requireTransformLength } from '../linalg/fft.js';
import { daubechiesFilter } from '../signals/daubechies.js';
import { transformOperator } from './fourier.js';
import type { LinearOperator, Mapping } from './operator.js';

/** In order of their vanishing moments, from 1 to 10. */
// prettier-ignore
export const WAVELETS = [
  'haar', 'db2', 'db3', 'db4', 'db5', 'db6', 'db7', 'db8', 'db9', 'db10',
] as const;

export interface WaveletOptions {
  /** 'dbp' is Daubechies' wavelet with p vanishing moments and 2p taps. The default is 'db4'. */
  readonly wavelet?: (typeof WAVELETS)[number] | undefined;
  /** The default is as many as leave an approximation no shorter than the taps less one. */
  readonly levels?: number | undefined;
}

/**
 * The orthogonal, periodic wavelet transform of any length, in linear time. It gives the
 * approximation, then the details from the coarsest to the finest. Where a level has an odd number
 * of values, its last one is left as it is and stands after that level's details.
 */
export function waveletOperator(length: number, options: WaveletOptions = {}): LinearOperator {
  const { moments, levels } = planWavelet(length, options);
  const sizes = Array.from({ length: levels }, (_, level) => length >> level);
  return transformOperator(length, false, () => filterBank(daubechiesFilter(moments), sizes));
}

/** Checks the options, and fills in the defaults. */
export function planWavelet(
  length: number,
  { wavelet = 'db4', levels }: WaveletOptions,
): { moments: number; levels: number } {
  requireTransformLength(length);
  const moments = WAVELETS.indexOf(wavelet) + 1;
  if (moments === 0) {
    throw new InputError(`wavelet is "${wavelet}"; it must be one of ${WAVELETS.join(', ')}`);
  }
  const most = Math.floor(Math.log2(length));
  const usual = Math.max(1, Math.floor(Math.log2(length / (2 * moments - 1))));
  if (levels === undefined) return { moments, levels: Math.min(most, usual) };
  requireCount('levels', levels);
  if (levels > most) {
    throw new InputError(`levels is ${levels}; for ${length} samples it must be at most ${most}`);
  }
  return { moments, levels };
}

/**
 * For p moments, approximation i is Σ h[k]·x[2i + k − p + 1] around the circle, and detail i is the
 * same with g[k] = (−1)ᵏ·h[2p − 1 − k].
 */
function filterBank(h: Float64Array, sizes: readonly number[]): Mapping {
  const taps = h.length;
  const g = h.map((_, k) => (k % 2 === 0 ? 1 : -1) * h[taps - 1 - k]);
  // The circle unrolled, so that the inner loops never wrap.
  const line = new Float64Array((sizes[0] ?? 0) + taps);
  const startOn = (circle: number): number => (circle * taps - (taps / 2 - 1)) % circle;

  const split = (values: Float64Array, half: number): void => {
    for (let t = 0, at = startOn(2 * half); t < 2 * half + taps; t++) {
      line[t] = values[at];
      if (++at === 2 * half) at = 0;
    }
    for (let i = 0; i < half; i++) {
      let approximation = 0;
      let detail = 0;
      for (let k = 0; k < taps; k++) {
        approximation += h[k] * line[2 * i + k];
        detail += g[k] * line[2 * i + k];
      }
      values[i] = approximation;
      values[half + i] = detail;
    }
  };
  const merge = (values: Float64Array, half: number): void => {
    line.fill(0, 0, 2 * half + taps);
    for (let i = 0; i < half; i++) {
      const approximation = values[i];
      const detail = values[half + i];
      for (let k = 0; k < taps; k++) line[2 * i + k] += h[k] * approximation + g[k] * detail;
    }
    values.fill(0, 0, 2 * half);
    for (let t = 0, at = startOn(2 * half); t < 2 * half + taps; t++) {
      values[at] += line[t];
      if (++at === 2 * half) at = 0;
    }
  };
  return {
    forward(x, out) {
      out.set(x);
      for (const size of sizes) split(out, size >> 1);
    },
    adjoint(y, out) {
      out.set(y);
      for (const size of sizes.toReversed()) merge(out, size >> 1);
    },
  };
}
