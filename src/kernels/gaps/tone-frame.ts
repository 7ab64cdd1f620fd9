import { DenseMatrix } from '../matrix/dense-matrix.js';
import { supportOf } from '../vector.js';

/** A cosine and a sine at each of the frequencies (k + ½)·π/tones, read from one table. */
export class ToneFrame {
  readonly tones: number;
  readonly #period: number;
  readonly #table: Float64Array;

  /** The frequencies lie `oversampling` times closer than the window's DFT bins. */
  constructor(window: number, oversampling: number) {
    this.tones = Math.ceil((oversampling * window) / 2);
    this.#period = 4 * this.tones;
    this.#table = new Float64Array(2 * this.#period);
    for (let i = 0; i < this.#period; i++) {
      this.#table[2 * i] = Math.cos((2 * Math.PI * i) / this.#period);
      this.#table[2 * i + 1] = Math.sin((2 * Math.PI * i) / this.#period);
    }
  }

  /** The atoms at these samples of the window. */
  rows(samples: readonly number[]): DenseMatrix {
    const [table, period] = [this.#table, this.#period];
    const matrix = new DenseMatrix(samples.length, 2 * this.tones);
    samples.forEach((sample, i) => {
      const row = matrix.row(i);
      for (let j = 0, at = sample; j < row.length; j += 2) {
        row[j] = table[2 * at];
        row[j + 1] = table[2 * at + 1];
        at += 2 * sample;
        if (at >= period) at -= period;
      }
    });
    return matrix;
  }

  /** The sum of the atoms weighted by x, at these samples. */
  synthesize(x: Float64Array, samples: readonly number[]): Float64Array {
    const values = new Float64Array(samples.length);
    for (const tone of supportOf(x, 2)) {
      for (let i = 0; i < samples.length; i++) {
        const at = 2 * (((2 * tone + 1) * samples[i]) % this.#period);
        values[i] += x[2 * tone] * this.#table[at] + x[2 * tone + 1] * this.#table[at + 1];
      }
    }
    return values;
  }
}
