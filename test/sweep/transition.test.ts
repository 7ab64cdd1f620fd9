import { expect, it } from 'vitest';
import { donohoTanner, sweep, transitionProblem } from 'sparseflow';
import { loadExperiment } from '../../src/host/sweep/load.js';
import { referenceCases } from '../support/reference.js';
import { describeShared } from '../support/requirements.js';
import { QUIET } from '../support/stages.js';
import { projectPath } from './support.js';

/** The example's graph, which has 200 unknowns, on another grid. */
async function successRates(grid, trials: number) {
  const { experiment } = await loadExperiment(projectPath('examples/donoho-tanner.json'));
  const { rows, failed } = await sweep(
    { ...experiment, grid, trials, plot: {}, collect: ['score.successRate'] },
    QUIET,
  );
  expect(failed).toBe(0);
  return rows.map(({ mean }) => mean);
}

it('has the ends and the published midpoint of the curve', () => {
  expect(donohoTanner(1)).toBeCloseTo(1, 12);
  expect(donohoTanner(0.5)).toBeCloseTo(0.3857, 4);
  // For few measurements, ρ approaches 1/(2·ln(1/δ)).
  expect(2 * Math.log(1e300) * donohoTanner(1e-300)).toBeCloseTo(1, 1);
  for (const delta of [0, 1.1, NaN]) expect(() => donohoTanner(delta)).toThrow('delta is');
});

it('draws a problem of the sizes that delta and rho give', () => {
  const { matrix, coefficients } = transitionProblem({ length: 200, delta: 0.35, rho: 0.1 }).run(
    {},
    QUIET,
  );
  expect([matrix.rows, matrix.columns]).toEqual([70, 200]);
  expect(coefficients.values.data.filter(Boolean)).toHaveLength(7);
});

it.each([0.3, 0.4, 0.5, 0.6, 0.7])(
  'succeeds half the time within 0.04 of the theory at delta %f',
  async (delta) => {
    const rho = [-0.04, 0.04].map((offset) => donohoTanner(delta) + offset);
    const [below, above] = await successRates({ 'problem.delta': [delta], 'problem.rho': rho }, 50);
    expect(below).toBeGreaterThan(0.5);
    expect(above).toBeLessThan(0.5);
  },
);

describeShared('the reference transition', () => {
  it('has the curve, signed and non-negative', () => {
    for (const { delta, rhoSigned, rhoNonNegative } of referenceCases().donohoTanner) {
      expect(donohoTanner(delta)).toBeCloseTo(rhoSigned, 9);
      expect(donohoTanner(delta, { nonNegative: true })).toBeCloseTo(rhoNonNegative, 9);
    }
  });

  it('has the success rates, within three standard errors of their difference', async () => {
    const [cases, ours] = [referenceCases().basisPursuitTransition, 100];
    const rates = await successRates({ 'problem.rho': cases.map(({ k, m }) => k / m) }, ours);
    cases.forEach(({ trials, successRate }, i) => {
      const pooled = (trials * successRate + ours * rates[i]) / (trials + ours);
      const error = Math.sqrt(pooled * (1 - pooled) * (1 / trials + 1 / ours));
      expect(Math.abs(rates[i] - successRate)).toBeLessThanOrEqual(3 * error);
    });
  });
});
