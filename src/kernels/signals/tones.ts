import type { RandomStream } from '../random.js';
import { snap } from './snap.js';

/** cos and sin of 2π·i/length. A tone on a DFT bin reads its samples from here, with no phase drift. */
export class ToneTable {
  readonly #cosines: Float64Array;
  readonly #sines: Float64Array;

  constructor(length: number) {
    const angles = new Float64Array(length).map((_, i) => (2 * Math.PI * i) / length);
    this.#cosines = angles.map(Math.cos);
    this.#sines = angles.map(Math.sin);
  }

  /** signal[i] += amplitude·cos(2π·bin·i/length + phase), for a bin below the length. */
  add(signal: Float64Array, bin: number, amplitude: number, phase: number): void {
    const [inPhase, quadrature] = [amplitude * Math.cos(phase), amplitude * Math.sin(phase)];
    for (let i = 0, at = 0; i < signal.length; i++) {
      signal[i] += inPhase * this.#cosines[at] - quadrature * this.#sines[at];
      at += bin;
      if (at >= signal.length) at -= signal.length;
    }
  }
}

/** One of low, low + step, … up to high, all equally likely. */
export function drawFromGrid(
  random: RandomStream,
  low: number,
  step: number,
  high: number,
): number {
  return low + step * random.integer(Math.floor(snap((high - low) / step)) + 1);
}

/** `count` distinct whole numbers in [low, high] that are not among the distinct `taken`. */
export function drawExcept(
  random: RandomStream,
  low: number,
  high: number,
  taken: readonly number[],
  count: number,
): number[] {
  const ascending = taken.toSorted((a, b) => a - b);
  return random
    .sample(high - low + 1 - taken.length, count)
    .map((rank) =>
      ascending.reduce((value, skip) => (value >= skip ? value + 1 : value), low + rank),
    );
}

/** 2π·f·t, with whole turns removed first so that long signals keep their precision. */
export function toneAngle(frequency: number, sample: number, sampleRate: number): number {
  return (2 * Math.PI * ((frequency * sample) % sampleRate)) / sampleRate;
}
