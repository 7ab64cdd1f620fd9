import { AbstractMatrix } from 'ml-matrix';
import { InputError, requireCount } from '../errors.js';
import { requireWithinLimit } from '../limits.js';

/** A real matrix as users may give it. A flat list is one row. */
export type MatrixLike = AbstractMatrix | ArrayLike<ArrayLike<number>> | ArrayLike<number>;

/** A real matrix in one flat row-major `Float64Array`. All of ml-matrix's methods work on it. */
export class DenseMatrix extends AbstractMatrix {
  override readonly rows: number;
  override readonly columns: number;
  /** Entry (i, j) is `data[i * columns + j]`. */
  readonly data: Float64Array;

  /** A matrix of zeros, or a view of `data`. */
  constructor(rows: number, columns: number, data?: Float64Array) {
    super();
    this.rows = rows;
    this.columns = columns;
    this.data = storageFor(rows, columns, 1, data);
  }

  /** Takes a buffer without a copy. */
  static wrap(rows: number, columns: number, data: Float64Array): DenseMatrix {
    return new DenseMatrix(rows, columns, data);
  }

  /** Returns a `DenseMatrix` as it is, and copies anything else. `name` is used in errors. */
  static from(source: MatrixLike, name = 'the matrix'): DenseMatrix {
    if (source instanceof DenseMatrix) return source;
    if (AbstractMatrix.isMatrix(source)) {
      return AbstractMatrix.copy(source, new DenseMatrix(source.rows, source.columns));
    }
    if (!isList(source)) {
      throw new InputError(`${name} must be a real matrix, a list of rows or a list of numbers`);
    }
    const rows: ArrayLike<unknown> = isList(source[0]) ? source : [source];
    const matrix = new DenseMatrix(rows.length, (rows[0] as ArrayLike<unknown>).length);
    for (let i = 0; i < matrix.rows; i++) {
      const row = rows[i];
      if (!isList(row) || row.length !== matrix.columns) {
        const found = isList(row) ? `has ${row.length} entries` : 'is not a list';
        throw new InputError(`row ${i} of ${name} ${found}, but row 0 has ${matrix.columns}`);
      }
      copyNumbers(row, matrix.row(i), rows.length > 1 ? `row ${i} of ${name}` : name);
    }
    return matrix;
  }

  get(row: number, column: number): number {
    return this.data[row * this.columns + column];
  }

  set(row: number, column: number, value: number): this {
    this.data[row * this.columns + column] = value;
    return this;
  }

  /** A view of one row: writing to it writes to the matrix. */
  row(index: number): Float64Array {
    requireRow(index, this.rows);
    return this.data.subarray(index * this.columns, (index + 1) * this.columns);
  }

  override clone(): this {
    return new DenseMatrix(this.rows, this.columns, this.data.slice()) as this;
  }
}

/** Checks a shape and returns its storage, with `parts` numbers an entry. */
export function storageFor(
  rows: number,
  columns: number,
  parts: 1 | 2,
  data: Float64Array | undefined,
): Float64Array {
  requireCount('the number of rows', rows, 0);
  requireCount('the number of columns', columns, 0);
  requireWithinLimit('a matrix', rows, columns * parts);
  const length = rows * columns * parts;
  if (data === undefined) return new Float64Array(length);
  if (!(data instanceof Float64Array) || data.length !== length) {
    const found = data instanceof Float64Array ? `one of ${data.length}` : 'something else';
    throw new InputError(
      `a ${rows} × ${columns} matrix needs a Float64Array of ${length} numbers, but got ${found}`,
    );
  }
  return data;
}

export function requireRow(index: number, rows: number): void {
  if (!Number.isInteger(index) || index < 0 || index >= rows) {
    throw new InputError(`there is no row ${index}; the rows are 0 to ${rows - 1}`);
  }
}

export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && !(value instanceof DataView));
}

/** A typed array would turn null into 0 and text into NaN, so each entry is checked. */
function copyNumbers(source: ArrayLike<unknown>, target: Float64Array, name: string): void {
  for (let j = 0; j < target.length; j++) {
    const value = source[j];
    if (typeof value !== 'number') {
      const found = value === null ? 'null' : `a value of type ${typeof value}`;
      throw new InputError(`${name} holds ${found} at index ${j}; only numbers are allowed`);
    }
    target[j] = value;
  }
}
