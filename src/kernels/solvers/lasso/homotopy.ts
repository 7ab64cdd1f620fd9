import type { Steps } from '../../steps.js';
import { maxAbs } from '../../vector.js';
import type { Block, Workspace } from '../../wasm/workspace.js';
import { GramRows } from '../greedy/gram-rows.js';
import type { Products } from '../products.js';

/** A column whose squared distance from the active ones is below this share of its energy cannot join. */
const DEPENDENT = 1e-13;
/** Below this share of its first value, lambda is rounding and the path has ended. */
const PATH_END = 1e-12;

export interface PathLimits {
  readonly lambda: number;
  readonly sparsity: number;
  readonly maxSteps: number;
}

export interface PathPoint {
  readonly x: Float64Array;
  readonly lambda: number;
  readonly steps: number;
  readonly reason: 'converged' | 'sparsity' | 'max-iterations';
}

/**
 * Least angle regression with the lasso rule (Efron and others, 2004). The solution is piecewise
 * linear in lambda; each step goes to the next place where a column joins or a coefficient hits zero.
 */
export class Homotopy {
  readonly #workspace: Workspace;
  readonly #products: Products;
  readonly #gram: GramRows;
  /** How fast each correlation falls as lambda does. */
  readonly #slopes: Block;
  readonly #direction: Block;
  /** The Cholesky factor of the active columns' Gram matrix, with rows `#stride` apart. */
  #lower: Block;
  #stride = 16;
  #active: number[] = [];
  #signs: number[] = [];

  constructor(workspace: Workspace, products: Products, batch: number) {
    const { rows, columns } = products.operator;
    this.#workspace = workspace;
    this.#products = products;
    this.#gram = new GramRows(workspace, products);
    if (batch > 1) this.#gram.prepareFor((batch * rows) / 4);
    this.#slopes = workspace.allocate(columns);
    this.#direction = workspace.allocate(2 * Math.min(rows, columns) + 2);
    this.#lower = workspace.allocate(this.#stride ** 2);
  }

  *follow(y: Float64Array, limits: PathLimits): Steps<PathPoint> {
    const { rows, columns } = this.#products.operator;
    const correlations = this.#products.adjoint(y);
    const x = new Float64Array(columns);
    const isBarred = new Uint8Array(columns);
    const first = maxAbs(correlations);
    let lambda = first;
    let dropped = -1;
    this.#gram.forget();
    [this.#active, this.#signs] = [[], []];

    for (let steps = 0; ; steps++) {
      if (lambda <= Math.max(limits.lambda, PATH_END * first))
        return { x, lambda: limits.lambda, steps, reason: 'converged' };
      if (steps >= limits.maxSteps) return { x, lambda, steps, reason: 'max-iterations' };
      const direction = this.#findDirection();
      const slopes = this.#slopes.values;
      let fall = lambda - limits.lambda;
      let [joining, leaving] = [-1, -1];
      for (let j = 0; j < columns && this.#active.length < rows; j++) {
        if (isBarred[j]) continue;
        // Correlation j reaches +lambda or −lambda; one that just left may only reach the other.
        const [c, slope] = [correlations[j], slopes[j]];
        const up = slope < 1 && !(j === dropped && c > 0) ? (lambda - c) / (1 - slope) : Infinity;
        const down =
          slope > -1 && !(j === dropped && c < 0) ? (lambda + c) / (1 + slope) : Infinity;
        const reach = Math.max(0, Math.min(up, down));
        if (reach < fall) [fall, joining] = [reach, j];
      }
      this.#active.forEach((j, i) => {
        const reach = Math.max(0, -x[j] / direction[i]);
        if (direction[i] * this.#signs[i] < 0 && reach < fall)
          [fall, joining, leaving] = [reach, -1, i];
      });

      this.#active.forEach((j, i) => (x[j] += fall * direction[i]));
      for (let j = 0; j < columns; j++) correlations[j] -= fall * slopes[j];
      lambda = joining < 0 && leaving < 0 ? limits.lambda : lambda - fall;
      dropped = leaving < 0 ? -1 : this.#active[leaving];
      if (leaving >= 0) {
        x[dropped] = 0;
        this.#leave(leaving);
        // Columns that depended on the one that left may join again.
        isBarred.fill(0);
        for (const j of this.#active) isBarred[j] = 1;
      } else if (joining >= 0 && lambda > PATH_END * first) {
        if (this.#active.length >= limits.sparsity) return { x, lambda, steps, reason: 'sparsity' };
        isBarred[joining] = 1;
        this.#join(joining, Math.sign(correlations[joining]));
      }
      yield Math.min(1, this.#active.length / Math.min(rows, limits.sparsity));
    }
  }

  /** Solves G·d = signs on the active columns, and sets the slopes to AᵀA·d. */
  #findDirection(): Float64Array {
    const { kernels } = this.#workspace;
    const size = this.#active.length;
    this.#direction.values.set(this.#signs);
    kernels.solveCholesky(this.#lower.pointer, size, this.#stride, this.#direction.pointer);
    const direction = this.#direction.values.slice(0, size);
    this.#slopes.values.fill(0);
    this.#active.forEach((j, i) =>
      kernels.addScaled(this.#slopes.pointer, direction[i], this.#gram.row(j), this.#slopes.length),
    );
    return direction;
  }

  #join(column: number, sign: number): void {
    const { kernels } = this.#workspace;
    const size = this.#active.length;
    if (size === this.#stride) this.#grow();
    const energy = this.#gram.entry(column, column);
    const [lower, stride] = [this.#lower, this.#stride];
    const row = lower.at(size * stride);
    const values = lower.values;
    this.#active.forEach((j, i) => {
      const known = kernels.dot(lower.at(i * stride), row, i);
      values[size * stride + i] = (this.#gram.entry(column, j) - known) / values[i * stride + i];
    });
    const pivot = energy - kernels.dot(row, row, size);
    if (!(pivot > DEPENDENT * energy)) return;
    values[size * stride + size] = Math.sqrt(pivot);
    this.#active.push(column);
    this.#signs.push(sign);
  }

  #leave(position: number): void {
    const scratch = this.#direction.pointer;
    this.#workspace.kernels.deleteFromCholesky(
      this.#lower.pointer,
      this.#active.length,
      this.#stride,
      position,
      scratch,
    );
    this.#active.splice(position, 1);
    this.#signs.splice(position, 1);
  }

  #grow(): void {
    const [old, stride] = [this.#lower, this.#stride];
    this.#stride *= 2;
    this.#lower = this.#workspace.allocate(this.#stride ** 2);
    for (let i = 0; i < stride; i++) {
      this.#lower.values.set(old.values.subarray(i * stride, i * stride + i + 1), i * this.#stride);
    }
    this.#workspace.free(old);
  }
}
