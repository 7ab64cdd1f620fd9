// Smoothed L0 for many small real problems with one matrix. Four go in step, interleaved as the
// panels of a matrix product, so that both the products and the exponentials fill the SIMD lanes.
import { multiplyTile, pack } from './gemm';
import { addProduct } from './vector';
import { F64 } from './views';

const TILE = 4;
/** Beyond this, e^(−t) is too small to change a float64. */
const NEGLIGIBLE_EXPONENT = 40.0;
/** Adding this rounds to a whole number k, and leaves k + 1023 in the lowest bits. */
const ROUNDER = 6755399441056767.0;

// prettier-ignore
const EXP_CONSTANTS = memory.data<f64>([
  NEGLIGIBLE_EXPONENT, -Math.LOG2E, ROUNDER, Math.LN2,
  1, -1, 1.0 / 2, -1.0 / 6, 1.0 / 24, -1.0 / 120, 1.0 / 720, -1.0 / 5040, 1.0 / 40320,
  -1.0 / 362880, 1.0 / 3628800, -1.0 / 39916800,
]);

export function sl0ScratchLength(rank: i32, columns: i32): i32 {
  return 2 * (rank + TILE) * (columns + TILE) + 4 * TILE * (rank + columns + 2 * TILE);
}

/**
 * For each row t of `targets`, the row of `found` ← a sparse x with V·x = t. V, `rowSpace`, has
 * orthonormal rows. Rounds go on while σ is above `sigmaMin` and σ over its first value is above
 * `tolerance`. Each row of `reports` receives the rounds, or −1 if more than `maxRounds` were needed,
 * and Σ (1 − exp(−x²/σ²)) at the last σ used.
 */
export function solveSl0(
  rowSpace: F64,
  rank: i32,
  columns: i32,
  targets: F64,
  count: i32,
  sigmaMin: f64,
  tolerance: f64,
  maxRounds: f64,
  sigmaFactor: f64,
  stepSize: f64,
  innerSteps: f64,
  found: F64,
  reports: F64,
  scratch: F64,
): void {
  const forward = scratch;
  const backward = forward.from((rank + TILE) * columns);
  const x = backward.from((columns + TILE) * rank);
  const target = x.from(TILE * (columns + TILE));
  const excess = target.from(TILE * (rank + TILE));
  const firsts = excess.from(TILE * (rank + TILE));
  const sigmas = firsts.from(TILE);
  const inverses = sigmas.from(TILE);
  pack(rowSpace, rank, columns, columns, 1, forward);
  pack(rowSpace, columns, rank, 1, columns, backward);

  for (let top = 0; top < count; top += TILE) {
    const height = min(TILE, count - top);
    x.clear(TILE * (columns + 2 * rank + 3 * TILE));
    pack(targets.from(top * rank), height, rank, rank, 1, target);
    project(forward, backward, rank, columns, target, excess, x);
    for (let lane = 0; lane < TILE; lane++) {
      let first = 0.0;
      for (let j = 0; j < columns; j++) first = max(first, 2 * abs(x[TILE * j + lane]));
      firsts[lane] = first;
      sigmas[lane] = first;
      inverses[lane] = 0;
    }
    for (let lane = 0; lane < height; lane++) reports[2 * (top + lane)] = -1;

    for (let round = 0.0, running = height; round <= maxRounds; round++) {
      for (let lane = 0; lane < height; lane++) {
        const report = reports.from(2 * (top + lane));
        const sigma = sigmas[lane];
        if (report[0] >= 0 || (sigma > sigmaMin && sigma / firsts[lane] > tolerance)) continue;
        report[0] = round;
        report[1] = takeLane(
          x.from(lane),
          columns,
          inverses[lane],
          found.from((top + lane) * columns),
        );
        running--;
      }
      if (running == 0) break;
      for (let lane = 0; lane < TILE; lane++) {
        inverses[lane] = sigmas[lane] > 0 ? 1 / sigmas[lane] : 0;
        sigmas[lane] *= sigmaFactor;
      }
      for (let step = 0.0; step < innerSteps; step++) {
        shrink(x, columns, inverses, stepSize);
        project(forward, backward, rank, columns, target, excess, x);
      }
    }
  }
}

/** x ← x − Vᵀ·(V·x − target) */
function project(
  forward: F64,
  backward: F64,
  rank: i32,
  columns: i32,
  target: F64,
  excess: F64,
  x: F64,
): void {
  for (let i = 0; i < TILE * rank; i += 2) {
    v128.store(excess.from(i).address, f64x2.neg(v128.load(target.from(i).address)));
  }
  for (let i = 0; i < rank; i += TILE) {
    multiplyTile(forward.from(i * columns), x, columns, 1, excess.from(TILE * i), TILE);
  }
  for (let j = 0; j < columns; j += TILE) {
    multiplyTile(backward.from(j * rank), excess, rank, -1, x.from(TILE * j), TILE);
  }
}

/** x ← x − μ·x·exp(−x²/σ²) */
function shrink(x: F64, columns: i32, inverses: F64, stepSize: f64): void {
  const minusStep = f64x2.splat(-stepSize);
  for (let i = 0; i < TILE * columns; i += 2) {
    const value = v128.load(x.from(i).address);
    const ratio = f64x2.mul(value, v128.load(inverses.from(i & 2).address));
    const pull = f64x2.mul(minusStep, inline.always(expOfMinus(f64x2.mul(ratio, ratio))));
    v128.store(x.from(i).address, addProduct(value, pull, value));
  }
}

/** Copies one problem's x out, and returns its smooth count of non-zeros. */
function takeLane(x: F64, columns: i32, inverse: f64, out: F64): f64 {
  let count = 0.0;
  for (let j = 0; j < columns; j++) {
    out[j] = x[TILE * j];
    count += 1 - f64x2.extract_lane(expOfMinus(f64x2.splat((out[j] * inverse) ** 2)), 0);
  }
  return count;
}

/** e^(−t) = 2ᵏ·e^(−r) for t ≥ 0, with |r| ≤ ½·ln 2 and twelve terms of the series: good to 10⁻¹⁴. */
function expOfMinus(exponent: v128): v128 {
  const t = f64x2.pmin(exponent, constant(0));
  const shifted = addProduct(constant(2), t, constant(1));
  const r = addProduct(t, f64x2.sub(shifted, constant(2)), constant(3));
  const r2 = f64x2.mul(r, r);
  const r4 = f64x2.mul(r2, r2);
  const low = addProduct(twoTerms(4, r), r2, twoTerms(6, r));
  const middle = addProduct(twoTerms(8, r), r2, twoTerms(10, r));
  const high = addProduct(twoTerms(12, r), r2, twoTerms(14, r));
  return f64x2.mul(addProduct(low, r4, addProduct(middle, r4, high)), i64x2.shl(shifted, 52));
}

function twoTerms(first: i32, r: v128): v128 {
  return addProduct(constant(first), r, constant(first + 1));
}

function constant(index: i32): v128 {
  return v128.load64_splat(EXP_CONSTANTS + 8 * index);
}
