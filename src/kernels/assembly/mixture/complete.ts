// Gaussian mixtures on vectors of which every entry is known.
import { invertLower } from '../cholesky';
import { multiplyAdd, multiplyTile, pack } from '../gemm';
import { multiplyVector } from '../gemv';
import { addProduct, addScaled, dot } from '../vector';
import { F64 } from '../views';
import { NEGLIGIBLE, toShares } from './shares';

const TILE = 4;
const BATCH = 256;

/** The numbers that `prepareDensity` writes. */
export function densityLength(size: i32): i32 {
  return TILE + ((size + TILE - 1) & -TILE) * (size + 1);
}

/**
 * Prepares weight·N(mean, L·Lᵀ) for `assignShares`: its logarithm at the mean, then −L⁻¹·mean, then
 * L⁻¹ in panels of four rows. `inverse` is scratch for size² numbers.
 */
export function prepareDensity(
  weight: f64,
  mean: F64,
  lower: F64,
  size: i32,
  out: F64,
  inverse: F64,
): void {
  const padded = (size + TILE - 1) & -TILE;
  invertLower(lower, size, inverse);
  out.clear(TILE + padded);
  out[0] = Math.log(weight);
  for (let i = 0; i < size; i++) {
    const row = inverse.from(i * size);
    out[0] += Math.log(row[i]);
    out[TILE + i] = -dot(row, mean, i + 1);
  }
  pack(inverse, size, size, size, 1, out.from(TILE + padded));
}

/**
 * shares[i, k] ← the probability that vector i, at vectors[i·stride], came from component k.
 * Returns the sum of the log densities, without their constant. `scratch` holds 4·size + 20 numbers.
 */
export function assignShares(
  vectors: F64,
  count: i32,
  stride: i32,
  size: i32,
  densities: F64,
  components: i32,
  shares: F64,
  scratch: F64,
): f64 {
  const best = scratch;
  const tile = scratch.from(TILE);
  const panel = tile.from(TILE * TILE);
  let total = 0.0;
  let likeliest = 0;
  for (let top = 0; top < count; top += TILE) {
    const height = min(TILE, count - top);
    const rows = shares.from(top * components);
    pack(vectors.from(top * stride), height, size, stride, 1, panel);
    for (let i = 0; i < TILE; i++) best[i] = -Infinity;
    // Neighbours are alike, so starting from their component lets most others be given up early.
    for (let turn = 0, first = likeliest; turn < components; turn++) {
      const k = (first + turn) % components;
      scorePanel(panel, size, densities.from(k * densityLength(size)), best, tile);
      if (tile[TILE - 1] > best[TILE - 1]) likeliest = k;
      for (let i = 0; i < height; i++) rows[i * components + k] = tile[i];
      for (let i = 0; i < TILE; i++) best[i] = max(best[i], tile[i]);
    }
    for (let i = 0; i < height; i++) total += toShares(rows.from(i * components), components);
  }
  return total;
}

/** tile[0 … 3] ← the log densities of four vectors, or bounds on them once all are negligible. */
function scorePanel(panel: F64, size: i32, density: F64, best: F64, tile: F64): void {
  const whitener = density.from(TILE + ((size + TILE - 1) & -TILE));
  const half = f64x2.splat(-0.5);
  const leastLeft = f64x2.sub(v128.load(best.address), f64x2.splat(NEGLIGIBLE));
  const leastRight = f64x2.sub(v128.load(best.address, 16), f64x2.splat(NEGLIGIBLE));
  let left = f64x2.splat(density[0]);
  let right = left;
  for (let row = 0; row < size; row += TILE) {
    if (!v128.any_true(v128.or(f64x2.ge(left, leastLeft), f64x2.ge(right, leastRight)))) break;
    for (let r = 0; r < TILE; r++) {
      const shift = f64x2.splat(density[TILE + row + r]);
      v128.store(tile.from(TILE * r).address, shift);
      v128.store(tile.from(TILE * r).address, shift, 16);
    }
    multiplyTile(whitener.from(row * size), panel, min(size, row + TILE), 1, tile, TILE);
    for (let r = 0; r < TILE; r++) {
      const a = v128.load(tile.from(TILE * r).address);
      const b = v128.load(tile.from(TILE * r).address, 16);
      left = addProduct(left, half, f64x2.mul(a, a));
      right = addProduct(right, half, f64x2.mul(b, b));
    }
  }
  v128.store(tile.address, left);
  v128.store(tile.address, right, 16);
}

/**
 * The lower triangle of `moments` ← Σ share·v·vᵀ, where v is a vector less `centre` and followed by
 * a 1. `shares` is one column of `components`. `scratch` holds 256·(size + 1) numbers.
 */
export function sumMoments(
  vectors: F64,
  count: i32,
  size: i32,
  shares: F64,
  components: i32,
  centre: F64,
  moments: F64,
  scratch: F64,
): void {
  const width = size + 1;
  moments.clear(width * width);
  for (let i = 0; i < count;) {
    let taken = 0;
    for (; i < count && taken < BATCH; i++) {
      if (shares[i * components] == 0) continue;
      const root = sqrt(shares[i * components]);
      const source = vectors.from(i * size);
      const row = scratch.from(taken++ * width);
      for (let j = 0; j < size; j++) row[j] = root * (source[j] - centre[j]);
      row[size] = root;
    }
    multiplyAdd(width, width, taken, 1, scratch, 1, width, scratch, 1, width, moments, width, 0);
  }
}

/**
 * out ← Σₖ shares[k]·(offsetₖ + gainₖ·y), in `rows` rows. Each component has `length` rows in all,
 * of `size` gains each. `scratch` holds `rows` numbers.
 */
export function mixEstimates(
  y: F64,
  size: i32,
  shares: F64,
  components: i32,
  gains: F64,
  offsets: F64,
  length: i32,
  rows: i32,
  out: F64,
  scratch: F64,
): void {
  for (let i = 0; i < rows; i++) out[i] = 0;
  for (let k = 0; k < components; k++) {
    if (shares[k] == 0) continue;
    multiplyVector(gains.from(k * length * size), rows, size, y, scratch);
    addScaled(out, shares[k], scratch, rows);
    addScaled(out, shares[k], offsets.from(k * length), rows);
  }
}
