import { InputError } from '../errors.js';
import { isWhole, roundSetting, snap, tidy } from '../signals/snap.js';

/** The times at which a sampler may take samples. */
export interface Grid {
  /** In seconds. */
  readonly period: number;
  /** G, the number of grid points. */
  readonly points: number;
  /** R, the number of signal samples from one grid point to the next. */
  readonly stride: number;
}

/** A grid and K, the number of samples to take on it. */
export interface SamplingPlan extends Grid {
  readonly samples: number;
}

export function gridOver(samples: number, sampleRate: number, period = 1 / sampleRate): Grid {
  if (!isWhole(period * sampleRate)) {
    throw new InputError(
      `grid is ${period} s; it must be a multiple of the signals' sample period, ${tidy(1 / sampleRate)} s`,
    );
  }
  const stride = snap(period * sampleRate);
  if (stride > samples) {
    throw new InputError(
      `grid is ${period} s; it must be at most the signals' duration, ${tidy(samples / sampleRate)} s`,
    );
  }
  return { period, points: Math.floor(samples / stride), stride };
}

/** Finds K from a mean rate in hertz, or from the share of the grid to keep. */
export function planSampling(
  grid: Grid,
  {
    meanRate,
    keep,
  }: { readonly meanRate?: number | undefined; readonly keep?: number | undefined },
): SamplingPlan {
  const { points, period } = grid;
  const samples = roundSetting(points * (keep ?? period * (meanRate ?? 0)));
  if (samples >= 1 && samples <= points) return { ...grid, samples };
  const [setting, allowed] =
    keep === undefined
      ? [`meanRate is ${meanRate} Hz`, `${tidy(1 / (points * period))} to ${tidy(1 / period)} Hz`]
      : [`keep is ${keep}`, `${tidy(1 / points)} to 1`];
  throw new InputError(
    `${setting}, which asks for ${samples} samples on a grid of ${points} points; it must be from ${allowed}`,
  );
}
