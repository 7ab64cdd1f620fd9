import { InputError, requireFinite } from '../errors.js';
import { ComplexMatrix, isComplex, partsOf, toMatrix, type AnyMatrix } from './complex-matrix.js';
import { ComplexVector, type AnyVector, type AnyVectorLike } from './complex-vector.js';

export function requireFiniteMatrix(name: string, matrix: AnyMatrix): void {
  requireFinite(name, matrix.data, (offset) => {
    const entry = Math.floor(offset / partsOf(matrix));
    const [row, column] = [Math.floor(entry / matrix.columns), entry % matrix.columns];
    return matrix.rows === 1 ? `index ${column}` : `row ${row}, column ${column}`;
  });
}

/** The numbers of a vector that must have `length` finite entries; interleaved if `complex`. */
export function readVector(
  name: string,
  source: AnyVectorLike,
  length: number,
  complex: boolean,
): Float64Array {
  if (isComplex(source) && !complex) throw new InputError(`${name} is complex; it must be real`);
  const { rows, columns, data } = complex
    ? ComplexMatrix.from(source, name)
    : toMatrix(source, name);
  if (rows * columns !== length || (rows > 1 && columns > 1)) {
    const found = rows > 1 ? `is ${rows} × ${columns}` : `has ${columns} entries`;
    throw new InputError(`${name} ${found}; it must be a vector of ${length}`);
  }
  requireFinite(name, data, (offset) => `index ${complex ? offset >> 1 : offset}`);
  return data;
}

export function wrapVector(data: Float64Array, complex: boolean): AnyVector {
  return complex ? new ComplexVector(data) : data;
}
