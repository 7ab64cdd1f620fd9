import fc from 'fast-check';
import { angieSampler, DenseMatrix, externalSampler, Signals } from 'sparseflow';
import { describe, expect, it } from 'vitest';
import { angieLimits, angiePattern } from '../../src/kernels/sampling/angie.js';
import { gridOver, planSampling } from '../../src/kernels/sampling/grid.js';
import { relativeError, stream } from '../support/numbers.js';
import { referenceCases } from '../support/reference.js';
import { describeShared } from '../support/requirements.js';

const RUN = { verbose: false, seed: 1 };
/** Signals whose samples are their own indices. */
const ramps = (count, length, sampleRate?) =>
  new Signals(
    DenseMatrix.wrap(
      count,
      length,
      new Float64Array(count * length).map((_, i) => i % length),
    ),
    { sampleRate },
  );
const gapsOf = (pattern) => [...pattern].slice(1).map((point, i) => point - pattern[i]);
const angie = (options, signals = ramps(1, 1000, 1e6)) =>
  angieSampler(options).run({ signals }, RUN);

describe('angieSampler', () => {
  it('keeps its count and its gap limits whenever it accepts the settings', () => {
    const whole = (max) => fc.integer({ min: 1, max });
    const property = fc.property(
      whole(60),
      whole(8),
      fc.nat(30),
      fc.nat(10),
      whole(3),
      (count, least, spare, slack, stride) => {
        const points = count * least + spare;
        const greatest = Math.ceil(points / count) + slack;
        const options = {
          grid: stride,
          meanRate: count / (points * stride),
          minGap: least * stride,
          maxGap: greatest * stride,
        };
        const { observations } = angie({ ...options, variance: 4 }, ramps(3, points * stride, 1));
        observations.values.forEach((values, i) => {
          expect([...values]).toEqual([...observations.indices(i)]);
          expect(values.length).toBe(count);
          expect(
            gapsOf(values).every(
              (gap) => gap % stride === 0 && gap >= options.minGap && gap <= options.maxGap,
            ),
          ).toBe(true);
        });
      },
    );
    fc.assert(property, { seed: 1 });
  });

  it('does not let binary fractions add a step or lose a point', () => {
    const { observations } = angie({ meanRate: 100e3, minGap: 5e-6 });
    expect(Math.min(...gapsOf(observations.indices()))).toBe(5);
    expect(angie({ grid: 0.1, keep: 1 }, ramps(1, 3, 10)).gridPoints).toBe(3);
  });

  it.each([
    [{ meanRate: 300e3, minGap: 4e-6 }, /minGap is 0.000004 s.*at most 0.000003 s/],
    [{ meanRate: 40e3, minGap: 0 }, /minGap is 0; it must be .*above 0/],
    [{ meanRate: 40e3, maxGap: 1e-5 }, /maxGap .* at least 0.000025 s/],
    [{ meanRate: 2e6 }, /2000 samples on a grid of 1000 points/],
    [{ meanRate: 1 }, /from 1000 to 1000000 Hz/],
    [{ meanRate: 4e4, grid: 1.5e-6 }, /multiple of the signals' sample period/],
    [{}, /exactly one of/],
  ])('refuses %j', (options, message) => {
    expect(() => angie(options)).toThrow(message);
  });

  it('refuses missing samples unless told to skip them', () => {
    const signals = ramps(1, 4).set(0, 2, NaN);
    expect(() => angie({ keep: 1 }, signals)).toThrow(/NaN at sample 2 of signal 0/);
    expect([...angie({ keep: 1, skipMissing: true }, signals).observations.indices()]).toEqual([
      0, 1, 3,
    ]);
  });
});

describe('externalSampler', () => {
  const sample = (options, count = 2) =>
    externalSampler({ grid: 2, ...options }).run({ signals: ramps(count, 10, 1) }, RUN);

  it('takes the named patterns, from index 0 to the last grid point', () => {
    const { observations } = sample({
      patterns: [
        [0, 4],
        [1, 2, 3],
      ],
      patternIndices: [1, 0],
    });
    expect(observations.values.map((values) => [...values])).toEqual([
      [2, 4, 6],
      [0, 8],
    ]);
    expect(observations.phi(1).toMatrix()).toMatchObject({ rows: 2, columns: 10 });
  });

  it('draws patterns and says which', () => {
    const { observations, patternIndices } = sample({ patterns: [[0], [1], [2]] }, 30);
    expect(observations.values.map(([value]) => value / 2)).toEqual([...patternIndices]);
    expect(new Set(patternIndices).size).toBe(3);
  });

  it('refuses entries outside the signal or the list', () => {
    expect(() => sample({ patterns: [[0, 5]] })).toThrow(
      /patterns\[0\]\[1\] is 5; it must be from 0 to 4/,
    );
    expect(() => sample({ patterns: [[0]], patternIndices: [0, 1] })).toThrow(
      /patternIndices\[1\] is 1/,
    );
    expect(() => sample({ patterns: [[0]], patternIndices: [0] })).toThrow(/batch of 2/);
  });
});

describeShared('ANGIE beside RxCS', () => {
  it('has its constants, replays its patterns and matches its statistics', () => {
    for (const { settings: s, derived, replay, statistics } of referenceCases().angie) {
      const plan = planSampling(gridOver(Math.round(s.tS * s.fR), s.fR, s.Tg), {
        meanRate: s.fSamp,
      });
      const limits = angieLimits(plan, s.tMin, s.tMax);
      expect([
        plan.points,
        plan.samples,
        Math.ceil(plan.points / plan.samples),
        limits.least,
        limits.greatest,
      ]).toEqual([
        derived.nK_g,
        derived.nK_s,
        derived.nT,
        derived.nK_min,
        derived.nK_max ?? Infinity,
      ]);
      const node = angie(
        { grid: s.Tg, meanRate: s.fSamp },
        ramps(1, Math.round(s.tS * s.fR), s.fR),
      );
      expect(node.meanRate).toBe(derived.f_s);

      const normals = [...replay.normals];
      const stored = { uniform: () => replay.uniform, normal: () => normals.shift() };
      expect([...angiePattern(plan, limits, s.iSigma ?? 1, stored)]).toEqual(replay.pattern);

      const random = stream(1);
      const patterns = Array.from({ length: statistics.patterns }, () =>
        angiePattern(plan, limits, s.iSigma ?? 1, random),
      );
      const gaps = DenseMatrix.from(patterns.flatMap(gapsOf));
      expect(relativeError(gaps.mean(), statistics.intervalMean)).toBeLessThan(0.01);
      expect(relativeError(gaps.standardDeviation(), statistics.intervalStd)).toBeLessThan(0.03);
    }
  });
});
