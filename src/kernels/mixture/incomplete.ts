import { multiply } from '../linalg/multiply.js';
import { DenseMatrix } from '../matrix/dense-matrix.js';
import { addScaled, dot } from '../vector.js';
import type { Block, Workspace } from '../wasm/workspace.js';

/** The kernel works on this many components at once. */
export const LANES = 8;

export interface Gaussian {
  readonly weight: number;
  readonly mean: Float64Array;
  readonly covariance: DenseMatrix;
}

/** A mixture in the kernels' memory, to be conditioned on windows in which NaN marks what is missing. */
export class IncompleteWindows {
  readonly #workspace: Workspace;
  readonly #size: number;
  readonly #groups: number;
  readonly #model: Block;
  readonly #sums: Block;
  readonly #values: Block;
  readonly #places: Block;
  readonly #estimate: Block;
  readonly #scratch: Block;
  #mixture: readonly Gaussian[] = [];

  constructor(workspace: Workspace, mixture: readonly Gaussian[]) {
    const [size, groups] = [mixture[0].mean.length, Math.ceil(mixture.length / LANES)];
    const length = LANES * (size + 2) * size;
    [this.#workspace, this.#size, this.#groups] = [workspace, size, groups];
    [this.#model, this.#sums] = [0, 1].map(() => workspace.zeros(groups * length));
    [this.#values, this.#places, this.#estimate] = [0, 1, 2].map(() => workspace.allocate(size));
    this.#scratch = workspace.allocate((groups + 1) * length + groups * LANES);
    this.load(mixture);
  }

  /** Takes another mixture with no more components, and forgets what was observed. */
  load(mixture: readonly Gaussian[]): void {
    const [size, { values }] = [this.#size, this.#model];
    this.#mixture = mixture;
    this.#sums.values.fill(0);
    for (let k = 0; k < this.#groups * LANES; k++) {
      // Spare lanes hold a component of no weight.
      const { weight, mean, covariance } = mixture[k] ?? { ...mixture[0], weight: 0 };
      covariance.data.forEach((entry, i) => (values[this.#at(k, i)] = entry));
      mean.forEach((entry, i) => (values[this.#at(k, size ** 2 + i)] = entry));
      values[this.#at(k, size ** 2 + size)] = Math.log(weight);
    }
  }

  /** The posterior mean of the missing entries, less `level`. The next call overwrites it. */
  estimate(signal: Float64Array, start: number, level: number): Float64Array {
    this.#condition(signal, start, level, this.#estimate.pointer, 0);
    return this.#estimate.values;
  }

  /** The expectation step for one window, less its level. */
  observe(signal: Float64Array, start: number, level: number): void {
    this.#condition(signal, start, level, 0, this.#sums.pointer);
  }

  /**
   * The maximisation step. With n = Σ r, s = Σ r·u and Q = Σ r·(u·uᵀ − S⁻¹), the mean moves by
   * δ = C·s/n and the covariance becomes C + C·Q·C/n − δ·δᵀ. The weights are the counts n.
   * That covariance is (I + M)·C; `twice` applies I + M once more, a double step that stays definite.
   */
  maximise(twice = false): Gaussian[] {
    const size = this.#size;
    const sums = this.#sums.values.slice();
    return this.#mixture.flatMap(({ mean, covariance }, k) => {
      const count = sums[this.#at(k, size ** 2 + size)];
      if (!(count > 1)) return [];
      const s = new Float64Array(size).map((_, i) => sums[this.#at(k, size ** 2 + i)] / count);
      const shift = s.map((_, i) => dot(covariance.row(i), s));
      const q = symmetric(size, (i, j) => sums[this.#at(k, i * size + j)] / count);
      const growth = multiply(covariance, q);
      for (let i = 0; i < size; i++) addScaled(growth.row(i), -shift[i], s)[i] += 1;
      const once = multiply(growth, covariance);
      const { data } = twice ? multiply(growth, once) : once;
      return {
        weight: count,
        mean: mean.map((entry, i) => entry + shift[i]),
        covariance: symmetric(size, (i, j) => data[i * size + j]),
      };
    });
  }

  #at(component: number, cell: number): number {
    const cells = (this.#size + 2) * this.#size;
    return LANES * (Math.floor(component / LANES) * cells + cell) + (component % LANES);
  }

  #condition(
    signal: Float64Array,
    start: number,
    level: number,
    estimate: number,
    sums: number,
  ): void {
    const [{ values }, places] = [this.#values, this.#places.integers];
    let count = 0;
    for (let i = 0; i < this.#size; i++) {
      if (Number.isNaN(signal[start + i])) continue;
      values[count] = signal[start + i] - level;
      places[count++] = i;
    }
    // prettier-ignore
    this.#workspace.kernels.conditionOnKnown(
      this.#values.pointer, this.#places.pointer, count, this.#size,
      this.#model.pointer, this.#groups, estimate, sums, this.#scratch.pointer,
    );
  }
}

/** A symmetric matrix from its entries on and below the diagonal. */
export function symmetric(size: number, entry: (i: number, j: number) => number): DenseMatrix {
  const matrix = new DenseMatrix(size, size);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++)
      matrix.data[i * size + j] = matrix.data[j * size + i] = entry(i, j);
  }
  return matrix;
}
