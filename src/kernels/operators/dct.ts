import { planFft } from '../linalg/fft.js';
import { transformOperator } from './fourier.js';
import type { LinearOperator } from './operator.js';

/**
 * The orthonormal DCT-II of any length n: X[k] = wₖ·Σ x[i]·cos(π(2i + 1)k/2n), with w₀ = √(1/n)
 * and the other wₖ = √(2/n). It takes one FFT of the even samples followed by the odd ones in
 * reverse (Makhoul, 1980).
 */
export function dctOperator(length: number): LinearOperator {
  return transformOperator(length, false, () => {
    const fft = planFft(length);
    const [input, output] = [new Float64Array(2 * length), new Float64Array(2 * length)];
    const [cosines, sines] = [new Float64Array(length), new Float64Array(length)];
    for (let k = 0; k < length; k++) {
      const weight = Math.sqrt((k === 0 ? 1 : 2) / length);
      cosines[k] = weight * Math.cos((Math.PI * k) / (2 * length));
      sines[k] = weight * Math.sin((Math.PI * k) / (2 * length));
    }
    const place = (i: number): number => (i % 2 === 0 ? i : 2 * length - 1 - i);
    return {
      forward(x, out) {
        input.fill(0);
        for (let i = 0; i < length; i++) input[place(i)] = x[i];
        fft(input, output);
        for (let k = 0; k < length; k++) {
          out[k] = cosines[k] * output[2 * k] + sines[k] * output[2 * k + 1];
        }
      },
      adjoint(y, out) {
        for (let k = 0; k < length; k++) {
          input[2 * k] = cosines[k] * y[k];
          input[2 * k + 1] = -sines[k] * y[k];
        }
        fft(input, output);
        for (let i = 0; i < length; i++) out[i] = output[place(i)];
      },
    };
  });
}
