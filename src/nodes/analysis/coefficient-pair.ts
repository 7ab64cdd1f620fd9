import type { Layout } from '../../graph/port.js';
import { requireSame } from '../checks.js';
import { port } from '../ports.js';

/** The inputs of the nodes that compare coefficients. */
export const pairInputs = {
  reference: port.coefficients('the truth'),
  estimate: port.coefficients(),
};

export function planPair(inputs: Record<keyof typeof pairInputs, Layout>): void {
  requireSame(['count', 'atoms'], inputs);
}
