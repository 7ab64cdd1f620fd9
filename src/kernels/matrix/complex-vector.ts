import { InputError } from '../errors.js';
import { ComplexMatrix, getPart, moduli, type ComplexParts } from './complex-matrix.js';

/** A complex vector as users may give it: a `ComplexVector` or `{ re, im }`. */
export type ComplexVectorLike = ComplexParts<ArrayLike<number>>;

/** A complex vector, with each real part followed by its imaginary part as in NumPy. */
export class ComplexVector {
  readonly data: Float64Array;

  /** A view of interleaved numbers. */
  constructor(data: Float64Array) {
    if (!(data instanceof Float64Array) || data.length % 2 !== 0) {
      throw new InputError('a ComplexVector needs a Float64Array of (real, imaginary) pairs');
    }
    this.data = data;
  }

  static from(source: ComplexVectorLike | ArrayLike<number>): ComplexVector {
    return new ComplexVector(ComplexMatrix.from(source, 'the vector').data);
  }

  get length(): number {
    return this.data.length / 2;
  }

  /** A copy of the real parts. */
  get re(): Float64Array {
    return getPart(this.data, 0);
  }

  /** A copy of the imaginary parts. */
  get im(): Float64Array {
    return getPart(this.data, 1);
  }

  /** The modulus of each entry. */
  abs(): Float64Array {
    return moduli(this.data);
  }
}

export type AnyVector = Float64Array | ComplexVector;
export type AnyVectorLike = ArrayLike<number> | ComplexVectorLike;
