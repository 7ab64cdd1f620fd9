import { roundSetting } from './snap.js';

/** c₁·x + c₂·x² + …, by Horner's rule. */
export function amplify(signal: Float64Array, coefficients: readonly number[]): Float64Array {
  return signal.map((x) => {
    let sum = 0;
    for (let k = coefficients.length - 1; k >= 0; k--) sum = (sum + coefficients[k]) * x;
    return sum;
  });
}

export function oversampledLength(samples: number, from: number, to: number): number {
  return roundSetting((samples * to) / from);
}

/**
 * Linear interpolation from one rate to another. Time counts from one: input i is at (i + 1)/from
 * and output j at (j + 1)/to. Outputs beyond either end of the input repeat it.
 */
export function oversample(signal: Float64Array, from: number, to: number): Float64Array {
  return new Float64Array(oversampledLength(signal.length, from, to)).map((_, j) => {
    const place = Math.min(signal.length - 1, Math.max(0, ((j + 1) * from) / to - 1));
    const before = Math.floor(place);
    const share = place - before;
    return share === 0 ? signal[before] : (1 - share) * signal[before] + share * signal[before + 1];
  });
}

/** The least and the greatest value. */
export function extentOf(values: Float64Array): [number, number] {
  let [least, greatest] = [Infinity, -Infinity];
  for (const value of values) {
    least = Math.min(least, value);
    greatest = Math.max(greatest, value);
  }
  return [least, greatest];
}

/** Cuts [low, high] into `levels` equal cells, and moves each value to the middle of the nearest. */
export function quantize(
  values: Float64Array,
  low: number,
  high: number,
  levels: number,
): Float64Array {
  const step = (high - low) / levels;
  return values.map((value) => {
    const cell = step > 0 ? Math.floor((value - low) / step) : 0;
    return low + (Math.min(levels - 1, Math.max(0, cell)) + 0.5) * step;
  });
}
