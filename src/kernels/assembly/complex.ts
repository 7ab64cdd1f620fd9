// Vectors of `length` numbers that are real, or complex and interleaved when `parts` is 2.
import { addProduct, addScaled, sumLanes } from './vector';
import { F64 } from './views';

/** Smaller numbers have squares that underflow. Callers scale their data to about 1. */
export const TINY = 1e-150;

function swapLanes(pair: v128): v128 {
  return v128.shuffle<f64>(pair, pair, 1, 0);
}

/** The imaginary part of the first entry. */
export function imaginaryOf(x: F64, parts: i32): f64 {
  return parts == 2 ? x[1] : 0;
}

/** Im(aᴴ·b) of complex vectors; `dot` gives the real part. */
export function dotImaginary(a: F64, b: F64, length: i32): f64 {
  let sum = f64x2.splat(0);
  for (let i = 0; i < length; i += 2) {
    sum = addProduct(sum, v128.load(a.from(i).address), swapLanes(v128.load(b.from(i).address)));
  }
  return sumLanes(f64x2.mul(sum, f64x2(1, -1)));
}

/** y ← y + (re + j·im)·x. Real vectors need `im` = 0. */
export function addMultiple(y: F64, re: f64, im: f64, x: F64, length: i32): void {
  if (im == 0) {
    addScaled(y, re, x, length);
    return;
  }
  const straight = f64x2.splat(re);
  const crossed = f64x2(-im, im);
  for (let i = 0; i < length; i += 2) {
    const entry = v128.load(x.from(i).address);
    const sum = addProduct(v128.load(y.from(i).address), straight, entry);
    v128.store(y.from(i).address, addProduct(sum, crossed, swapLanes(entry)));
  }
}

/** x ← (re + j·im)·x for a complex x. */
export function multiplyBy(x: F64, re: f64, im: f64, length: i32): void {
  for (let i = 0; i < length; i += 2) {
    const real = x[i];
    x[i] = re * real - im * x[i + 1];
    x[i + 1] = re * x[i + 1] + im * real;
  }
}

/** The magnitude of the first entry, without underflow. */
export function modulusOf(x: F64, parts: i32): f64 {
  return parts == 2 ? Math.hypot(x[0], x[1]) : abs(x[0]);
}
