import { InputError } from '../errors.js';
import { multiply } from '../linalg/multiply.js';
import { DenseMatrix } from '../matrix/dense-matrix.js';
import type { Steps } from '../steps.js';
import { maxAbs, mean, norm } from '../vector.js';
import { stepsWithWorkspace } from '../wasm/workspace.js';
import { aboutLevel, groupDecoder, repeatAlongDiagonal, type Decoder } from './blocks.js';
import { thetaOf } from './sparse-decoder.js';

export const MAX_BSBL_ROUNDS = 1000;
/** A spread below this share of the largest measurement is rounding. */
const FLAT = 1e-9;

export interface BsblSettings {
  /** The blocks that are recovered together. */
  readonly kron: number;
  /** The length of the parts that share one variance. It divides the unknowns. */
  readonly part: number;
  readonly rounds: number;
  /** Of neighbours within a part; learned if it is left out. */
  readonly correlation?: number | undefined;
  /** Whether to learn the variance of noise in the measurements. */
  readonly noisy: boolean;
}

/** BSBL-BO on the signal less its level, or on its coefficients in a dictionary. */
export function bsblDecoder(
  phi: DenseMatrix,
  settings: BsblSettings,
  level: number,
  dictionary?: DenseMatrix,
): Decoder {
  const a = dictionary ? thetaOf(phi, dictionary) : repeatAlongDiagonal(phi, settings.kron);
  const decoder = groupDecoder(phi, settings.kron, function* (groups) {
    const found = yield* solveEach(a, groups, settings);
    return dictionary ? multiply(found, dictionary, { adjointB: true }) : found;
  });
  return aboutLevel(decoder, phi, level);
}

function solveEach(
  { rows, columns, data }: DenseMatrix,
  observed: readonly Float64Array[],
  { part, rounds, correlation = NaN, noisy }: BsblSettings,
): Steps<DenseMatrix> {
  return stepsWithWorkspace(function* (workspace) {
    const { kernels } = workspace;
    const [a, y, x] = [
      workspace.upload(data),
      workspace.allocate(rows),
      workspace.allocate(columns),
    ];
    const scratch = workspace.allocate(kernels.bsblScratchLength(rows, columns, part));
    const found = new DenseMatrix(observed.length, columns);
    for (const [i, values] of observed.entries()) {
      const size = sizeOf(values);
      if (size === 0) continue;
      y.values.set(values.map((value) => value / size));
      // prettier-ignore
      const isSolved = kernels.solveBsbl(
        a.pointer, rows, columns, part, y.pointer, rounds, correlation, noisy, x.pointer, scratch.pointer,
      );
      if (!isSolved) throw new InputError('BSBL-BO found no answer: the rows of Φ are too alike');
      found.row(i).set(x.values.map((value) => value * size));
      yield (i + 1) / observed.length;
    }
    return found;
  });
}

/** The standard deviation, or the magnitude if all values are alike. */
function sizeOf(values: Float64Array): number {
  const [centre, largest] = [mean(values), maxAbs(values)];
  const spread = norm(values.map((value) => value - centre)) / Math.sqrt(values.length);
  return spread > FLAT * largest ? spread : largest;
}
