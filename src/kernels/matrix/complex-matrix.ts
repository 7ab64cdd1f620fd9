import { InputError } from '../errors.js';
import { DenseMatrix, requireRow, storageFor, type MatrixLike } from './dense-matrix.js';

/** Complex data given as real and imaginary parts of one shape. */
export interface ComplexParts<Part> {
  readonly re: Part;
  readonly im: Part;
}

/** A complex matrix, row-major, with each real part followed by its imaginary part as in NumPy. */
export class ComplexMatrix {
  readonly rows: number;
  readonly columns: number;
  /** Entry (i, j) starts at `data[2 * (i * columns + j)]`. */
  readonly data: Float64Array;

  /** A matrix of zeros, or a view of `data`. */
  constructor(rows: number, columns: number, data?: Float64Array) {
    this.rows = rows;
    this.columns = columns;
    this.data = storageFor(rows, columns, 2, data);
  }

  /** Takes an interleaved buffer without a copy. */
  static wrap(rows: number, columns: number, data: Float64Array): ComplexMatrix {
    return new ComplexMatrix(rows, columns, data);
  }

  /** Returns a `ComplexMatrix` as it is, and copies `{ re, im }` or a real matrix. */
  static from(source: AnyMatrixLike, name = 'the matrix'): ComplexMatrix {
    if (source instanceof ComplexMatrix) return source;
    const re = DenseMatrix.from(isComplex(source) ? source.re : source, name);
    const im = isComplex(source) ? DenseMatrix.from(source.im, name) : undefined;
    if (im && (im.rows !== re.rows || im.columns !== re.columns)) {
      throw new InputError(
        `the real part of ${name} is ${re.rows} × ${re.columns}, ` +
          `but its imaginary part is ${im.rows} × ${im.columns}`,
      );
    }
    const matrix = new ComplexMatrix(re.rows, re.columns);
    setPart(matrix.data, 0, re.data);
    if (im) setPart(matrix.data, 1, im.data);
    return matrix;
  }

  /** A copy of the real parts. */
  get re(): DenseMatrix {
    return new DenseMatrix(this.rows, this.columns, getPart(this.data, 0));
  }

  /** A copy of the imaginary parts. */
  get im(): DenseMatrix {
    return new DenseMatrix(this.rows, this.columns, getPart(this.data, 1));
  }

  get(row: number, column: number): ComplexParts<number> {
    const at = 2 * (row * this.columns + column);
    return { re: this.data[at], im: this.data[at + 1] };
  }

  set(row: number, column: number, re: number, im: number): this {
    const at = 2 * (row * this.columns + column);
    this.data[at] = re;
    this.data[at + 1] = im;
    return this;
  }

  /** An interleaved view of one row: writing to it writes to the matrix. */
  row(index: number): Float64Array {
    requireRow(index, this.rows);
    return this.data.subarray(2 * index * this.columns, 2 * (index + 1) * this.columns);
  }

  /** The modulus of each entry. */
  abs(): DenseMatrix {
    return new DenseMatrix(this.rows, this.columns, moduli(this.data));
  }

  clone(): ComplexMatrix {
    return new ComplexMatrix(this.rows, this.columns, this.data.slice());
  }

  toJSON(): ComplexParts<number[][]> {
    return { re: this.re.to2DArray(), im: this.im.to2DArray() };
  }
}

export type AnyMatrix = DenseMatrix | ComplexMatrix;
export type AnyMatrixLike = MatrixLike | ComplexParts<MatrixLike>;

export function isComplex(value: unknown): value is ComplexParts<MatrixLike> {
  return typeof value === 'object' && value !== null && 're' in value && 'im' in value;
}

/** Real input as a `DenseMatrix`, complex input as a `ComplexMatrix`. */
export function toMatrix(source: AnyMatrixLike, name?: string): AnyMatrix {
  return isComplex(source) ? ComplexMatrix.from(source, name) : DenseMatrix.from(source, name);
}

export function createMatrix(
  rows: number,
  columns: number,
  complex: boolean,
  data?: Float64Array,
): AnyMatrix {
  return complex ? new ComplexMatrix(rows, columns, data) : new DenseMatrix(rows, columns, data);
}

/** How many float64 numbers make one entry. */
export function partsOf(matrix: AnyMatrix): 1 | 2 {
  return matrix instanceof ComplexMatrix ? 2 : 1;
}

/** Copies the real (0) or imaginary (1) parts out of interleaved storage. */
export function getPart(
  interleaved: Float64Array,
  part: 0 | 1,
  out: Float64Array = new Float64Array(interleaved.length / 2),
): Float64Array {
  for (let i = 0; i < out.length; i++) out[i] = interleaved[2 * i + part];
  return out;
}

export function setPart(interleaved: Float64Array, part: 0 | 1, values: Float64Array): void {
  for (let i = 0; i < values.length; i++) interleaved[2 * i + part] = values[i];
}

export function moduli(interleaved: Float64Array): Float64Array {
  const out = new Float64Array(interleaved.length / 2);
  for (let i = 0; i < out.length; i++) {
    out[i] = Math.hypot(interleaved[2 * i], interleaved[2 * i + 1]);
  }
  return out;
}
