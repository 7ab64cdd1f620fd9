// Block sparse Bayesian learning by bound optimisation (Zhang and Rao, 2013). Part i of x has the
// prior N(0, γᵢ·B) with B[a, b] = r^|a − b|, and S = λ·I + Σ γᵢ·Aᵢ·B·Aᵢᵀ = L·Lᵀ. With G = L⁻¹·A,
// the paper's Hᵢ = AᵢᵀS⁻¹Aᵢ is GᵢᵀGᵢ, so it is never formed.
import { factorCholesky, invertLower } from './cholesky';
import { multiplyAdd } from './gemm';
import { multiplyTransposed, multiplyVector } from './gemv';
import { dot, scale } from './vector';
import { F64 } from './views';

const LEAST_NOISE = 1e-10;
const FIRST_NOISE = 1e-3;
const MOST_CORRELATION = 0.99;

export function bsblScratchLength(rows: i32, columns: i32, part: i32): i32 {
  return 2 * rows * (rows + columns) + rows + 2 * columns + columns / part;
}

/**
 * x ← the posterior mean, for a y of unit size. r is learned if `correlation` is NaN, and λ if
 * `noisy`. Returns false if no round could factor S.
 */
export function solveBsbl(
  a: F64,
  rows: i32,
  columns: i32,
  part: i32,
  y: F64,
  rounds: i32,
  correlation: f64,
  noisy: bool,
  x: F64,
  scratch: F64,
): bool {
  const parts = columns / part;
  const s = scratch;
  const inverse = s.from(rows * rows);
  const g = inverse.from(rows * rows);
  const q = g.from(rows * columns);
  const whitened = q.from(rows * columns);
  const u = whitened.from(rows);
  const bu = u.from(columns);
  const gammas = bu.from(columns);
  for (let i = 0; i < parts; i++) gammas[i] = 1;
  let r = isNaN(correlation) ? 0 : correlation;
  let noise = noisy ? FIRST_NOISE : LEAST_NOISE;
  let isSolved = false;

  for (let round = 0; round < rounds; round++) {
    correlate(a, rows * parts, part, r, q);
    for (let i = 0; i < rows * parts; i++) scale(q.from(i * part), gammas[i % parts], part);
    s.clear(rows * rows);
    multiplyAdd(rows, rows, columns, 1, q, columns, 1, a, columns, 1, s, rows, 0);
    let priorEnergy = 0.0;
    for (let i = 0; i < rows; i++) {
      priorEnergy += s[i * (rows + 1)];
      s[i * (rows + 1)] += noise;
    }
    if (factorCholesky(s, rows, rows) < rows) {
      noise = max(100 * noise, f64.EPSILON * priorEnergy);
      continue;
    }
    invertLower(s, rows, inverse);
    g.clear(rows * columns);
    multiplyAdd(rows, columns, rows, 1, inverse, rows, 1, a, 1, columns, g, columns, columns);
    multiplyVector(inverse, rows, rows, y, whitened);
    multiplyTransposed(g, rows, columns, whitened, u);
    correlate(u, parts, part, r, bu);
    for (let j = 0; j < columns; j++) x[j] = gammas[j / part] * bu[j];
    isSolved = true;

    correlate(g, rows * parts, part, r, q);
    if (noisy) {
      multiplyVector(a, rows, columns, x, whitened);
      let energy = priorEnergy - explainedEnergy(a, q, rows, parts, part, gammas, s);
      for (let i = 0; i < rows; i++) energy += (y[i] - whitened[i]) * (y[i] - whitened[i]);
      noise = max(LEAST_NOISE, energy / rows);
    }
    if (isNaN(correlation) && part > 1) {
      r = learnCorrelation(q, bu, rows, parts, part, gammas, r);
      correlate(g, rows * parts, part, r, q);
      correlate(u, parts, part, r, bu);
    }
    for (let i = 0; i < parts; i++) {
      let trace = 0.0;
      for (let at = i * part; at < rows * columns; at += columns) {
        trace += dot(g.from(at), q.from(at), part);
      }
      if (trace > 0)
        gammas[i] *= sqrt(max(0, dot(u.from(i * part), bu.from(i * part), part)) / trace);
    }
  }
  return isSolved;
}

/** out ← B·v for each of `count` vectors v: one running sum from each end. */
function correlate(vectors: F64, count: i32, part: i32, r: f64, out: F64): void {
  for (let i = 0; i < count; i++) {
    const v = vectors.from(i * part);
    const target = out.from(i * part);
    let sum = 0.0;
    for (let j = 0; j < part; j++) {
      sum = v[j] + r * sum;
      target[j] = sum;
    }
    sum = 0;
    for (let j = part - 1; j > 0; j--) {
      sum = r * (v[j] + sum);
      target[j - 1] += sum;
    }
  }
}

/** Σ γᵢ²·‖Qᵢ·Aᵢᵀ‖², by which Σ tr(ΣᵢAᵢᵀAᵢ) falls short of its prior value. Q is G·B. */
function explainedEnergy(
  a: F64,
  q: F64,
  rows: i32,
  parts: i32,
  part: i32,
  gammas: F64,
  square: F64,
): f64 {
  const columns = parts * part;
  let energy = 0.0;
  for (let i = 0; i < parts; i++) {
    const left = q.from(i * part);
    const right = a.from(i * part);
    square.clear(rows * rows);
    multiplyAdd(
      rows,
      rows,
      part,
      gammas[i],
      left,
      columns,
      1,
      right,
      columns,
      1,
      square,
      rows,
      rows,
    );
    energy += dot(square, square, rows * rows);
  }
  return energy;
}

/** The first off-diagonal over the diagonal of Σ (Σᵢ + μᵢμᵢᵀ)/γᵢ = Σ B + γᵢ·(B·uᵢ·uᵢᵀ·B − QᵢᵀQᵢ). */
function learnCorrelation(
  q: F64,
  bu: F64,
  rows: i32,
  parts: i32,
  part: i32,
  gammas: F64,
  r: f64,
): f64 {
  let diagonal = f64(parts);
  let beside = parts * r;
  for (let i = 0; i < (rows + 1) * parts; i++) {
    const v = i < parts ? bu.from(i * part) : q.from((i - parts) * part);
    const weight = i < parts ? gammas[i] : -gammas[i % parts];
    diagonal += (weight * dot(v, v, part)) / part;
    beside += (weight * dot(v, v.from(1), part - 1)) / (part - 1);
  }
  return diagonal > 0 ? max(-MOST_CORRELATION, min(MOST_CORRELATION, beside / diagonal)) : r;
}
