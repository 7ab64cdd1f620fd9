import { z } from 'zod';
import { defineNode } from '../../graph/node.js';
import { option } from '../../graph/option.js';
import { ComplexMatrix } from '../../kernels/matrix/complex-matrix.js';
import { pickColumns } from '../../kernels/matrix/pick.js';
import { applyToRows } from '../../kernels/operators/apply-to-rows.js';
import { selectColumns } from '../../kernels/operators/compose.js';
import { norm } from '../../kernels/vector.js';
import { Signals } from '../../values/signals.js';
import { requireAtoms, requireSame } from '../checks.js';
import { port } from '../ports.js';

/** An imaginary part below this share of the sum is rounding. */
const NEGLIGIBLE = 1e-9;

/** Adds up a dictionary's atoms: signal = Re(Σ cₖ·atomₖ). */
export const synthesizer = defineNode({
  type: 'synthesizer',
  stage: 'recovery',
  description: 'Builds signals from coefficients and a dictionary.',
  options: {
    atoms: option.list('the atoms to add up', z.number().int().min(0), { unset: 'all' }).optional(),
  },
  inputs: { coefficients: port.coefficients(), dictionary: port.dictionary() },
  outputs: {
    signals: port.signals('the real part of the sums'),
    sums: port.anyMatrix('the sums, complex if the atoms or coefficients are'),
  },
  check: ({ atoms = [] }) => requireAtoms(atoms),
  plan({ coefficients, dictionary }, { atoms = [] }) {
    requireSame(['atoms'], { coefficients, dictionary });
    requireAtoms(atoms, dictionary.atoms);
    return { signals: { ...dictionary, count: coefficients.count } };
  },
  run(
    { coefficients: { values }, dictionary: { operator, sampleRate, startTime } },
    { atoms },
    { warn },
  ) {
    const sums = atoms
      ? applyToRows(selectColumns(operator, atoms), pickColumns(values, atoms))
      : applyToRows(operator, values);
    const isComplex = sums instanceof ComplexMatrix;
    if (isComplex && norm(sums.im.data) > NEGLIGIBLE * norm(sums.data)) {
      warn('the sum has an imaginary part, which "signals" leaves out; "sums" holds all of it');
    }
    return { signals: new Signals(isComplex ? sums.re : sums, { sampleRate, startTime }), sums };
  },
});
