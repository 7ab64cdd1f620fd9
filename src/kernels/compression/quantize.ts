import { portion, type Steps } from '../steps.js';
import { maxAbs, norm } from '../vector.js';

const MOST_ATTEMPTS = 8;
/** No step is finer than this share of the largest measurement, so that codes stay exact. */
const FINEST = 2 ** -44;
/** The length of the stretches whose median loss is bounded too. */
const STRETCH = 1024;
/** Aiming a little below the allowed loss saves an attempt. */
const AIM = 0.9;
/** A step whose loss is at least this share of the allowed one is coarse enough. */
const NEAR = 0.6;

export interface Quantized {
  /** Whole multiples of the step. */
  readonly measurements: Float64Array;
  /** 0 if no step was fine enough, as when recovery is exact; then nothing is rounded. */
  readonly step: number;
  /** By how much the SNR fell. */
  readonly lossDb: number;
}

/**
 * Rounds measurements to about the coarsest step that costs at most `lossDb` of SNR, found by
 * decoding. The bound holds for the whole signal and for its median stretch, so that one burst of
 * large errors does not excuse a coarse step everywhere. NaN in the signal is not scored.
 */
export function* quantizeWithin(
  lossDb: number,
  signal: Float64Array,
  exact: Float64Array,
  decode: (measurements: Float64Array, step: number) => Steps<Float64Array>,
): Steps<Quantized> {
  const shareAfter = (decodings: number): number => 1 - 0.6 ** decodings;
  const before = stretchErrors(signal, yield* portion(decode(exact, 0), 0, shareAfter(1)));
  const allowed = 10 ** (lossDb / 10) - 1;
  const finest = FINEST * (maxAbs(exact) || 1);
  // Rounding adds step²/12 to the variance of a measurement. The first guess takes Φ as orthonormal.
  const typical = median(before) / Math.sqrt(Math.min(STRETCH, signal.length));
  let step = Math.max(finest, typical * Math.sqrt((12 * allowed * signal.length) / exact.length));

  let best: Quantized | undefined;
  for (let attempt = 1; attempt <= MOST_ATTEMPTS; attempt++) {
    const measurements = exact.map((value) => step * Math.round(value / step) + 0);
    const work = portion(decode(measurements, step), shareAfter(attempt), shareAfter(attempt + 1));
    const after = stretchErrors(signal, yield* work);
    const growth = (now: number, was: number): number => (now === was ? 0 : (now / was) ** 2 - 1);
    const whole = growth(norm(after), norm(before));
    const excess = Math.max(whole, median(after.map((error, i) => growth(error, before[i]))));
    const holds = excess <= allowed;
    if (holds && step > (best?.step ?? 0)) {
      best = { measurements, step, lossDb: 10 * Math.log10(1 + whole) };
    }
    if (holds ? excess >= NEAR * allowed : step === finest) break;
    const factor = Math.sqrt((AIM * allowed) / Math.max(excess, allowed / 16));
    // Errors of a greedy decoder do not fall as step², so failures shrink the step ever faster.
    step = Math.max(finest, step * (holds ? factor : factor ** Math.max(1, attempt - 2)));
  }
  return best ?? { measurements: exact, step: 0, lossDb: 0 };
}

function stretchErrors(signal: Float64Array, estimate: Float64Array): Float64Array {
  const errors = signal.map((value, i) => (Number.isNaN(value) ? 0 : value - estimate[i]));
  return new Float64Array(Math.ceil(signal.length / STRETCH)).map((_, i) =>
    norm(errors.subarray(i * STRETCH, (i + 1) * STRETCH)),
  );
}

function median(values: Float64Array): number {
  return values.toSorted()[values.length >> 1];
}
