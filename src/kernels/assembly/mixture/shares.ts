import { scale } from '../vector';
import { F64 } from '../views';

/** A component whose log density lies this far below the best has a share of 10⁻⁷, taken as 0. */
export const NEGLIGIBLE = 16.0;

/** Turns logarithms into shares that add up to 1. Returns the logarithm of their sum. */
export function toShares(scores: F64, count: i32): f64 {
  let best = scores[0];
  for (let k = 1; k < count; k++) if (scores[k] > best) best = scores[k];
  let sum = 0.0;
  for (let k = 0; k < count; k++) {
    scores[k] = scores[k] - best < -NEGLIGIBLE ? 0 : Math.exp(scores[k] - best);
    sum += scores[k];
  }
  scale(scores, 1 / sum, count);
  return best + Math.log(sum);
}
