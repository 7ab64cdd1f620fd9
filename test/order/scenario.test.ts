import { describe, expect, it } from 'vitest';
import {
  ComplexVector,
  dctDictionary,
  designOrderEstimator,
  sameOrder,
  sameSupport,
  Scenario,
} from 'sparseflow';
import { runExample } from '../support/examples.js';
import {
  expectClose,
  QUIET,
  randomComplexMatrix,
  randomMatrix,
  stream,
} from '../support/numbers.js';

const compression = randomMatrix(stream('C'), 20, 40);
const numbersOf = (x) => x.data ?? x;

describe('Scenario', () => {
  it('is b = C·D·x', () => {
    const scenario = new Scenario({
      dictionary: [
        [1, 0],
        [1, 1],
        [0, 2],
      ],
      compression: [
        [1, 1, 0],
        [0, 0, 3],
      ],
    });
    expectClose(numbersOf(scenario.toSignal([1, 2])), [1, 3, 4]);
    expectClose(numbersOf(scenario.compress([1, 3, 4])), [4, 12]);
    expectClose(scenario.system.toMatrix().data, [2, 1, 0, 6]);
    expectClose(numbersOf(scenario.recover([4, 12])), [1, 2]);
  });

  it.each([
    ['a fast dictionary', { compression, ...dctDictionary({ samples: 40 }).run({}, QUIET) }, false],
    ['basis pursuit', { compression, solver: 'BP' }, false],
    ['complex x', { compression }, true],
    ['complex C', { compression: randomComplexMatrix(stream('C'), 20, 40) }, true],
  ])(
    'gets x back through its pipeline with %s',
    (_name, { compression, dictionary, solver }: any, complex) => {
      const scenario = new Scenario({ compression, dictionary, solver, seed: 1 });
      const x = scenario.sparseVector({ nonZeros: 3, complex });
      expect(x instanceof ComplexVector).toBe(complex);
      expectClose(numbersOf(scenario.pipeline(x)), numbersOf(x), 1e-9);
    },
  );

  it('draws new vectors that its seed repeats, and says when they cannot be separated', () => {
    const [first, second] = [0, 1].map(() => new Scenario({ compression, seed: 2 }));
    const options = { nonZeros: 4, separation: 13, values: [7] };
    const x = first.sparseVector(options);
    expect(Array.from(x as Float64Array).flatMap((value, i) => (value === 7 ? [i] : []))).toEqual([
      0, 13, 26, 39,
    ]);
    expect(second.sparseVector(options)).toEqual(x);
    expect(first.sparseVector({ nonZeros: 2 })).not.toEqual(first.sparseVector({ nonZeros: 2 }));
    expect(() => first.sparseVector({ nonZeros: 4, separation: 14 })).toThrow('only 3 of the 4');
  });

  it('has metrics that follow the scale of x', () => {
    expect(sameSupport([0, 1e-20, 0], [1e-40, 3e-20, 0])).toBe(true);
    expect(sameSupport([0, 1, 0], [1e-8, 1, 0])).toBe(false);
    expect([0, 1, 2].map((order) => sameOrder({ re: [0, 0], im: [0, 1e-20] }, order))).toEqual([
      false,
      true,
      false,
    ]);
  });
});

describe('its experiments', () => {
  const settings = { ...QUIET, trials: 20, nonZeros: 2 };
  const estimator = designOrderEstimator({
    length: 30,
    measurements: 25,
    falseAlarm: 0.05,
    draws: 2000,
  });

  it('average the user’s metrics over the user’s vectors and noise', async () => {
    const scenario = new Scenario({
      compression: [
        [2, 0],
        [0, 2],
      ],
    });
    let drawn = 0;
    const { means, failed } = await scenario.sweepRecovery({
      ...settings,
      levels: [0, 4],
      generate: (nonZeros) => [nonZeros, drawn++ % 2],
      noise: (level, measurements) => new Float64Array(measurements).fill(level),
      metrics: { 'error.0': (x, found) => found[0] - x[0], second: (x) => x[1] === 1 },
    });
    expect(failed).toBe(0);
    expect(means).toEqual({
      'error.0': [expect.closeTo(0, 12), expect.closeTo(2, 12)],
      second: [0.5, 0.5],
    });
  });

  it('take levels as SNRs unless there is a noise function', async () => {
    const scenario = new Scenario({
      compression: [
        [1, 0],
        [0, 1],
      ],
      seed: 1,
    });
    const error = (x, found) => Math.hypot(found[0] - x[0], found[1] - x[1]) / Math.hypot(...x);
    const { means } = await scenario.sweepRecovery({
      ...settings,
      levels: [20, Infinity],
      metrics: { error },
    });
    expect(means.error).toEqual([expect.closeTo(0.1, 12), expect.closeTo(0, 12)]);
  });

  it('estimate the order, and recover with it; order 0 gives zeros', async () => {
    const scenario = new Scenario({ estimator, seed: 1 });
    const levels = [-40, Infinity];
    const orders = await scenario.sweepOrder({ ...settings, levels });
    expect(orders.means.sameOrder).toEqual([expect.closeTo(0, 0.6), 1]);
    const none = (_x, order) => order === 0;
    const counted = await scenario.sweepOrder({ ...settings, levels, metrics: { none } });
    expect(counted.means.none[0]).toBeGreaterThan(0.5);
    const isZero = (_x, found) => found.every((value) => value === 0);
    const { means } = await scenario.sweepOrderRecovery({
      ...settings,
      levels,
      metrics: { sameSupport, isZero },
    });
    expect(means).toEqual({ sameSupport: [0, 1], isZero: counted.means.none });
  });

  it('refuse what cannot work, before any trial', async () => {
    const [scenario, options] = [new Scenario({ compression }), { ...settings, levels: [10] }];
    const refuses = (change: object, message: string) =>
      expect(scenario.sweepRecovery({ ...options, ...change })).rejects.toThrow(message);
    await refuses({ nonZeros: 41 }, 'at most the 40 atoms');
    await refuses({ levels: ['a'] }, 'it must be a number');
    await refuses({ noise: 3 }, 'noise is 3; it must be a function');
    await refuses({ metric: {} }, 'did you mean "metrics"?');
    await refuses({ solverOptions: { lambda: 1 } }, 'omp has no option "lambda"');
    await expect(scenario.sweepOrder(options)).rejects.toThrow('designOrderEstimator');
    await expect(
      new Scenario({ estimator, solver: 'bp' }).sweepOrderRecovery(options),
    ).rejects.toThrow('takes a sparsity');
    expect(() => new Scenario({ compression, estimator })).toThrow('or else an estimator');
    expect(() => new Scenario({ compression, solver: 'opm' })).toThrow('Did you mean "omp"?');
  });

  it('are shown by order-then-recovery', async () => {
    const { order, result } = await runExample('order-then-recovery');
    expect(order).toBe(4);
    expect(result.means.sameSupport.at(-1)).toBeGreaterThan(0.95);
  });
});
