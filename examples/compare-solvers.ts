// All solvers on one problem: 20 non-zeros among 256, from 100 measurements with noise at 40 dB.
import {
  coefficientAnalyzer,
  Graph,
  identityDictionary,
  linearSystem,
  matrixSampler,
  observationNoiseAdder,
  solverIds,
  sparseSolver,
  sparseVectors,
  synthesizer,
} from 'sparseflow';
import { plotBars, writeFigure } from 'sparseflow/plot';

const graph = new Graph({ seed: 1, verbose: false });
const { coefficients } = graph.add(
  'truth',
  sparseVectors({ length: 256, nonZeros: 20, count: 10 }),
);
const { dictionary } = graph.add('identity', identityDictionary({ samples: 256 }));
const { signals } = graph.add('signals', synthesizer(), { coefficients, dictionary });
const { observations } = graph.add('measure', matrixSampler({ measurements: 100 }), { signals });
const noisy = graph.add('noise', observationNoiseAdder({ snrDb: 40 }), { observations });
const solver = graph.add('solver', sparseSolver(), graph.add('system', linearSystem(), noisy));
const score = graph.add('score', coefficientAnalyzer(), {
  reference: coefficients,
  estimate: solver.coefficients,
});

let milliseconds = 0;
graph.events$.subscribe((event) => {
  if (event.type === 'finish' && event.node.id === 'solver') milliseconds = 1000 * event.seconds;
});

const GREEDY = ['omp', 'sp', 'cosamp', 'iht'];
export const rows: { solver: string; error: number; ms: number; stopped: string }[] = [];
for (const id of solverIds()) {
  // Only the solver and the score run again. The greedy solvers are told the sparsity.
  graph.configure(solver, (options) => {
    options.solver = id;
    options.sparsity = GREEDY.includes(id) ? 20 : undefined;
    options.lambda = 0.005;
    options.tolerance = 1e-5;
  });
  const result = await graph.run();
  const error = Number(result.get(score.meanError).toPrecision(2));
  rows.push({
    solver: id,
    error,
    ms: Math.round(milliseconds),
    stopped: result.get(solver.reason),
  });
}
console.table(rows);

await writeFigure('output/compare-solvers.png', [
  plotBars(
    rows.map((row) => ({ name: row.solver, value: row.error })),
    { title: 'Accuracy', label: 'Relative error of x' },
  ),
  plotBars(
    rows.map((row) => ({ name: row.solver, value: row.ms / 1000 })),
    { title: 'Ten solves', label: 'Time', unit: 's' },
  ),
]);
