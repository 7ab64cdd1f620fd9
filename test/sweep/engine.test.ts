import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { defineNode, Graph, option, port, sweep, transitionProblem } from 'sparseflow';
import { Average, studentQuantile } from '../../src/graph/sweep/average.js';
import { dispatch } from '../../src/graph/sweep/dispatch.js';
import { Ledger } from '../../src/graph/sweep/ledger.js';
import { SweepPlan } from '../../src/graph/sweep/plan.js';
import { TrialRunner } from '../../src/graph/sweep/trial-runner.js';
import { plotSweep, toSvg } from '../../src/plot.js';
import { testNodes } from '../graph/support.js';
import { QUIET, stream } from '../support/numbers.js';

function estimateOf(values: Iterable<number>) {
  const average = new Average();
  for (const value of values) average.add(value);
  return average.estimate();
}

function drawAndScale() {
  const nodes = testNodes();
  const graph = new Graph({ seed: 4 });
  const draw = graph.add('draw', nodes.draw());
  const scale = graph.add('scale', nodes.scale(), { value: draw.value });
  const fixed = graph.add('fixed', nodes.number());
  graph.add('pair', nodes.pair(), { left: scale.value, right: fixed.value });
  const experiment = {
    graph,
    grid: { 'scale.gain': [1, 3] },
    trials: 20,
    collect: ['scale.value'],
  };
  return { calls: nodes.calls, graph, scale, fixed, experiment };
}

describe('averages', () => {
  it('have the quantiles of Student’s t that SciPy gives', () => {
    const known = {
      1: 12.7062047362,
      2: 4.3026527297,
      9: 2.2621571628,
      30: 2.0422724563,
      1000: 1.9623390808,
    };
    for (const [degrees, t] of Object.entries(known))
      expect(studentQuantile(Number(degrees))).toBeCloseTo(t, 9);
    // The series ends at 499, and the expansion goes on from there without a step.
    const [a, b, c] = [498, 499, 500].map(studentQuantile);
    expect(Math.abs(a - 2 * b + c)).toBeLessThan(5e-8);
  });

  it('give Student’s interval for numbers, and Wilson’s for shares', () => {
    const reach = 4.3026527297 / Math.sqrt(3);
    expect(estimateOf([1, 2, 3])).toEqual({
      mean: 2,
      deviation: 1,
      low: expect.closeTo(2 - reach, 9),
      high: expect.closeTo(2 + reach, 9),
    });
    // Newcombe (1998) has 81 of 263, and 0 of 20.
    const share = estimateOf(Array.from({ length: 263 }, (_, i) => Number(i < 81)));
    expect([share.mean, share.low, share.high]).toEqual([
      81 / 263,
      expect.closeTo(0.2553, 4),
      expect.closeTo(0.3662, 4),
    ]);
    expect(estimateOf(new Float64Array(20))).toMatchObject({
      low: 0,
      high: expect.closeTo(0.1611, 4),
    });
  });

  it('keep their digits beside a large offset, and say what they cannot know', () => {
    expect(estimateOf([1e12 + 1, 1e12 + 2, 1e12 + 3]).deviation).toBe(1);
    expect(estimateOf([1e16, 3, -1e16]).mean).toBe(1);
    expect(estimateOf([0.1, 0.1, 0.1])).toEqual({ mean: 0.1, low: 0.1, high: 0.1, deviation: 0 });
    expect(estimateOf([5])).toEqual({ mean: 5, low: NaN, high: NaN, deviation: NaN });
    expect(estimateOf([5, Infinity, 2])).toMatchObject({ mean: Infinity, low: NaN });
    expect(estimateOf([]).mean).toBeNaN();
  });

  it('cover the true mean 95% of the time', () => {
    const random = stream('coverage');
    const found = Array.from({ length: 4000 }, () => estimateOf(random.normals(4)));
    const covered = found.filter(({ low, high }) => low < 0 && high > 0).length / 4000;
    expect(Math.abs(covered - 0.95)).toBeLessThan(0.012);
  });
});

describe('sweep', () => {
  it('averages what graph.run gives for each trial, with the same draws at every point', async () => {
    const { graph, scale, experiment } = drawAndScale();
    const { rows, trials } = await sweep(experiment, QUIET);
    let sum = 0;
    for (let trial = 0; trial < 20; trial++)
      sum += (await graph.run({ ...QUIET, trial })).get(scale.value);
    expect(trials).toBe(40);
    expect(rows.map(({ point }) => point)).toEqual([{ 'scale.gain': 1 }, { 'scale.gain': 3 }]);
    // The graph kept its own gain of 2.
    expect(rows.map(({ mean }) => mean)).toEqual(
      [1, 3].map((gain) => expect.closeTo((gain * sum) / 40, 13)),
    );
  });

  it('does work that no trial changes once, and none that no output needs', async () => {
    const { calls, experiment, scale, fixed } = drawAndScale();
    await sweep({ ...experiment, collect: { a: scale.value, b: fixed.value } }, QUIET);
    const count = (name: string) => calls.filter((call) => call === name).length;
    expect(['number', 'pair', 'scale 3'].map(count)).toEqual([1, 0, 20]);
  });

  it('takes ranges, linked options and cases', async () => {
    const { experiment } = drawAndScale();
    const grid = {
      both: { set: ['scale.gain', 'fixed.value'], from: 0.1, to: 0.3, step: 0.1 },
    };
    const collect = ['fixed.value', 'scale.value'];
    const { rows } = await sweep({ ...experiment, grid, collect }, QUIET);
    expect(rows.filter((_, i) => i % 2 === 0).map(({ mean }) => mean)).toEqual([0.1, 0.2, 0.3]);
    const cases = { seven: { 'fixed.value': 7 }, untouched: {}, unset: { 'fixed.value': null } };
    const named = await sweep(
      { ...experiment, grid: { kind: { cases } }, collect: ['fixed.value'] },
      QUIET,
    );
    expect(named.rows.map(({ point, mean }) => [point.kind, mean])).toEqual([
      ['seven', 7],
      ['untouched', 1],
      ['unset', 1],
    ]);
  });

  it('counts and reports trials that throw or warn, and goes on', async () => {
    const graph = new Graph({ seed: 9 });
    const flaky = defineNode({
      type: 'flaky',
      outputs: { value: port.vector(), unknown: port.number() },
      run(_inputs, _options, { random, warn }) {
        if (random.uniform() < 0.3) throw new Error('bad \x1b[2J luck');
        warn('careful');
        return { value: [1, 4], unknown: NaN };
      },
    });
    graph.add('flaky', flaky());
    let printed = '';
    const spy = vi
      .spyOn(process.stderr, 'write')
      .mockImplementation((text) => Boolean((printed += text)));
    const result = await sweep({
      graph,
      trials: 50,
      collect: ['flaky.value', 'flaky.unknown'],
    }).finally(() => spy.mockRestore());
    const { failed, failures, rows, warnings } = result;
    expect(failed).toBeGreaterThan(5);
    expect(rows[0]).toMatchObject({ mean: 2.5, trials: 50, failed });
    expect(warnings).toEqual([
      `${50 - failed} of 50 trials gave warnings, such as:`,
      'flaky: careful',
      expect.stringContaining('flaky.unknown is NaN'),
    ]);
    const { seed, trial } = failures[0];
    await expect(graph.run({ ...QUIET, seed, trial })).rejects.toThrow('luck');
    expect(printed).toContain(`seed 9, trial ${trial}: flaky: bad \\x1b[2J luck`);
  });

  it('warns when nothing makes the trials differ', async () => {
    const { graph } = drawAndScale();
    const { warnings } = await sweep({ graph, trials: 3, collect: ['fixed.value'] }, QUIET);
    expect(warnings[1]).toContain('all trials are the same');
  });

  it('stops when it is cancelled', async () => {
    const { graph, calls, experiment } = drawAndScale();
    const stop = new AbortController();
    const running = sweep({ ...experiment, graph, trials: 1e9 }, { ...QUIET, signal: stop.signal });
    await vi.waitUntil(() => calls.length > 10, { timeout: 60_000 });
    stop.abort(new Error('enough'));
    await expect(running).rejects.toThrow('enough');
  });

  it.each([
    [{ trials: 0 }, 'trials is 0; it must be a whole number from 1'],
    [{ trails: 3 }, 'did you mean "trials"?'],
    [{ seed: 0.5 }, 'seed is 0.5'],
    [{ collect: [] }, 'it must list outputs'],
    [{ collect: ['scale.valu'] }, 'did you mean "value"?'],
    [{ collect: ['pair.text'] }, 'pair.text is of the kind "text"'],
    [{ grid: { 'scale.gian': [1] } }, 'did you mean "gain"?'],
    [{ grid: { gain: [1] } }, 'it must set "node.option"'],
    [{ grid: { 'scale.gain': [] } }, 'it is empty'],
    [{ grid: { 'scale.gain': 2 } }, 'it is 2; it must be a list'],
    [{ grid: { 'scale.gain': [1, 1] } }, 'it holds 1 twice'],
    [{ grid: { 'scale.gain': [1, -1] } }, 'at scale.gain = -1: scale: option gain is -1'],
    [{ grid: { 'scale.gain': { from: 1, to: 2, step: 0 } } }, 'step is 0'],
    [{ grid: { 'scale.gain': { from: 1, to: 2, step: 1e-12 } } }, 'at most 100000 values'],
    [{ grid: { 'fixed.value': [1, 2] } }, 'no collected output depends on it'],
    [{ grid: { mean: { set: 'scale.gain', values: [1] } } }, 'a name other than'],
    [{ grid: { 'scale.gain': [1], b: { set: 'scale.gain', values: [2] } } }, 'two axes'],
    [{ plot: { x: 'gain' } }, 'plot: there is no numeric column "gain"'],
    [{ plot: { curve: 'scale.value' } }, 'it needs x and y'],
  ])('refuses %j before any work', async (change, message) => {
    const { calls, experiment } = drawAndScale();
    await expect(sweep({ ...experiment, ...change } as any, QUIET)).rejects.toThrow(message);
    expect(calls).toEqual([]);
  });

  it('refuses sizes that do not fit at a later point, and options that need Node.js', async () => {
    const graph = new Graph();
    const { matrix } = graph.add(
      'problem',
      transitionProblem({ length: 10, delta: 0.5, rho: 0.2 }),
    );
    const small = defineNode({
      type: 'small',
      options: { most: option.count('rows').default(5) },
      inputs: { matrix: port.anyMatrix() },
      outputs: { one: port.number() },
      plan({ matrix }, { most }) {
        if (matrix.rows! > most) throw new Error('too many rows');
      },
      run: () => ({ one: 1 }),
    });
    graph.add('small', small(), { matrix });
    const experiment = {
      graph,
      grid: { 'problem.delta': [0.5, 0.9] },
      trials: 1,
      collect: ['small.one'],
    };
    await expect(sweep(experiment, QUIET)).rejects.toThrow(
      'at problem.delta = 0.9: small: too many rows',
    );
    await expect(sweep(experiment, { workers: 2 } as any)).rejects.toThrow("'sparseflow/host'");
  });

  it('gives the same bits for any batches, in any order, however often they come', async () => {
    const { experiment } = drawAndScale();
    const plan = new SweepPlan(experiment);
    const { rows } = await sweep(experiment, QUIET);
    const runner = new TrialRunner(plan, 4);
    const span = fc.record({
      point: fc.nat(1),
      first: fc.nat(22),
      count: fc.integer({ min: 1, max: 6 }),
    });
    const property = fc.asyncProperty(fc.array(span), async (spans) => {
      const ledger = new Ledger(plan, 4);
      for (const each of spans) ledger.add(await runner.run(each));
      const left = 40 - ledger.done;
      let run = 0;
      // This executor cuts every batch short.
      const executor = {
        place: '',
        capacity: 1,
        close: runner.close,
        run: (each) => runner.run({ ...each, count: Math.ceil(each.count / 2) }),
      };
      await dispatch(ledger, executor, ({ trials }) => (run += trials.length));
      expect(run).toBe(left);
      expect(ledger.result().rows).toEqual(rows);
    });
    await fc.assert(property, { seed: 1, numRuns: 40 });
  });
});

describe('plotSweep', () => {
  const marksOf = (figure) => new Set(figure.charts[0].layers.map(({ mark }) => mark));
  const run = (change: object) =>
    sweep({ ...drawAndScale().experiment, trials: 3, ...change }, QUIET);
  const collect = ['scale.value', 'fixed.value'];

  it('draws a curve with its band for each case, and bars without a numeric axis', async () => {
    const kind = { cases: { low: { 'fixed.value': 1 }, high: { 'fixed.value': 2 } } };
    const figures = plotSweep(await run({ grid: { kind, 'scale.gain': [1, 2] }, collect }));
    expect(figures.map(marksOf)).toEqual(collect.map(() => new Set(['band', 'line', 'dots'])));
    expect(await toSvg(figures)).toMatch(/>low<.*>high</s);
    expect(plotSweep(await run({ grid: { kind }, collect }))[0].charts[0].y.categories).toEqual([
      'low',
      'high',
    ]);
  });

  it('puts each mean of a heat map in its place, under the curve', async () => {
    const grid = { 'fixed.value': [5, 4], 'scale.gain': [3, 1, 2] };
    const result = await run({ grid, collect, plot: { curve: 'fixed.value' } });
    const [figure, ...others] = plotSweep(result);
    const [cells, curve] = figure.charts[0].layers.map(({ points }) => points(100));
    expect(others).toEqual([]);
    for (const { point, mean } of result.rows.filter(({ output }) => output === 'scale.value')) {
      const cell = cells.find(
        ({ x, y }) => x + 0.5 === point['fixed.value'] && y + 0.5 === point['scale.gain'],
      );
      expect(cell?.shade).toBe(mean);
    }
    expect(curve).toMatchObject([
      { x: 4, y: 4 },
      { x: 5, y: 5 },
    ]);
  });
});
