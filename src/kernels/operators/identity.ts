import { requireCount } from '../errors.js';
import { requireWithinLimit } from '../limits.js';
import { LinearOperator, type Transform } from './operator.js';

/** `gain` times the identity, never stored. */
export function identityOperator(length: number, gain = 1): LinearOperator {
  requireCount('length', length);
  requireWithinLimit('a vector', 1, length);
  const scale: Transform = (input, out) => {
    for (let i = 0; i < length; i++) out[i] = gain * input[i];
  };
  return new LinearOperator({
    rows: length,
    columns: length,
    complex: false,
    prepare: () => ({ forward: scale, adjoint: scale }),
  });
}
