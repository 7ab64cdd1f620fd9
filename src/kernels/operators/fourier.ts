import { planFft, requireTransformLength } from '../linalg/fft.js';
import { conjugateInPlace } from '../matrix/transpose.js';
import { LinearOperator, type Mapping } from './operator.js';

/** A square operator that builds its tables on first use and keeps them. */
export function transformOperator(
  length: number,
  complex: boolean,
  plan: () => Mapping,
): LinearOperator {
  requireTransformLength(length);
  let mapping: Mapping | undefined;
  return new LinearOperator({
    rows: length,
    columns: length,
    complex,
    prepare: () => (mapping ??= plan()),
  });
}

/** The unitary discrete Fourier transform of any length n: X[k] = Σ x[i]·e^(−2πj·ik/n)/√n. */
export function fftOperator(length: number): LinearOperator {
  return transformOperator(length, true, () => {
    const fft = planFft(length);
    const conjugate = new Float64Array(2 * length);
    const scale = 1 / Math.sqrt(length);
    const forward = (x: Float64Array, out: Float64Array): void => {
      fft(x, out);
      for (let i = 0; i < out.length; i++) out[i] *= scale;
    };
    const adjoint = (y: Float64Array, out: Float64Array): void => {
      conjugate.set(y);
      conjugateInPlace(conjugate);
      forward(conjugate, out);
      conjugateInPlace(out);
    };
    return { forward, adjoint };
  });
}

/**
 * The orthonormal Fourier transform of real signals. With X as in `fftOperator`, it gives
 * X[0], √2·Re X[1], √2·Im X[1], √2·Re X[2], …, and for even n the real X[n/2] last.
 * The zero and Nyquist bins have no mirror image, so they alone lack the √2.
 */
export function realFftOperator(length: number): LinearOperator {
  return transformOperator(length, false, () => {
    const fft = planFft(length);
    const [input, output] = [new Float64Array(2 * length), new Float64Array(2 * length)];
    const lone = 1 / Math.sqrt(length);
    const gain = (i: number): number =>
      i === length - 1 && length % 2 === 0 ? lone : Math.SQRT2 * lone;
    return {
      forward(x, out) {
        input.fill(0);
        for (let i = 0; i < length; i++) input[2 * i] = x[i];
        fft(input, output);
        out[0] = lone * output[0];
        for (let i = 1; i < length; i++) out[i] = gain(i) * output[i + 1];
      },
      adjoint(y, out) {
        input.fill(0);
        input[0] = lone * y[0];
        for (let i = 1; i < length; i++) input[i + 1] = gain(i) * y[i];
        conjugateInPlace(input);
        fft(input, output);
        for (let i = 0; i < length; i++) out[i] = output[2 * i];
      },
    };
  });
}
