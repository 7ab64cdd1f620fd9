/** The 97.5% point of the standard normal distribution. */
const Z = 1.959963984540054;
/** From here on, the expansion of Student's quantile is exact to 12 digits. */
const MANY_DEGREES = 500;

/** A mean, and the ends of its 95% confidence interval. */
export interface Estimate {
  readonly mean: number;
  readonly low: number;
  readonly high: number;
  /** The sample standard deviation of single trials. */
  readonly deviation: number;
}

/** The mean and spread of values that are given one at a time. The last bits follow their order. */
export class Average {
  #count = 0;
  #sum = 0;
  /** What rounding took from the sum (Neumaier). */
  #lost = 0;
  /** Welford's running mean and sum of squared deviations. */
  #centre = 0;
  #squares = 0;
  #isBinary = true;

  add(value: number): void {
    const sum = this.#sum + value;
    const isSmaller = Math.abs(value) <= Math.abs(this.#sum);
    this.#lost += isSmaller ? this.#sum - sum + value : value - sum + this.#sum;
    this.#sum = sum;
    const offset = value - this.#centre;
    this.#centre += offset / ++this.#count;
    this.#squares += offset * (value - this.#centre);
    this.#isBinary &&= value === 0 || value === 1;
  }

  /** Wilson's interval if every value is 0 or 1, since it stays honest at 0% and 100%; else Student's. */
  estimate(): Estimate {
    const count = this.#count;
    const sum = Number.isFinite(this.#sum) ? this.#sum + this.#lost : this.#sum;
    const mean = count > 0 && this.#squares === 0 ? this.#centre : sum / count;
    const deviation = count > 1 ? Math.sqrt(this.#squares / (count - 1)) : NaN;
    if (count > 0 && this.#isBinary) return { mean, ...wilson(mean, count), deviation };
    const reach = count > 1 ? (studentQuantile(count - 1) * deviation) / Math.sqrt(count) : NaN;
    return { mean, low: mean - reach, high: mean + reach, deviation };
  }
}

function wilson(share: number, count: number): { low: number; high: number } {
  const weight = (Z * Z) / count;
  const reach = Math.sqrt(weight * share * (1 - share) + (weight * weight) / 4);
  const end = (sign: number): number => (share + weight / 2 + sign * reach) / (1 + weight);
  return { low: share === 0 ? 0 : end(-1), high: share === 1 ? 1 : end(1) };
}

const quantiles = new Map<number, number>();

/** The 97.5% point of Student's t (Abramowitz and Stegun, 26.7.3 to 26.7.5). */
export function studentQuantile(degrees: number): number {
  if (degrees >= MANY_DEGREES) {
    const z2 = Z * Z;
    const terms = [
      (z2 + 1) / 4,
      ((5 * z2 + 16) * z2 + 3) / 96,
      (((3 * z2 + 19) * z2 + 17) * z2 - 15) / 384,
      ((((79 * z2 + 776) * z2 + 1482) * z2 - 1920) * z2 - 945) / 92160,
    ];
    return Z * (1 + terms.reduceRight((sum, term) => (sum + term) / degrees, 0));
  }
  if (!quantiles.has(degrees)) {
    let [low, high] = [0, Math.PI / 2];
    for (let round = 0; round < 60; round++) {
      const middle = (low + high) / 2;
      if (chanceWithin(middle, degrees) < 0.95) low = middle;
      else high = middle;
    }
    quantiles.set(degrees, Math.sqrt(degrees) * Math.tan(low));
  }
  return quantiles.get(degrees) as number;
}

/** P(|t| < √ν·tan θ), which is a finite series for a whole ν. */
function chanceWithin(angle: number, degrees: number): number {
  const [odd, cosine] = [degrees % 2, Math.cos(angle)];
  let sum = 0;
  for (let power = odd, term = cosine ** odd; power <= degrees - 2; power += 2) {
    sum += term;
    term *= (cosine * cosine * (power + 1)) / (power + 2);
  }
  return odd ? (2 / Math.PI) * (angle + Math.sin(angle) * sum) : Math.sin(angle) * sum;
}
