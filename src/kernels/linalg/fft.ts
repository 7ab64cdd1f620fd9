import FFT from 'fft.js';
import { InputError, requireCount } from '../errors.js';

/** Keeps Bluestein's k² exact, and its padded buffers within a few gigabytes. */
const MAX_LENGTH = 2 ** 25;

/** out[k] ← Σ x[i]·e^(−2πj·ik/n), on interleaved arrays that must not overlap. */
export type Fft = (x: Float64Array, out: Float64Array) => void;

export function requireTransformLength(length: number): void {
  requireCount('the length of a transform', length);
  if (length > MAX_LENGTH) {
    throw new InputError(`the length of a transform is ${length}; the limit is ${MAX_LENGTH}`);
  }
}

/** Plans an unscaled discrete Fourier transform of any length. */
export function planFft(length: number): Fft {
  requireTransformLength(length);
  if (length === 1) return (x, out) => out.set(x);
  if ((length & (length - 1)) !== 0) return planBluestein(length);
  const plan = new FFT(length);
  return (x, out) => plan.transform(out, x);
}

/** With ik = (i² + k² − (k − i)²)/2, the transform is a convolution with a chirp (Bluestein, 1970). */
function planBluestein(length: number): Fft {
  const padded = 2 ** Math.ceil(Math.log2(2 * length - 1));
  const plan = new FFT(padded);
  const chirp = new Float64Array(2 * length);
  const time = new Float64Array(2 * padded);
  const spectrum = new Float64Array(2 * padded);
  const filter = new Float64Array(2 * padded);
  for (let k = 0; k < length; k++) {
    const angle = (Math.PI * ((k * k) % (2 * length))) / length;
    const mirror = (padded - k) % padded;
    time[2 * k] = time[2 * mirror] = chirp[2 * k] = Math.cos(angle);
    time[2 * k + 1] = time[2 * mirror + 1] = Math.sin(angle);
    chirp[2 * k + 1] = -Math.sin(angle);
  }
  plan.transform(filter, time);

  return (x, out) => {
    multiplyEntries(x, chirp, time);
    time.fill(0, 2 * length);
    plan.transform(spectrum, time);
    multiplyEntries(spectrum, filter, spectrum);
    plan.inverseTransform(time, spectrum);
    multiplyEntries(time, chirp, out);
  };
}

/** The complex product, entry by entry, over the length of `b`. */
function multiplyEntries(a: Float64Array, b: Float64Array, out: Float64Array): void {
  for (let i = 0; i < b.length; i += 2) {
    const re = a[i] * b[i] - a[i + 1] * b[i + 1];
    out[i + 1] = a[i] * b[i + 1] + a[i + 1] * b[i];
    out[i] = re;
  }
}
