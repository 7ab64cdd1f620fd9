import { gather, indicesWhere } from '../vector.js';

export function knownIndices(signal: Float64Array): number[] {
  return indicesWhere(signal.length, (i) => !Number.isNaN(signal[i]));
}

/** Fills each NaN from the straight line between its known neighbours. */
export function interpolateLinearly(signal: Float64Array): Float64Array {
  const knots = knownIndices(signal);
  return evaluate(signal, knots, new Float64Array(knots.length));
}

/** Fills each NaN from the not-a-knot cubic spline through the known samples. */
export function interpolateSpline(signal: Float64Array): Float64Array {
  const knots = knownIndices(signal);
  return evaluate(signal, knots, secondDerivatives(knots, gather(signal, knots)));
}

/** Beyond the first and last knot the signal is held, since a cubic would run away there. */
function evaluate(
  signal: Float64Array,
  knots: readonly number[],
  bends: Float64Array,
): Float64Array {
  const filled = signal.slice();
  const [first, last] = [knots[0], knots[knots.length - 1]];
  filled.fill(signal[first], 0, first).fill(signal[last], last);
  for (let k = 0; k + 1 < knots.length; k++) {
    const [left, right] = [knots[k], knots[k + 1]];
    const width = right - left;
    for (let i = left + 1; i < right; i++) {
      const b = (i - left) / width;
      const a = 1 - b;
      const curve =
        ((a * a * a - a) * bends[k] + (b * b * b - b) * bends[k + 1]) * ((width * width) / 6);
      filled[i] = signal[left] + b * (signal[right] - signal[left]) + curve;
    }
  }
  return filled;
}

/**
 * Solves h₋·M₋ + 2(h₋ + h₊)·M + h₊·M₊ = 6·(slope₊ − slope₋) at the inner knots. The third derivative
 * is continuous at the second and the last but one, which eliminates the two outer unknowns.
 */
function secondDerivatives(knots: readonly number[], values: Float64Array): Float64Array {
  const n = knots.length;
  const bends = new Float64Array(n);
  if (n < 3) return bends;
  const h = (k: number): number => knots[k + 1] - knots[k];
  const turn = (k: number): number =>
    6 * ((values[k + 1] - values[k]) / h(k) - (values[k] - values[k - 1]) / h(k - 1));
  if (n === 3) return bends.fill(turn(1) / (3 * (h(0) + h(1))));

  const [head, tail] = [h(0) / h(1), h(n - 2) / h(n - 3)];
  const ratios = new Float64Array(n);
  for (let k = 1; k <= n - 2; k++) {
    let [below, diagonal, above] = [h(k - 1), 2 * (h(k - 1) + h(k)), h(k)];
    if (k === 1)
      [below, diagonal, above] = [0, diagonal + below * (1 + head), above - below * head];
    if (k === n - 2)
      [below, diagonal, above] = [below - above * tail, diagonal + above * (1 + tail), 0];
    const pivot = diagonal - below * ratios[k - 1];
    ratios[k] = above / pivot;
    bends[k] = (turn(k) - below * bends[k - 1]) / pivot;
  }
  for (let k = n - 3; k >= 1; k--) bends[k] -= ratios[k] * bends[k + 1];
  bends[0] = bends[1] + head * (bends[1] - bends[2]);
  bends[n - 1] = bends[n - 2] + tail * (bends[n - 2] - bends[n - 3]);
  return bends;
}
