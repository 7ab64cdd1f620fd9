import { foldedSpectrum, type Folding } from './folding.js';

export const RANK_METHODS = ['eft', 'eet', 'new'] as const;

export type RankMethod = (typeof RANK_METHODS)[number];

/**
 * Measures how far each singular value σⱼ of a folded measurement stands above the later ones.
 * With λ = σ², and J values from j on:
 *
 * - 'eet': σⱼ/σⱼ₊₁
 * - 'new': λⱼ over the mean of the later λ
 * - 'eft': λⱼ/λ̂ⱼ − 1, where λ̂ⱼ = (λⱼ + …)·(1 − r)/(1 − r^J) is what an exponential fall predicts
 */
export class RankTest {
  readonly folding: Folding;
  readonly complex: boolean;
  readonly #method: RankMethod;
  /** (1 − r)/(1 − r^J) for each j. */
  readonly #shares: Float64Array;

  constructor(method: RankMethod, folding: Folding, complex: boolean) {
    this.folding = folding;
    this.complex = complex;
    this.#method = method;
    this.#shares = new Float64Array(folding.rank - 1).map((_, j) => {
      const count = folding.rank - j;
      const decay = noiseDecay(count, folding.rows);
      return (1 - decay) / (1 - decay ** count);
    });
  }

  /** t₁ … t_{q−1}. They do not depend on the scale of the measurement. */
  statistics(observed: Float64Array): Float64Array {
    const { rows, columns, rank } = this.folding;
    const spectrum = foldedSpectrum(observed, this.complex, this.folding);
    // Values that are only rounding are made equal, so that noise-free data gives its exact rank.
    const floor = 4 * Math.max(rows, columns) * Number.EPSILON;
    const sigma = spectrum.map((value) => Math.max(floor, value / (spectrum[0] || 1)));
    const statistics = new Float64Array(rank - 1);
    for (let j = rank - 2, later = 0; j >= 0; j--) {
      const lambda = sigma[j] ** 2;
      later += sigma[j + 1] ** 2;
      if (this.#method === 'eet') statistics[j] = sigma[j] / sigma[j + 1];
      else if (this.#method === 'new') statistics[j] = (lambda * (rank - 1 - j)) / later;
      else statistics[j] = lambda / ((lambda + later) * this.#shares[j]) - 1;
    }
    return statistics;
  }

  /** The largest j with tⱼ above its threshold, or 0. */
  decide(observed: Float64Array, thresholds: ArrayLike<number>): number {
    return this.statistics(observed).findLastIndex((value, j) => value > thresholds[j]) + 1;
  }
}

/** The r in (0, 1) with (1 − r)(1 + r^J)/((1 + r)(1 − r^J)) = (J + l)/(J·l). The left side falls. */
export function noiseDecay(count: number, rows: number): number {
  let [low, high] = [0, 1];
  for (let round = 0; round < 52; round++) {
    const r = (low + high) / 2;
    const spread = ((1 - r) * (1 + r ** count)) / ((1 + r) * (1 - r ** count));
    if (spread > (count + rows) / (count * rows)) low = r;
    else high = r;
  }
  return low;
}
