// How the error of four solvers falls as the noise does. All of them see the same problems, and the
// trials run on every core.
import {
  coefficientAnalyzer,
  Graph,
  identityDictionary,
  matrixSampler,
  observationNoiseAdder,
  reconstructor,
  sparseVectors,
  synthesizer,
} from 'sparseflow';
import { sweep } from 'sparseflow/host';
import { plotSweep, writeFigure } from 'sparseflow/plot';

const [length, nonZeros] = [128, 6];

const graph = new Graph({ seed: 1 });
const { coefficients } = graph.add('x', sparseVectors({ length, nonZeros }));
const { dictionary } = graph.add('identity', identityDictionary({ samples: length }));
const { signals } = graph.add('signal', synthesizer(), { coefficients, dictionary });
const clean = graph.add('sampler', matrixSampler({ measurements: 48 }), { signals });
const { observations } = graph.add('noise', observationNoiseAdder({ snrDb: 20 }), {
  observations: clean.observations,
});
const found = graph.add('solver', reconstructor({ solver: 'omp' }), { observations, dictionary });
const score = graph.add('score', coefficientAnalyzer(), {
  reference: coefficients,
  estimate: found.coefficients,
});

const result = await sweep({
  graph,
  grid: {
    solver: {
      cases: {
        'basis pursuit': { 'solver.solver': 'bp' },
        'smoothed L0': { 'solver.solver': 'sl0' },
        'lasso at lambda 0.02': { 'solver.solver': 'l1', 'solver.lambda': 0.02 },
        'OMP with the true order': { 'solver.solver': 'omp', 'solver.sparsity': nonZeros },
      },
    },
    SNR: { set: 'noise.snrDb', from: 0, to: 40, step: 10 },
  },
  trials: 30,
  collect: { 'relative error': score.meanError },
  plot: { log: ['relative error'], title: '6 non-zeros of 128 from 48 measurements' },
});

for (const { point, mean } of result.rows.filter(({ point }) => point.SNR === 40)) {
  console.log(`${point.solver}: ${mean.toPrecision(2)} at 40 dB`);
}
await writeFigure('output/error-against-snr.png', plotSweep(result));
