// Newton's method on the non-zero groups, where the objective is smooth. It finishes problems with
// nearly parallel columns, on which coordinate descent crawls. For single unknowns it is exact.
import { deleteFromCholesky, factorCholesky, solveCholesky } from '../cholesky';
import { groupNorm } from '../vector';
import { F64, I32 } from '../views';
import { State } from './state';

/** Keeps a singular Hessian factorable; the step then runs along its null space to a zero. */
const RIDGE = 1e-13;
const MAX_HALVINGS = 8;

/** Lists the unknowns of the non-zero groups and returns their number. */
export function findSupport(state: State, support: I32): i32 {
  let count = 0;
  for (let first = 0; first < state.length; first += state.size) {
    if (groupNorm(state.x.from(first), state.size) == 0) continue;
    for (let i = 0; i < state.size; i++) support[count++] = first + i;
  }
  return count;
}

/**
 * Steps towards the Newton point. A group that would pass through zero stops the step there and
 * leaves the support, and the next step goes on without it. `scratch` holds 3·count numbers.
 */
export function newtonDescent(
  state: State,
  support: I32,
  count: i32,
  hessian: F64,
  scratch: F64,
): void {
  const size = state.size;
  const stride = count;
  const direction = scratch;
  fillHessian(state, support, count, hessian);
  if (factorCholesky(hessian, count, stride) < count) return;

  for (; count > 0; count -= size) {
    fillDescent(state, support, count, direction);
    solveCholesky(hessian, count, stride, direction);

    let reach = 1.0;
    let blocking = -1;
    for (let at = 0; at < count; at += size) {
      const crossing = zeroCrossing(state.x.from(support[at]), direction.from(at), size);
      if (crossing < reach) {
        reach = crossing;
        blocking = at;
      }
    }
    if (!tryStep(state, support, count, direction, reach, blocking)) {
      for (let halving = 0; halving < MAX_HALVINGS; halving++) {
        reach *= 0.5;
        if (tryStep(state, support, count, direction, reach, -1)) break;
      }
      return;
    }
    if (blocking < 0) return;
    for (let i = 0; i < size; i++) {
      deleteFromCholesky(hessian, count - i, stride, blocking, scratch.from(stride));
    }
    for (let at = blocking; at + size < count; at++) support[at] = support[at + size];
  }
}

/** G on the support, plus tⱼ/‖xⱼ‖·(I − uuᵀ) for each group, where u = xⱼ/‖xⱼ‖. */
function fillHessian(state: State, support: I32, count: i32, hessian: F64): void {
  const size = state.size;
  for (let i = 0; i < count; i++) {
    const source = state.row(support[i]);
    const row = hessian.from(i * count);
    for (let k = 0; k <= i; k++) row[k] = source[support[k]];
    if (size > 1) {
      const within = i % size;
      const x = state.x.from(support[i - within]);
      const norm = groupNorm(x, size);
      const curvature = state.thresholds[support[i] / size] / norm;
      for (let k = 0; k <= within; k++) {
        row[i - within + k] += curvature * (f64(k == within) - (x[k] / norm) * (x[within] / norm));
      }
    }
    row[i] *= 1 + RIDGE * count;
  }
}

/** The negative gradient, cⱼ − tⱼ·xⱼ/‖xⱼ‖. */
function fillDescent(state: State, support: I32, count: i32, out: F64): void {
  const size = state.size;
  for (let at = 0; at < count; at += size) {
    const first = support[at];
    const norm = groupNorm(state.x.from(first), size);
    const threshold = state.thresholds[first / size];
    for (let i = 0; i < size; i++) {
      const pull = norm > 0 ? threshold * (state.x[first + i] / norm) : 0.0;
      out[at + i] = state.correlations[first + i] - pull;
    }
  }
}

/** The t at which x + t·d stops pointing along x. */
function zeroCrossing(x: F64, d: F64, size: i32): f64 {
  let energy = 0.0;
  let slope = 0.0;
  for (let i = 0; i < size; i++) {
    energy += x[i] * x[i];
    slope += x[i] * d[i];
  }
  return slope < 0 ? -energy / slope : Infinity;
}

function tryStep(
  state: State,
  support: I32,
  count: i32,
  direction: F64,
  reach: f64,
  zeroed: i32,
): bool {
  state.move.clear(state.length);
  for (let at = 0; at < count; at++) state.move[support[at]] = reach * direction[at];
  if (zeroed >= 0) {
    for (let at = zeroed; at < zeroed + state.size; at++) {
      state.move[support[at]] = -state.x[support[at]];
    }
  }
  return state.tryMove();
}
