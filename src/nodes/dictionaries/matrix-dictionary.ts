import { z } from 'zod';
import { defineNode } from '../../graph/node.js';
import { option } from '../../graph/option.js';
import {
  toMatrix,
  type AnyMatrix,
  type AnyMatrixLike,
} from '../../kernels/matrix/complex-matrix.js';
import { Dictionary } from '../../values/dictionary.js';
import { refuse } from '../checks.js';
import { dataOption } from '../data-option.js';
import { port } from '../ports.js';
import { basisOptions } from './basis.js';

function store(given: AnyMatrixLike): AnyMatrix {
  return new Dictionary(toMatrix(given, 'the dictionary')).operator.matrix as AnyMatrix;
}

/** Brings atoms that you already have into a graph. They are used as they are, not normalised. */
export const matrixDictionary = defineNode({
  type: 'matrixDictionary',
  stage: 'dictionary',
  description: 'Atoms that you supply, as the columns of a real or complex matrix.',
  options: {
    matrix: dataOption<AnyMatrixLike, AnyMatrix>(
      'one atom a column',
      'a matrix, a list of rows, or { re, im }',
      store,
    ),
    frequencies: option.list('of the atoms', z.number(), { unit: 'Hz' }).optional(),
    sampleRate: basisOptions.sampleRate,
  },
  outputs: { dictionary: port.dictionary('samples × atoms') },
  check({ matrix: { columns }, frequencies }) {
    if (frequencies && frequencies.length !== columns) {
      refuse(
        'frequencies',
        `a list of ${frequencies.length}`,
        `one for each of the ${columns} atoms`,
      );
    }
  },
  plan: (_inputs, { matrix, sampleRate }) => ({
    dictionary: { samples: matrix.rows, atoms: matrix.columns, sampleRate },
  }),
  run(_inputs, { matrix, frequencies, sampleRate }) {
    const info = { frequencies: frequencies && new Float64Array(frequencies), sampleRate };
    return { dictionary: new Dictionary(matrix.clone(), info) };
  },
});
