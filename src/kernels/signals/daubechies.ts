/** Durand–Kerner doubles its digits each round; these degrees need about fifteen rounds. */
const ROUNDS = 60;

type Complex = readonly [re: number, im: number];

const minus = ([a, b]: Complex, [c, d]: Complex): Complex => [a - c, b - d];
const times = ([a, b]: Complex, [c, d]: Complex): Complex => [a * c - b * d, a * d + b * c];
const over = (z: Complex, [c, d]: Complex): Complex =>
  times(z, [c / (c * c + d * d), -d / (c * c + d * d)]);
const polar = (radius: number, angle: number): Complex => [
  radius * Math.cos(angle),
  radius * Math.sin(angle),
];

/**
 * The minimum-phase scaling filter with p vanishing moments: 2p taps that sum to √2 (Daubechies,
 * 1988). It has p zeros at −1, and for each root y of Σ C(p − 1 + k, k)·yᵏ over k < p the zero
 * inside the unit circle with y = (2 − z − 1/z)/4.
 */
export function daubechiesFilter(moments: number): Float64Array {
  const binomials = [1];
  for (let k = 1; k < moments; k++) binomials.push((binomials[k - 1] * (moments - 1 + k)) / k);
  const zeros = [...new Array<Complex>(moments).fill([-1, 0]), ...rootsOf(binomials).map(zeroOf)];
  const taps = zeros.reduce<Complex[]>(
    (product, zero) =>
      [...product, [0, 0] as const].map((tap, k) =>
        k === 0 ? tap : minus(tap, times(zero, product[k - 1])),
      ),
    [[1, 0]],
  );
  const sum = taps.reduce((total, [re]) => total + re, 0);
  return Float64Array.from(taps, ([re]) => (Math.SQRT2 * re) / sum);
}

/** z = m ± √(m² − 1) with m = 1 − 2y. The two are reciprocal, and the larger has no cancellation. */
function zeroOf(y: Complex): Complex {
  const middle = minus([1, 0], times([2, 0], y));
  const [re, im] = minus(times(middle, middle), [1, 0]);
  const root = polar(Math.hypot(re, im) ** 0.5, Math.atan2(im, re) / 2);
  const sign = Math.sign(middle[0] * root[0] + middle[1] * root[1]);
  return over([1, 0], minus(middle, times([-sign, 0], root)));
}

/** All roots of a real polynomial, given with its constant term first. */
function rootsOf(coefficients: readonly number[]): Complex[] {
  const degree = coefficients.length - 1;
  const roots = Array.from({ length: degree }, (_, k) =>
    polar(0.4, (2 * Math.PI * k + 1) / degree),
  );
  for (let round = 0; round < ROUNDS; round++) {
    roots.forEach((root, k) => {
      const value = coefficients.reduceRight<Complex>(
        (sum, term) => minus(times(sum, root), [-term, 0]),
        [0, 0],
      );
      const slope = roots.reduce<Complex>(
        (product, other, j) => (j === k ? product : times(product, minus(root, other))),
        [coefficients[degree], 0],
      );
      roots[k] = minus(root, over(value, slope));
    });
  }
  return roots;
}
