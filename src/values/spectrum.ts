import { planFft } from '../kernels/linalg/fft.js';

/** Longer signals are cut into segments of this length, so that the cost grows in proportion. */
const LONGEST_SEGMENT = 2 ** 16;

export interface Spectrum {
  /** Entry k is at k + 1 times the spacing: the mean is left out. */
  readonly amplitudes: Float64Array;
  /** In cycles a sample. */
  readonly spacing: number;
  /** How many samples were missing. */
  readonly missing: number;
}

/**
 * One-sided and without a window: a·cos(2πft) with a whole number of periods shows as a at f.
 * Segments are averaged in power (Bartlett). Missing samples count as the mean, and the
 * amplitudes are divided by the share that is known, which keeps a tone at its height.
 */
export function amplitudeSpectrum(samples: Float64Array): Spectrum {
  const length = Math.min(samples.length, LONGEST_SEGMENT);
  const known = samples.filter(Number.isFinite);
  const about = { spacing: 1 / Math.max(1, length), missing: samples.length - known.length };
  if (known.length < 2) return { amplitudes: new Float64Array(), ...about };
  // Summing differences makes the mean of a constant exact.
  const mean = known[0] + known.reduce((sum, value) => sum + (value - known[0]) / known.length, 0);

  const fft = planFft(length);
  const [segment, bins] = [new Float64Array(2 * length), new Float64Array(2 * length)];
  const norms = new Float64Array(Math.floor(length / 2));
  const segments = Math.ceil(samples.length / length);
  for (let s = 0; s < segments; s++) {
    const from = Math.min(s * length, samples.length - length);
    for (let i = 0; i < length; i++) {
      segment[2 * i] = Number.isFinite(samples[from + i]) ? samples[from + i] - mean : 0;
    }
    fft(segment, bins);
    for (let k = 1; k <= norms.length; k++) {
      norms[k - 1] = Math.hypot(norms[k - 1], bins[2 * k], bins[2 * k + 1]);
    }
  }
  const gain = (length * Math.sqrt(segments) * known.length) / samples.length;
  // Half the sample rate is its own mirror image.
  const amplitudes = norms.map((norm, i) => ((2 * (i + 1) === length ? 1 : 2) * norm) / gain);
  return { amplitudes, ...about };
}
