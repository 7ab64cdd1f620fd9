import { defineNode } from '../../graph/node.js';
import { optional } from '../../graph/port.js';
import { repeatAlongDiagonal } from '../../kernels/compression/blocks.js';
import { dctAtoms, thetaOf } from '../../kernels/compression/sparse-decoder.js';
import { pseudoInverse } from '../../kernels/linalg/pseudo-inverse.js';
import { BlockModel } from '../../values/block-model.js';
import { port } from '../ports.js';
import {
  checkSolver,
  optionsFor,
  requireSolver,
  solverId,
  solverOptions,
} from '../recovery/solver-parts.js';
import { kronOf, kronOption, phiInput, realAtoms } from './model-parts.js';

/** CompSensePack's decoder, with any solver: finds a sparse s with (I ⊗ Φ)·D·s = y, and gives D·s. */
export const sparseModel = defineNode({
  type: 'sparseModel',
  stage: 'dictionary',
  description: 'Rebuilds blocks as sparse sums of a dictionary’s atoms.',
  options: {
    solver: solverId.default('sl0'),
    kron: kronOption('1, or as many as the atoms span'),
    ...solverOptions,
  },
  inputs: { phi: phiInput, dictionary: optional(port.dictionary('the DCT if it is left out')) },
  outputs: {
    model: port.blockModel(),
    dictionary: port.dictionary('D'),
    kronPhi: port.matrix('I ⊗ Φ'),
    theta: port.matrix('Θ = (I ⊗ Φ)·D'),
    thetaInverse: port.matrix('the pseudo-inverse of Θ'),
  },
  check: checkSolver,
  plan({ phi, dictionary }, { kron }) {
    if (phi.columns !== undefined) kronOf(phi.columns, dictionary, kron, 1);
    return { model: { ...phi, count: 1 } };
  },
  run({ phi, dictionary }, given, { warn }) {
    const solver = requireSolver(given.solver);
    const atoms = dictionary ? realAtoms(dictionary) : dctAtoms((given.kron ?? 1) * phi.columns);
    const options = optionsFor(solver, given, warn);
    const model = new BlockModel(
      phi,
      { kind: 'sparse', solver: solver.id, options, dictionary: atoms },
      { sampleRate: dictionary?.sampleRate },
    );
    const theta = thetaOf(phi, atoms);
    const kronPhi = repeatAlongDiagonal(phi, atoms.rows / phi.columns);
    return { model, dictionary: atoms, kronPhi, theta, thetaInverse: pseudoInverse(theta) };
  },
});
