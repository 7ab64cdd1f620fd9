import { readVector, wrapVector } from '../matrix/checks.js';
import {
  createMatrix,
  getPart,
  isComplex,
  setPart,
  type AnyMatrix,
} from '../matrix/complex-matrix.js';
import type {
  AnyVector,
  AnyVectorLike,
  ComplexVector,
  ComplexVectorLike,
} from '../matrix/complex-vector.js';
import { conjugateTranspose, transpose } from '../matrix/transpose.js';
import { withWorkspace, type Workspace } from '../wasm/workspace.js';

/** Fills all of `out` from `input`. Both are interleaved when the operator is complex. */
export type Transform = (input: Float64Array, out: Float64Array) => void;

/** An operator made ready for many products. Its arrays lie outside the kernels' memory. */
export interface Mapping {
  readonly forward: Transform;
  readonly adjoint: Transform;
}

/** @internal */
export interface OperatorParts {
  readonly rows: number;
  readonly columns: number;
  readonly complex: boolean;
  readonly prepare: (workspace: Workspace) => Mapping;
  readonly matrix?: AnyMatrix | undefined;
}

/** A linear map A, known by its products A·x and Aᴴ·y. */
export class LinearOperator {
  readonly rows: number;
  readonly columns: number;
  /** Whether its entries are complex. A real operator takes complex vectors too. */
  readonly complex: boolean;
  /**
   * The entries, if they are stored.
   * @internal
   */
  readonly matrix: AnyMatrix | undefined;
  /**
   * Moves what the products need into the kernels' memory, once.
   * @internal
   */
  readonly prepare: (workspace: Workspace) => Mapping;

  /** @internal */
  constructor({ rows, columns, complex, prepare, matrix }: OperatorParts) {
    this.rows = rows;
    this.columns = columns;
    this.complex = complex;
    this.prepare = prepare;
    this.matrix = matrix;
  }

  /** A·x. The result is complex if A or x is. */
  apply(x: ComplexVectorLike): ComplexVector;
  apply(x: AnyVectorLike): AnyVector;
  apply(x: AnyVectorLike): AnyVector {
    return this.#once('forward', 'x', x, this.columns, this.rows);
  }

  /** Aᴴ·y, with the conjugate transpose of A. */
  adjoint(y: ComplexVectorLike): ComplexVector;
  adjoint(y: AnyVectorLike): AnyVector;
  adjoint(y: AnyVectorLike): AnyVector {
    return this.#once('adjoint', 'y', y, this.rows, this.columns);
  }

  /** The entries, in a new matrix. */
  toMatrix(): AnyMatrix {
    if (this.matrix) return this.matrix.clone();
    const { rows, columns, complex } = this;
    const parts = complex ? 2 : 1;
    const byRows = rows < columns;
    const images = createMatrix(Math.min(rows, columns), Math.max(rows, columns), complex);
    withWorkspace((workspace) => {
      const transform = this.prepare(workspace)[byRows ? 'adjoint' : 'forward'];
      const unit = new Float64Array(images.rows * parts);
      for (let i = 0; i < images.rows; i++) {
        unit[i * parts] = 1;
        transform(unit, images.row(i));
        unit[i * parts] = 0;
      }
    });
    return byRows ? transpose(conjugateTranspose(images)) : transpose(images);
  }

  #once(
    direction: keyof Mapping,
    name: string,
    input: AnyVectorLike,
    from: number,
    to: number,
  ): AnyVector {
    const complex = this.complex || isComplex(input);
    const values = readVector(name, input, from, complex);
    const out = new Float64Array(complex ? 2 * to : to);
    withWorkspace((workspace) => prepareAs(this, complex, workspace)[direction](values, out));
    return wrapVector(out, complex);
  }
}

/** Prepares an operator. With `complex`, a real one acts on both parts of interleaved vectors. */
export function prepareAs(
  operator: LinearOperator,
  complex: boolean,
  workspace: Workspace,
): Mapping {
  const mapping = operator.prepare(workspace);
  if (operator.complex || !complex) return mapping;
  const [x, y] = [new Float64Array(operator.columns), new Float64Array(operator.rows)];
  const onParts =
    (transform: Transform, from: Float64Array, to: Float64Array): Transform =>
    (input, out) => {
      for (const part of [0, 1] as const) {
        transform(getPart(input, part, from), to);
        setPart(out, part, to);
      }
    };
  return { forward: onParts(mapping.forward, x, y), adjoint: onParts(mapping.adjoint, y, x) };
}
