import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  amplifier,
  bandNoise,
  noiseAdder,
  observationNoiseAdder,
  observationQuantizer,
  oversampler,
  powerRegulator,
  quantizer,
  saturator,
  Signals,
  subsetSampler,
  upconverter,
} from 'sparseflow';
import { snrDb } from '../../src/kernels/signals/quality.js';
import { referenceCases, referenceMatrix } from '../support/reference.js';
import { describeShared } from '../support/requirements.js';
import { expectNear, moments, QUIET, ramps, warningsOf } from '../support/stages.js';

const noise = (power = 1) =>
  bandNoise({ duration: 1, sampleRate: 256, count: 3, power }).run({}, QUIET).signals;
const sampled = subsetSampler({ keep: 0.5, samePattern: true }).run({ signals: noise() }, QUIET);

describe('noise', () => {
  it.each([1, 1e-24, 1e24])('has an exact ratio for each signal of power %d', (power) => {
    const clean = noise(power);
    const { signals } = noiseAdder({ snrDb: -3 }).run({ signals: clean }, QUIET);
    for (const i of [0, 1, 2]) expect(snrDb(clean.row(i), signals.row(i))).toBeCloseTo(-3, 9);
  });

  it('goes on observations, which keep their shared Φ', () => {
    const clean = sampled.observations;
    const { observations } = observationNoiseAdder({ snrDb: 20 }).run(
      { observations: clean },
      QUIET,
    );
    expect(snrDb(clean.values[2], observations.values[2])).toBeCloseTo(20, 9);
    expect(observations.phi(2)).toBe(clean.phi(0));
  });

  it('takes a deviation, and says when a ratio means nothing', async () => {
    const signals = [new Float64Array(20_000)];
    const { data } = noiseAdder({ deviation: 2 }).run({ signals }, QUIET).signals;
    expectNear(Object.values(moments(data)), [0, 2], 0.05);
    expect(await warningsOf(noiseAdder({ snrDb: 3 }), { signals })).toEqual([
      'signal 0 is all zeros, so snrDb adds no noise to it',
    ]);
    expect(() => noiseAdder({})).toThrow('exactly one of the options snrDb and deviation');
  });
});

describe('amplifier', () => {
  it('applies a polynomial without a constant term, and refuses an overflow', () => {
    const node = amplifier({ coefficients: [1, 0.5, -2] });
    expectNear(node.run({ signals: [0, 2, -1] }, QUIET).signals.data, [0, -12, 1.5]);
    expect(() => node.run({ signals: [1e200] }, QUIET)).toThrow('signal 0 holds -Infinity');
  });
});

describe('powerRegulator', () => {
  it('scales each signal, or only measures it', () => {
    const signals = [
      [3, -3, NaN],
      [0, 0, 6e-12],
    ];
    const regulated = powerRegulator({ power: 3 }).run({ signals }, QUIET);
    expectNear(regulated.signals.getColumn(0), [Math.sqrt(3), 0]);
    expectNear(regulated.signals.row(1), [0, 0, 3]);
    expectNear(regulated.power, [3, 3]);
    expect(powerRegulator().run({ signals }, QUIET).power[0]).toBe(9);
  });

  it('refuses a silent signal', () => {
    const run = () => powerRegulator({ power: 1 }).run({ signals: [0, 0] }, QUIET);
    expect(run).toThrow('signal 0 has no power');
  });
});

describe('oversampler', () => {
  it('keeps a straight line on its time axis', () => {
    const { signals } = oversampler({ sampleRate: 25 }).run({ signals: ramps(1, 9, 10) }, QUIET);
    const line = signals.times().map((time) => Math.min(8, Math.max(0, 10 * time)));
    expect([signals.columns, signals.sampleRate]).toEqual([23, 25]);
    expectNear(signals.data, line);
  });

  it('refuses a lower rate and a size past the limit', () => {
    const run = (sampleRate: number) => () =>
      oversampler({ sampleRate }).run({ signals: ramps(1, 9, 10) }, QUIET);
    expect(run(5)).toThrow("at least the signals' rate, 10 Hz");
    expect(run(1e12)).toThrow('the limit is');
  });
});

describe('upconverter', () => {
  it('takes any carrier below half the rate', () => {
    const signals = ramps(2, 10, 10);
    const mixed = upconverter({ frequency: 1.23 }).run({ signals }, QUIET).signals;
    const wanted = signals.row(0).map((i) => i * Math.cos(2 * Math.PI * 0.123 * i));
    expectNear(mixed.row(1), wanted);
    expect(() => upconverter({ frequency: 5 }).run({ signals }, QUIET)).toThrow('below half');
  });
});

describe('quantizer', () => {
  it('errs by at most half a step, on at most 2^bits levels, at any scale', () => {
    const scale = fc.constantFrom(1, 1e-24, 1e24);
    const property = fc.property(fc.integer({ min: 1, max: 12 }), scale, (bits, power) => {
      const signal = noise(power).row(0);
      const { data } = quantizer({ bits }).run({ signals: signal }, QUIET).signals;
      const step = (Math.max(...signal) - Math.min(...signal)) / 2 ** bits;
      expectNear(data, signal, (0.5 + 1e-9) * step);
      expect(new Set(data).size).toBeLessThanOrEqual(2 ** bits);
    });
    fc.assert(property, { seed: 3, numRuns: 30 });
  });

  it('clips to a given range and says so, and leaves a flat signal alone', async () => {
    const [node, signals] = [quantizer({ bits: 2, min: 0, max: 4 }), [-1e300, 1.2, 2, 4, 9]];
    expectNear(node.run({ signals }, QUIET).signals.data, [0.5, 1.5, 2.5, 3.5, 3.5]);
    expect(await warningsOf(node, { signals })).toEqual(['values outside 0 to 4 were clipped']);
    expectNear(quantizer({ bits: 3 }).run({ signals: [7, 7] }, QUIET).signals.data, [7, 7], 0);
    expect(() => quantizer({ bits: 3, min: 0 })).toThrow('both of the options min and max');
  });

  it('goes on observations', () => {
    const node = observationQuantizer({ bits: 1, min: -2, max: 2 });
    const { observations } = node.run({ observations: sampled.observations }, QUIET);
    expect(observations.values[1]).toEqual(sampled.observations.values[1].map(Math.sign));
  });
});

it.each([
  noiseAdder({ snrDb: 10 }),
  amplifier({ coefficients: [2] }),
  powerRegulator({ power: 2 }),
  oversampler({ sampleRate: 8 }),
  upconverter({ frequency: 1 }),
  quantizer({ bits: 4 }),
  saturator({ min: 0, max: 2 }),
])('$definition.type keeps gaps, labels and its input, and refuses infinities', (node) => {
  const signals = new Signals([1, NaN, 3, 4], { sampleRate: 8, names: ['a'], units: ['mV'] });
  const result = node.run({ signals }, QUIET).signals;
  expect(Array.from(result.data, Number.isNaN)).toEqual([false, true, false, false]);
  expect(result.info).toEqual(signals.info);
  expect([...signals.data]).toEqual([1, NaN, 3, 4]);
  const damaged = new Signals([1, Infinity], { sampleRate: 8 });
  expect(() => node.run({ signals: damaged }, QUIET)).toThrow('holds Infinity at sample 1');
});

describeShared('the reference conditioning', () => {
  it('matches', () => {
    const cases = referenceCases().conditioning;
    const signals = new Signals(referenceMatrix(cases.input), { sampleRate: cases.upconverter.fR });
    const nodes = [
      amplifier({ coefficients: cases.amplifier.vCoef }),
      oversampler({ sampleRate: cases.oversampler.iFHigh }),
      upconverter({ frequency: cases.upconverter.fC }),
    ];
    for (const node of nodes) {
      const wanted = referenceMatrix(cases[node.definition.type].output);
      expectNear(node.run({ signals }, QUIET).signals.data, wanted.data);
    }
    const { iMinAmp, iMaxAmp, nSatMin, nSatMax } = cases.saturation;
    const { below, above } = saturator({ min: iMinAmp, max: iMaxAmp }).run({ signals }, QUIET);
    expect([below, above]).toEqual([nSatMin, nSatMax]);
  });
});
