import { InputError, requireCount } from '../errors.js';
import { requireWithinLimit } from '../limits.js';
import { LinearOperator, type Transform } from './operator.js';

export interface OperatorDefinition {
  readonly rows: number;
  readonly columns: number;
  /** If true, both functions work on interleaved (real, imaginary) pairs. */
  readonly complex?: boolean;
  /** Writes A·x into `out`, which arrives as zeros. */
  readonly apply: (x: Float64Array, out: Float64Array) => void;
  /** Writes Aᴴ·y into `out`, which arrives as zeros. */
  readonly adjoint: (y: Float64Array, out: Float64Array) => void;
}

/** A matrix-free operator of your own. Check it with `adjointTest`. */
export function defineOperator(definition: OperatorDefinition): LinearOperator {
  const { rows, columns, complex = false } = definition;
  requireCount('rows', rows);
  requireCount('columns', columns);
  requireWithinLimit('a vector', 1, Math.max(rows, columns));
  const guarded = (name: 'apply' | 'adjoint'): Transform => {
    const transform: (input: Float64Array, out: Float64Array) => unknown = definition[name];
    if (typeof transform !== 'function') throw new InputError(`${name} must be a function`);
    return (input, out) => {
      const returned = transform(input, out.fill(0));
      // A function that returns its result would otherwise act as the zero operator.
      if (typeof returned === 'object' && returned !== out && out.every((value) => value === 0)) {
        throw new InputError(`${name} must write into its second argument, not return its result`);
      }
    };
  };
  const mapping = { forward: guarded('apply'), adjoint: guarded('adjoint') };
  return new LinearOperator({ rows, columns, complex, prepare: () => mapping });
}
