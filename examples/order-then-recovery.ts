// OMP needs to be told how many non-zeros to find. With a designed matrix, the measurements
// themselves tell: they fold into a matrix whose rank is that number.
import { designOrderEstimator, Scenario } from 'sparseflow';
import { plotSweep, writeFigure } from 'sparseflow/plot';

const estimator = designOrderEstimator({ length: 128, measurements: 64, complex: true });
const scenario = new Scenario({ estimator, solver: 'omp', seed: 1 });

const b = scenario.compress(scenario.sparseVector({ nonZeros: 4 }));
export const order = scenario.estimateOrder(b);
console.log(`The measurements show ${order} non-zeros; up to ${estimator.maxOrder} can be found.`);

export const result = await scenario.sweepOrderRecovery({
  levels: [0, 4, 8, 12, 16, 20, 24, 28],
  trials: 100,
  nonZeros: 4,
  generate: (nonZeros, random) => scenario.sparseVector({ nonZeros, values: [-1, 1] }, random),
});
console.log(`Exact supports from 0 to 28 dB: ${result.means.sameSupport.join(', ')}`);

await writeFigure('output/order-then-recovery.png', plotSweep(result));
