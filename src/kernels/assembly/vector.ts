import { F64 } from './views';

/** sum + a·b in both lanes. It is not fused, so every machine gives the same bits. */
export function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

export function sumLanes(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

export function dot(a: F64, b: F64, count: i32): f64 {
  let s0 = f64x2.splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  let p = a.address;
  let q = b.address;
  let i = 0;
  for (; i + 8 <= count; i += 8, p += 64, q += 64) {
    s0 = addProduct(s0, v128.load(p), v128.load(q));
    s1 = addProduct(s1, v128.load(p, 16), v128.load(q, 16));
    s2 = addProduct(s2, v128.load(p, 32), v128.load(q, 32));
    s3 = addProduct(s3, v128.load(p, 48), v128.load(q, 48));
  }
  for (; i + 2 <= count; i += 2, p += 16, q += 16) s0 = addProduct(s0, v128.load(p), v128.load(q));
  const sum = sumLanes(f64x2.add(f64x2.add(s0, s1), f64x2.add(s2, s3)));
  return i < count ? sum + a[i] * b[i] : sum;
}

/** y ← y + factor·x */
export function addScaled(y: F64, factor: f64, x: F64, count: i32): void {
  const f = f64x2.splat(factor);
  let p = y.address;
  let q = x.address;
  let i = 0;
  for (; i + 8 <= count; i += 8, p += 64, q += 64) {
    v128.store(p, addProduct(v128.load(p), f, v128.load(q)));
    v128.store(p, addProduct(v128.load(p, 16), f, v128.load(q, 16)), 16);
    v128.store(p, addProduct(v128.load(p, 32), f, v128.load(q, 32)), 32);
    v128.store(p, addProduct(v128.load(p, 48), f, v128.load(q, 48)), 48);
  }
  for (; i + 2 <= count; i += 2, p += 16, q += 16) {
    v128.store(p, addProduct(v128.load(p), f, v128.load(q)));
  }
  if (i < count) y[i] += factor * x[i];
}

export function scale(x: F64, factor: f64, count: i32): void {
  for (let i = 0; i < count; i++) x[i] *= factor;
}

/** The Euclidean norm of a group of a few numbers. */
export function groupNorm(x: F64, size: i32): f64 {
  if (size == 1) return abs(x[0]);
  let sum = 0.0;
  for (let i = 0; i < size; i++) sum += x[i] * x[i];
  return sqrt(sum);
}
