import { InputError } from '../errors.js';
import type { RandomStream } from '../random.js';
import { snap, tidy } from '../signals/snap.js';
import type { SamplingPlan } from './grid.js';

/** The least and the greatest gap between neighbouring samples, in grid steps. */
export interface GapLimits {
  readonly least: number;
  readonly greatest: number;
}

/** Converts limits in seconds to steps, and refuses those that no pattern can meet. */
export function angieLimits(plan: SamplingPlan, minGap?: number, maxGap?: number): GapLimits {
  const { points, samples, period } = plan;
  const least = minGap === undefined ? 1 : Math.ceil(snap(minGap / period));
  const greatest = maxGap === undefined ? Infinity : Math.floor(snap(maxGap / period));
  const meanGap = Math.ceil(points / samples);
  const roomiest = Math.min(
    meanGap,
    samples > 1 ? Math.floor((points - 1) / (samples - 1)) : Infinity,
  );
  const task = `for ${samples} samples on ${points} grid points it must be`;
  if (least > roomiest) {
    throw new InputError(`minGap is ${minGap} s; ${task} at most ${tidy(roomiest * period)} s`);
  }
  if (greatest < meanGap) {
    throw new InputError(`maxGap is ${maxGap} s; ${task} at least ${tidy(meanGap * period)} s`);
  }
  return { least, greatest };
}

/**
 * ANGIE (Pierzchlewski and Arildsen): exactly K ascending grid indices whose gaps keep to the
 * limits. Each point is drawn around the place that spreads the remaining ones evenly.
 */
export function angiePattern(
  { points, samples }: SamplingPlan,
  { least, greatest }: GapLimits,
  variance: number,
  random: Pick<RandomStream, 'uniform' | 'normal'>,
): Int32Array {
  const pattern = new Int32Array(samples);
  const deviation = Math.sqrt(variance);
  // Grid points count from 1 here, and from 0 in the pattern.
  let point = 0;
  let low = 1;
  let high = points - least * (samples - 1);
  for (let remaining = samples; remaining > 0; remaining--) {
    const step = Math.round((points - point) / (remaining + 1));
    const expected = point + step;
    const room = Math.min(Math.abs(expected - low), high - expected);
    const drawn =
      remaining === samples
        ? Math.ceil(random.uniform() * step)
        : Math.round(expected + deviation * random.normal() * room);
    point = Math.min(high, Math.max(low, drawn));
    pattern[samples - remaining] = point - 1;
    low = point + least;
    high = Math.min(points - least * (remaining - 2), point + greatest);
  }
  return pattern;
}
