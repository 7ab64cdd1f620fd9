import fs from 'node:fs';
import { gapFiller, knownSamples } from 'sparseflow';
import { readSignals } from 'sparseflow/host';
import { describe, expect, it } from 'vitest';
import { interpolateSpline } from '../../src/kernels/gaps/interpolate.js';
import { snrDb } from '../../src/kernels/signals/quality.js';
import { beats } from '../compression/support.js';
import { expectClose, QUIET, stream } from '../support/numbers.js';
import { describeShared, sharedPath } from '../support/requirements.js';

function fill(gappy, options = {}) {
  const { observations } = knownSamples().run({ signals: gappy }, QUIET);
  return gapFiller(options).run({ observations }, QUIET);
}

const thin = (signal, keep, seed) => {
  const random = stream(seed);
  return signal.map((value) => (random.uniform() < keep ? value : NaN));
};

function tones(length, count, seed) {
  const random = stream(`tones ${seed}`);
  const parts = Array.from({ length: count }, () => [
    0.05 + 3 * random.uniform(),
    0.3 + random.uniform(),
    random.normal(),
  ]);
  return new Float64Array(length).map((_, i) =>
    parts.reduce((sum, [w, a, p]) => sum + a * Math.cos(w * i + p), 0),
  );
}

function expectGainOverSpline(ecg, seed, leastDb) {
  const gappy = thin(ecg, 0.4, seed);
  expect(snrDb(ecg, fill(gappy).signals.data)).toBeGreaterThan(
    snrDb(ecg, interpolateSpline(gappy)) + leastDb,
  );
}

describe('the spline', () => {
  it.each([[[0, 3, 4, 19]], [[0, 1, 5, 6, 11, 17, 19]]])(
    'is exact for a cubic on the knots %j',
    (knots) => {
      const cubic = new Float64Array(20).map((_, t) => 2 - t + 0.3 * t ** 2 - 0.02 * t ** 3);
      expectClose(interpolateSpline(cubic.map((v, t) => (knots.includes(t) ? v : NaN))), cubic);
    },
  );

  it('is a parabola, a line or a constant on fewer knots, and holds the ends', () => {
    const through = (...values) => interpolateSpline(Float64Array.from(values));
    expectClose(through(0, 1, NaN, 9), [0, 1, 4, 9]);
    expectClose(through(NaN, 1, NaN, 3, NaN), [1, 1, 2, 3, 3]);
    expectClose(through(NaN, 5, NaN), [5, 5, 5]);
  });
});

describe('gapFiller', () => {
  it.each([
    [1500, 3],
    [6001, 6],
  ])('passes 25 dB on %i samples of %i off-grid tones with a fifth kept', (length, count) => {
    const signal = tones(length, count, 1);
    const gappy = thin(signal, 0.2, 1);
    const { signals, method, filled } = fill(gappy);
    expect(snrDb(signal, signals.data)).toBeGreaterThan(25);
    expect(method).toMatch(/reweighted L1 in windows of \d+/);
    expect(filled).toBe(gappy.filter(Number.isNaN).length);
    expect(gappy.every((value, i) => Number.isNaN(value) || value === signals.data[i])).toBe(true);
  });

  it.each([1, 2])('beats the spline on ECG with two fifths kept (seed %i)', (seed) => {
    const lines = fs.readFileSync('examples/data/ecg-208.csv', 'utf8').trim().split('\n').slice(1);
    expectGainOverSpline(
      Float64Array.from(lines, (line) => Number(line.split(',')[1])),
      seed,
      1,
    );
  });

  it('learns a mixture from beats with gaps, the same in any unit', () => {
    const signal = beats(4000);
    const gappy = thin(signal, 0.4, 5);
    const { signals, method } = fill(gappy, { method: 'mixture' });
    expect(method).toMatch(/Gaussian mixture in windows of \d+/);
    expect(snrDb(signal, signals.data)).toBeGreaterThan(
      snrDb(signal, interpolateSpline(gappy)) + 1,
    );
    const moved = fill(
      gappy.map((v) => 1e-12 * (v + 50)),
      { method: 'mixture' },
    ).signals.data;
    expectClose(
      moved.map((v) => 1e12 * v - 50),
      signals.data,
      1e-6,
    );
  });

  it('learns no mixture from few or evenly spaced samples', () => {
    const even = beats(4000).map((v, i) => (i % 2 ? NaN : v));
    expect(() => fill(even, { method: 'mixture' })).toThrow(/hardly any known samples 1 apart/);
    expect(() => fill(even.slice(0, 200), { method: 'mixture' })).toThrow(/100 known samples/);
    expect(fill(even, { window: 32 }).method).not.toMatch(/mixture/);
  });

  it('does not take an alias when every other sample is missing', () => {
    const signal = new Float64Array(600).map((_, i) => Math.cos(1.1 * i) + Math.sin(0.83 * i));
    expect(
      snrDb(signal, fill(signal.map((v, i) => (i % 2 ? NaN : v))).signals.data),
    ).toBeGreaterThan(25);
  });

  it('bridges a long gap in tones, and does not overshoot in one in noise', () => {
    const signal = tones(1200, 2, 2);
    const cut = (values) => values.map((v, i) => (i >= 500 && i < 580 ? NaN : v));
    expect(
      snrDb(signal.slice(500, 580), fill(cut(signal)).signals.data.slice(500, 580)),
    ).toBeGreaterThan(20);
    expect(
      fill(cut(stream(3).normals(600)))
        .signals.clone()
        .abs()
        .max(),
    ).toBeLessThan(5);
  });

  it('gives the same answer in any unit and with any offset', () => {
    const gappy = thin(tones(400, 2, 3), 0.4, 3);
    const plain = fill(gappy).signals.data;
    for (const scale of [1e-12, 1e12]) {
      expectClose(
        fill(gappy.map((v) => v * scale)).signals.data.map((v) => v / scale),
        plain,
        1e-6,
      );
    }
    expectClose(
      fill(gappy.map((v) => v + 1000)).signals.data.map((v) => v - 1000),
      plain,
      1e-6,
    );
  });

  it('handles complete, constant and tiny signals', () => {
    expect(fill([1, 2, 3])).toMatchObject({ filled: 0, method: 'nothing to fill' });
    expectClose(
      fill(thin(new Float64Array(300).fill(7), 0.5, 4)).signals.data,
      new Array(300).fill(7),
    );
    expect([...fill([1, NaN, 3]).signals.data]).toEqual([1, 2, 3]);
    expect(fill([1, NaN, 3, 4, 5, NaN, 7]).signals.data.every(Number.isFinite)).toBe(true);
  });

  it('refuses a signal with nothing known, or with an infinity', () => {
    expect(() =>
      fill([
        [1, NaN],
        [NaN, NaN],
      ]),
    ).toThrow(/signal 1 has no known samples/);
    expect(() => fill([1, NaN, Infinity])).toThrow(/Infinity at sample 2/);
  });
});

describeShared('gapFiller on another recording', () => {
  it('beats the spline on both leads of record 100', async () => {
    const record = await readSignals(sharedPath('signals/100.hea'));
    for (const lead of [0, 1])
      expectGainOverSpline(record.row(lead).slice(100_000, 110_000), lead, 1);
  });
});
