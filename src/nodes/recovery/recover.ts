import type { Layout } from '../../graph/port.js';
import { InputError } from '../../kernels/errors.js';
import type { DenseMatrix } from '../../kernels/matrix/dense-matrix.js';
import { stackRows } from '../../kernels/matrix/pick.js';
import { applyToRows } from '../../kernels/operators/apply-to-rows.js';
import { product } from '../../kernels/operators/compose.js';
import type { LinearOperator } from '../../kernels/operators/operator.js';
import { realSynthesis } from '../../kernels/operators/real-synthesis.js';
import type { Model } from '../../kernels/solvers/problem.js';
import type { Solution } from '../../kernels/solvers/solution.js';
import { mapSteps, type Steps } from '../../kernels/steps.js';
import { Coefficients } from '../../values/coefficients.js';
import type { Dictionary } from '../../values/dictionary.js';
import type { Observations } from '../../values/observations.js';
import { nameSignal } from '../../values/signal-checks.js';
import { Signals } from '../../values/signals.js';
import { requireSame } from '../checks.js';
import { port } from '../ports.js';

export const recoveryInputs = { observations: port.observations(), dictionary: port.dictionary() };

export function planRecovery({
  observations,
  dictionary,
}: Record<keyof typeof recoveryInputs, Layout>): Record<'signals' | 'coefficients', Layout> {
  requireSame(['samples', 'sampleRate'], { observations, dictionary });
  return {
    signals: observations,
    coefficients: { count: observations.count, atoms: dictionary.atoms },
  };
}

/** Solves Re(Φ·D·c) = y for each signal. Signals with one Φ go to the solver together. */
export function* recover(
  { observations, dictionary }: { observations: Observations; dictionary: Dictionary },
  solve: (model: Model, observed: readonly Float64Array[]) => Steps<Solution[]>,
): Steps<{ signals: Signals; coefficients: Coefficients; solutions: Solution[] }> {
  const synthesis = realSynthesis(dictionary.operator, dictionary.conjugates);
  const batches = new Map<LinearOperator, number[]>();
  observations.values.forEach(({ length }, row) => {
    if (length === 0)
      throw new InputError(`${nameSignal(observations.info, row)} has no observations`);
    const phi = observations.phi(row);
    if (!batches.get(phi)?.push(row)) batches.set(phi, [row]);
  });

  const solutions = new Array<Solution>(observations.count);
  yield* mapSteps([...batches], function* ([phi, rows]) {
    const model = { operator: product(phi, synthesis.operator), groupSize: synthesis.groupSize };
    const found = yield* solve(
      model,
      rows.map((row) => observations.values[row]),
    );
    rows.forEach((row, i) => (solutions[row] = found[i]));
  });

  const unknowns = solutions.map(({ x }) => x);
  const samples = applyToRows(synthesis.operator, stackRows(unknowns)) as DenseMatrix;
  const values = stackRows(
    unknowns.map((x) => synthesis.toCoefficients(x)),
    dictionary.operator.complex,
  );
  return {
    signals: new Signals(samples, observations.info),
    coefficients: new Coefficients(values, dictionary.frequencies),
    solutions,
  };
}
