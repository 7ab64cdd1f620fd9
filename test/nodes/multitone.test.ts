import { fftOperator, randomMultitone } from 'sparseflow';
import { describe, expect, it } from 'vitest';
import { expectClose } from '../support/numbers.js';
import { referenceArray, referenceCases } from '../support/reference.js';
import { describeShared } from '../support/requirements.js';

const BASE = { duration: 1e-3, sampleRate: 1e5, resolution: 1e3 };
const generate = (options) =>
  randomMultitone({ ...BASE, ...options }).run({}, { verbose: false, seed: 1 });
const distinct = (values) =>
  [...new Set([...values].map((value) => Number(value.toPrecision(9))))].sort((a, b) => a - b);

describe('randomMultitone', () => {
  it('reports the tones that its signals hold', () => {
    const made = generate({
      frequencies: [5e3, NaN],
      amplitudes: [null, 2],
      tones: 2,
      count: 3,
      power: 2,
      snrDb: -4,
    });
    for (let row = 0; row < 3; row++) {
      const tone = (k, t) =>
        made.amplitudes.get(row, k) *
        Math.cos(
          2 * Math.PI * made.frequencies.get(row, k) * t +
            (Math.PI * made.phases.get(row, k)) / 180,
        );
      expectClose(
        made.clean.row(row),
        made.clean.times().map((t) => tone(0, t) + tone(1, t) + tone(2, t) + tone(3, t)),
      );
      expect([made.frequencies.get(row, 0), made.amplitudes.get(row, 1)]).toEqual([
        5e3,
        2 * made.gain[row],
      ]);
      const { re, im } = fftOperator(100).apply(made.clean.row(row)) as any;
      expectClose(Object.values(made.dftValues.get(row, 0)), [10 * re[5], 10 * im[5]]);
    }
    expectClose(made.cleanPower, [2, 2, 2]);
    expect(made.power.every((power) => power > 4)).toBe(true);
    expect(made.binSpacing).toBe(1e3);
  });

  it('draws from the whole of each grid, and never repeats a frequency', () => {
    const grids = {
      minFrequency: 2e3,
      maxFrequency: 6e3,
      maxAmplitude: 0.3,
      minPhase: -10,
      phaseStep: 15,
      maxPhase: 30,
    };
    const made = generate({ ...grids, frequencies: [4e3], tones: 3, count: 200 });
    expect(distinct(made.amplitudes.data)).toEqual([0.1, 0.2, 0.3]);
    expect(distinct(made.phases.data)).toEqual([-10, 5, 20]);
    expect(distinct(made.frequencies.getColumn(3))).toEqual([2e3, 3e3, 5e3, 6e3]);
    expect(made.frequencies.to2DArray().every((row) => new Set(row).size === 4)).toBe(true);
  });

  it.each([
    [
      { frequencies: [2250, 3750] },
      /frequencies\[0\] is 2250 Hz; it must be a multiple of resolution, 1000 Hz/,
    ],
    [{ tones: 1, maxFrequency: 10_400 }, /maxFrequency is 10400 Hz; it must be a multiple/],
    [{ tones: 1, maxFrequency: 50e3 }, /below half the sample rate, 50000 Hz/],
    [{ tones: 1, resolution: 1500 }, /resolution is 1500 Hz; it must be a multiple of 1\/duration/],
    [{ tones: 41 }, /41 random tones do not fit.*at most 40/],
    [{ frequencies: [2e3, 2e3] }, /different from the other/],
    [{ frequencies: [45e3] }, /from 1000 to 40000 Hz/],
    [{ frequencies: [2e3], phases: [0, 0] }, /as long as frequencies/],
    [{ frequencies: [2e3], phases: [-180] }, /phases\[0\] is -180.*above -180/],
    [{ tones: 1, minAmplitude: 2 }, /at most maxAmplitude/],
    [{}, /tones is 0/],
    [{ tones: 1, count: 1e8 }, /limit/],
  ])('refuses %j', (options, message) => {
    expect(() => randomMultitone({ ...BASE, ...options })).toThrow(message);
  });
});

describeShared('randomMultitone beside RxCS', () => {
  it('gives the reference signals', () => {
    for (const { settings: s, ...expected } of referenceCases().multitone) {
      const axis = { duration: s.tS, sampleRate: s.fR, maxFrequency: s.fMax, resolution: s.fRes };
      const made = generate({
        ...axis,
        frequencies: s.vFrqs,
        amplitudes: s.vAmps,
        phases: s.vPhs,
        power: s.iP,
      });
      expectClose(made.signals.data, referenceArray(expected.signal).data);
      expectClose(made.amplitudes.data, expected.amplitudes);
      expectClose([made.power[0], made.gain[0]], [expected.power, expected.powerCoefficient]);
      expect(made.binSpacing).toBe(expected.fFFTR);
    }
  });
});
