import { InputError } from '../kernels/errors.js';
import { requireFiniteMatrix } from '../kernels/matrix/checks.js';
import type { AnyMatrix } from '../kernels/matrix/complex-matrix.js';
import { toOperator, type OperatorLike } from '../kernels/operators/dense.js';
import type { LinearOperator } from '../kernels/operators/operator.js';
import { indicesWhere } from '../kernels/vector.js';

export interface DictionaryInfo {
  /** Of each atom, in hertz; negative for the second half of an IDFT dictionary. */
  readonly frequencies?: Float64Array | undefined;
  readonly sampleRate?: number | undefined;
  readonly startTime?: number | undefined;
  /**
   * For each atom, the atom that is its complex conjugate, or itself if there is none.
   * @internal
   */
  readonly conjugates?: Int32Array | undefined;
}

/** Atoms that signals are sums of: signal = D·coefficients, with one atom a column of D. */
export class Dictionary {
  readonly operator: LinearOperator;
  readonly frequencies: Float64Array | undefined;
  readonly sampleRate: number | undefined;
  readonly startTime: number;
  /** @internal */
  readonly conjugates: Int32Array | undefined;

  constructor(atoms: OperatorLike, info: DictionaryInfo = {}) {
    this.operator = toOperator(atoms);
    if (this.operator.matrix) requireFiniteMatrix('the dictionary', this.operator.matrix);
    if (this.samples === 0 || this.atoms === 0) throw new InputError('the dictionary is empty');
    if (info.frequencies && info.frequencies.length !== this.atoms) {
      throw new InputError(
        `there are ${info.frequencies.length} frequencies for ${this.atoms} atoms`,
      );
    }
    this.frequencies = info.frequencies;
    this.sampleRate = info.sampleRate;
    this.startTime = info.startTime ?? 0;
    this.conjugates = info.conjugates;
  }

  /** The length of an atom. */
  get samples(): number {
    return this.operator.rows;
  }

  /** The number of atoms. */
  get atoms(): number {
    return this.operator.columns;
  }

  /** D, samples × atoms. */
  toMatrix(): AnyMatrix {
    return this.operator.toMatrix();
  }

  /** The atoms with low ≤ |frequency| ≤ high, those of negative frequency first. */
  atomsInBand(low: number, high: number): number[] {
    const { frequencies } = this;
    if (!frequencies) throw new InputError("this dictionary's atoms have no frequencies");
    const isInside = (f: number): boolean => f >= low * (1 - 1e-9) && f <= high * (1 + 1e-9);
    return [
      ...indicesWhere(this.atoms, (k) => frequencies[k] < 0 && isInside(-frequencies[k])),
      ...indicesWhere(this.atoms, (k) => frequencies[k] >= 0 && isInside(frequencies[k])),
    ];
  }
}
