import type { RandomStream } from '../random.js';

/** The most places in 0 … length − 1 that are at least `separation` apart. */
export function roomFor(length: number, separation: number): number {
  return Math.ceil(length / separation);
}

/**
 * `count` ascending places in 0 … length − 1, at least `separation` apart. All such sets are equally
 * likely: they are drawn from a line without the gaps, which are then put back.
 */
export function drawPlaces(
  random: RandomStream,
  length: number,
  count: number,
  separation = 1,
): Int32Array {
  const gap = separation - 1;
  const packed = new Int32Array(random.sample(length - (count - 1) * gap, count));
  return packed.sort().map((place, i) => place + i * gap);
}
