import { InputError } from './errors.js';

/** Beyond this, the normal density is below every δ that a float can hold. */
const LARGEST_Z = 39;

/**
 * The Donoho–Tanner transition ρ(δ): with δ·n Gaussian measurements of n unknowns, basis pursuit
 * finds up to ρ·δ·n non-zeros. `nonNegative` is for a solver that knows that none is negative.
 */
export function donohoTanner(
  delta: number,
  { nonNegative = false }: { nonNegative?: boolean | undefined } = {},
): number {
  if (typeof delta !== 'number' || !(delta > 0 && delta <= 1)) {
    throw new InputError(`delta is ${String(delta)}; it must be above 0 and at most 1`);
  }
  // At the maximum over z of (1 − κ·g/δ)/(1 + z² − κ·g), with g = (1 + z²)Φ(−z) − z·φ(z):
  // ρ = 1 − z·Φ(−z)/φ(z) and 1/δ = ρ + z/(κ·φ(z)), which rises with z.
  const kappa = nonNegative ? 1 : 2;
  const rhoAt = (z: number): number => 1 - z * millsRatio(z);
  let [low, high] = [0, LARGEST_Z];
  for (let round = 0; round < 60; round++) {
    const z = (low + high) / 2;
    const density = Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);
    if (delta * (rhoAt(z) + z / (kappa * density)) < 1) low = z;
    else high = z;
  }
  return rhoAt(low);
}

/** Φ(−z)/φ(z) for z ≥ 0: by its series near 0, and by Laplace's continued fraction beyond. */
function millsRatio(z: number): number {
  let sum = 0;
  if (z < 2) {
    for (let k = 0, term = z; k < 40; term *= (z * z) / (2 * ++k + 1)) sum += term;
    return Math.sqrt(Math.PI / 2) * Math.exp((z * z) / 2) - sum;
  }
  for (let k = 200; k > 0; k--) sum = k / (z + sum);
  return 1 / (z + sum);
}
