import { z } from 'zod';
import { defineNode } from '../../graph/node.js';
import { option } from '../../graph/option.js';
import { ComplexMatrix } from '../../kernels/matrix/complex-matrix.js';
import { Coefficients } from '../../values/coefficients.js';
import { refuse, requireAtoms } from '../checks.js';
import { port } from '../ports.js';

/** Coefficients written by hand: the listed atoms get the listed values, and the rest zero. */
export const coefficientSource = defineNode({
  type: 'coefficientSource',
  stage: 'source',
  description: 'Coefficients for a dictionary, with chosen values on chosen atoms.',
  options: {
    atoms: option.list('atoms that are not zero', z.number().int().min(0)),
    values: option.list('their values, or real parts', z.number()),
    imaginary: option.list('their imaginary parts', z.number()).optional(),
  },
  inputs: { dictionary: port.dictionary() },
  outputs: { coefficients: port.coefficients() },
  check({ atoms, values, imaginary = values }) {
    for (const [name, { length }] of Object.entries({ values, imaginary })) {
      if (length !== atoms.length) {
        refuse(name, `a list of ${length}`, `as long as atoms, which has ${atoms.length}`);
      }
    }
    requireAtoms(atoms);
  },
  plan({ dictionary }, { atoms }) {
    requireAtoms(atoms, dictionary.atoms);
    return { coefficients: { count: 1, atoms: dictionary.atoms } };
  },
  run({ dictionary }, { atoms, values, imaginary }) {
    const row = new ComplexMatrix(1, dictionary.atoms);
    atoms.forEach((atom, i) => row.set(0, atom, values[i], imaginary?.[i] ?? 0));
    return { coefficients: new Coefficients(imaginary ? row : row.re, dictionary.frequencies) };
  },
});
