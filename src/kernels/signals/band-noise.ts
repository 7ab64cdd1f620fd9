import { realFftOperator } from '../operators/fourier.js';
import type { RandomStream } from '../random.js';
import { applySections, butterworth, type Band } from './butterworth.js';
import { snap } from './snap.js';

/** Draws Gaussian noise in a band, of no particular power. */
export type NoiseShaper = (band: Band, random: RandomStream) => Float64Array;

/** The first and the last DFT bin inside a band. It holds none if the first is the greater. */
export function binsOf({ low, high }: Band, samples: number): [number, number] {
  return [Math.ceil(snap(low * samples)), Math.floor(snap(high * samples))];
}

/** Equal power in each DFT bin of the band, and none outside. */
export function fftShaper(samples: number): NoiseShaper {
  const transform = realFftOperator(samples);
  return (band, random) => {
    const [first, last] = binsOf(band, samples);
    const [from, to] = [Math.max(0, 2 * first - 1), Math.min(samples, 2 * last + 1)];
    const spectrum = new Float64Array(samples);
    spectrum.set(random.normals(to - from), from);
    return transform.adjoint(spectrum) as Float64Array;
  };
}

/** White noise through a filter that starts from rest. */
export function butterworthShaper(samples: number, order: number): NoiseShaper {
  return (band, random) => {
    const noise = random.normals(samples);
    applySections(butterworth(order, band), noise);
    return noise;
  };
}
