// Gaussian mixtures on vectors with missing entries. Every vector needs its own factorisations, and
// they are too small to vectorise, so eight components go in step: a cell holds one number of each.
import { addProduct } from '../vector';
import { F64, I32 } from '../views';
import { toShares } from './shares';

const LANES = 8;
const CELL: usize = 64;
/** Eight components with a smaller share than this between them learn nothing from a vector. */
const LEAST_SHARE = 1e-3;

/**
 * Conditions a mixture on the `count` known entries of one vector: `values` at `places`.
 *
 * Each group of eight components has size + 2 rows of `size` cells in `model`: the covariance C, the
 * mean m, and the log weight. With S the known part of C, u = S⁻¹·(values − m) and r the share:
 * - if `estimate` is not 0, it receives Σ r·(m + C·u);
 * - if `sums` is not 0, it gains r·(u·uᵀ − S⁻¹) in its lower triangle, r·u and r, laid out as `model`.
 *
 * `scratch` holds (groups + 1)·(size + 2)·size + groups cells.
 */
export function conditionOnKnown(
  values: F64,
  places: I32,
  count: i32,
  size: i32,
  model: F64,
  groups: i32,
  estimate: F64,
  sums: F64,
  scratch: F64,
): void {
  const length = LANES * (size + 2) * size;
  const shares = scratch.from((groups + 1) * length);
  for (let g = 0; g < groups; g++) {
    const factor = scratch.from(g * length);
    factorKnown(
      values,
      places,
      count,
      size,
      model.from(g * length),
      factor,
      shares.from(g * LANES),
    );
  }
  toShares(shares, groups * LANES);
  if (estimate.address != 0) for (let i = 0; i < size; i++) estimate[i] = 0;
  for (let g = 0; g < groups; g++) {
    const share = shares.from(g * LANES);
    let total = 0.0;
    for (let lane = 0; lane < LANES; lane++) total += share[lane];
    if (total <= (sums.address != 0 ? LEAST_SHARE : 0)) continue;
    const factor = scratch.from(g * length);
    const u = cell(factor, count * count);
    for (let i = count - 1; i >= 0; i--) {
      const below = cell(factor, (i + 1) * count + i);
      const at = cell(u, i);
      reduce(at, at, below, count, cell(at, 1), count - 1 - i, cell(factor, i * count + i));
    }
    if (estimate.address != 0) {
      addEstimate(u, places, count, size, model.from(g * length), share, estimate);
    }
    if (sums.address != 0) {
      const inverse = scratch.from(groups * length);
      addToSums(factor, places, count, size, share, sums.from(g * length), inverse);
    }
  }
}

function cell(cells: F64, index: i32): F64 {
  return cells.from(index * LANES);
}

/** out ← (start − Σ a[i·stride]·b[i])·factor, cell by cell. */
function reduce(out: F64, start: F64, a: F64, stride: i32, b: F64, count: i32, factor: F64): void {
  let s0 = v128.load(start.address);
  let s1 = v128.load(start.address, 16);
  let s2 = v128.load(start.address, 32);
  let s3 = v128.load(start.address, 48);
  let p = a.address;
  for (let q = b.address, end = q + usize(count) * CELL; q < end; q += CELL) {
    s0 = f64x2.sub(s0, f64x2.mul(v128.load(p), v128.load(q)));
    s1 = f64x2.sub(s1, f64x2.mul(v128.load(p, 16), v128.load(q, 16)));
    s2 = f64x2.sub(s2, f64x2.mul(v128.load(p, 32), v128.load(q, 32)));
    s3 = f64x2.sub(s3, f64x2.mul(v128.load(p, 48), v128.load(q, 48)));
    p += usize(stride) * CELL;
  }
  v128.store(out.address, f64x2.mul(s0, v128.load(factor.address)));
  v128.store(out.address, f64x2.mul(s1, v128.load(factor.address, 16)), 16);
  v128.store(out.address, f64x2.mul(s2, v128.load(factor.address, 32)), 32);
  v128.store(out.address, f64x2.mul(s3, v128.load(factor.address, 48)), 48);
}

const ZEROS = F64.at(memory.data(64, 16));
const ONES = F64.at(memory.data<f64>([1, 1, 1, 1, 1, 1, 1, 1], 16));

/**
 * factor ← the Cholesky factor L of S with its diagonal inverted, and below it the row
 * L⁻¹·(values − m). scores ← the log densities, with their weights.
 */
function factorKnown(
  values: F64,
  places: I32,
  count: i32,
  size: i32,
  model: F64,
  factor: F64,
  scores: F64,
): void {
  const residual = cell(factor, count * count);
  const product = cell(residual, count);
  for (let lane = 0; lane < LANES; lane++) product[lane] = 1;
  for (let j = 0; j < count; j++) {
    const source = cell(model, places[j] * size);
    const row = cell(factor, j * count);
    const pivot = cell(row, j);
    const mean = cell(model, size * size + places[j]);
    const whitened = cell(residual, j);
    reduce(pivot, cell(source, places[j]), row, 1, row, j, ONES);
    for (let at: usize = 0; at < CELL; at += 16) {
      const root = f64x2.div(f64x2.splat(1), f64x2.sqrt(v128.load(pivot.address + at)));
      v128.store(pivot.address + at, root);
      v128.store(product.address + at, f64x2.mul(root, v128.load(product.address + at)));
      const miss = f64x2.sub(f64x2.splat(values[j]), v128.load(mean.address + at));
      v128.store(whitened.address + at, miss);
    }
    for (let i = j + 1; i < count; i++) {
      const other = cell(factor, i * count);
      reduce(cell(other, j), cell(source, places[i]), other, 1, row, j, pivot);
    }
    reduce(whitened, whitened, residual, 1, row, j, pivot);
  }
  reduce(scores, ZEROS, residual, 1, residual, count, ONES);
  const logWeights = cell(model, (size + 1) * size);
  for (let lane = 0; lane < LANES; lane++) {
    scores[lane] = scores[lane] / 2 + Math.log(product[lane]) + logWeights[lane];
  }
}

function addEstimate(
  u: F64,
  places: I32,
  count: i32,
  size: i32,
  model: F64,
  share: F64,
  estimate: F64,
): void {
  for (let i = 0, known = 0; i < size; i++) {
    if (known < count && places[known] == i) {
      known++;
      continue;
    }
    let sum = f64x2.splat(0);
    for (let at: usize = 0; at < CELL; at += 16) {
      const row = cell(model, i * size).address + at;
      let value = v128.load(cell(model, size * size + i).address + at);
      for (let j = 0; j < count; j++) {
        const entry = v128.load(row + usize(places[j]) * CELL);
        value = addProduct(value, entry, v128.load(cell(u, j).address + at));
      }
      sum = addProduct(sum, value, v128.load(share.address + at));
    }
    estimate[i] += f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1);
  }
}

function addToSums(
  factor: F64,
  places: I32,
  count: i32,
  size: i32,
  share: F64,
  sums: F64,
  inverse: F64,
): void {
  const u = cell(factor, count * count);
  const entry = cell(inverse, count * count);
  // Row j of `inverse` is column j of L⁻¹, so that S⁻¹ holds the products of its rows.
  for (let j = 0; j < count; j++) {
    const row = cell(inverse, j * count);
    for (let i = j; i < count; i++) {
      const lower = cell(factor, i * count);
      const start = i == j ? ONES : ZEROS;
      reduce(cell(row, i), start, cell(lower, j), 1, cell(row, j), i - j, cell(lower, i));
    }
    for (let i = 0; i <= j; i++) {
      reduce(entry, ZEROS, cell(inverse, i * count + j), 1, cell(row, j), count - j, ONES);
      addShare(cell(sums, places[j] * size + places[i]), share, entry, cell(u, i), cell(u, j));
    }
    addShare(cell(sums, size * size + places[j]), share, ZEROS, ONES, cell(u, j));
  }
  addShare(cell(sums, (size + 1) * size), share, ZEROS, ONES, ONES);
}

/** sum ← sum + share·(start + a·b) */
function addShare(sum: F64, share: F64, start: F64, a: F64, b: F64): void {
  for (let at: usize = 0; at < CELL; at += 16) {
    const term = addProduct(
      v128.load(start.address + at),
      v128.load(a.address + at),
      v128.load(b.address + at),
    );
    const target = sum.address + at;
    v128.store(target, addProduct(v128.load(target), v128.load(share.address + at), term));
  }
}
