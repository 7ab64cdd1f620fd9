import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  bandNoise,
  ComplexMatrix,
  fftOperator,
  snrAnalyzer,
  sparseVectors,
  type ComplexVector,
} from 'sparseflow';
import { applySections, butterworth, type Band } from '../../src/kernels/signals/butterworth.js';
import { indicesWhere, power, supportOf } from '../../src/kernels/vector.js';
import { referenceCases } from '../support/reference.js';
import { describeShared } from '../support/requirements.js';
import { expectNear, gapsOf, moments, QUIET, warningsOf } from '../support/stages.js';

const vectors = (options: Parameters<typeof sparseVectors>[0]) =>
  sparseVectors(options).run({}, QUIET);
const nonZerosOf = (options: Parameters<typeof sparseVectors>[0]) =>
  vectors(options).coefficients.values.data.filter((value) => value !== 0);

describe('sparseVectors', () => {
  it('keeps the count and the separation, and counts what does not fit', () => {
    const settings = fc.record({
      length: fc.integer({ min: 12, max: 60 }),
      nonZeros: fc.integer({ min: 0, max: 12 }),
      separation: fc.integer({ min: 1, max: 15 }),
      complex: fc.boolean(),
    });
    const property = fc.property(settings, (options) => {
      const { coefficients, nonZeros, shortfall } = vectors(options);
      const places = supportOf(coefficients.magnitudes().data);
      expect(coefficients.values instanceof ComplexMatrix).toBe(options.complex);
      expect([places.length, nonZeros + shortfall]).toEqual([nonZeros, options.nonZeros]);
      expect(Math.min(...gapsOf(places))).toBeGreaterThanOrEqual(options.separation);
      expect(shortfall > 0).toBe((options.nonZeros - 1) * options.separation >= options.length);
    });
    fc.assert(property, { seed: 2, numRuns: 200 });
  });

  it('makes every separated set equally likely', () => {
    const { values } = vectors({ length: 5, nonZeros: 2, separation: 2, count: 6000 }).coefficients;
    const counts = new Map<string, number>();
    for (let i = 0; i < values.rows; i++) {
      const key = supportOf(values.row(i)).join();
      counts.set(key, (counts.get(key) ?? 0) + 1);
    }
    expectNear([...counts.values()], new Array(6).fill(1000), 100);
  });

  it('warns of a shortfall', async () => {
    expect(await warningsOf(sparseVectors({ length: 10, nonZeros: 5, separation: 4 }))).toEqual([
      'only 3 of the 5 non-zeros fit into 10 entries at a separation of 4',
    ]);
  });

  it('rounds a share up, but not because of binary fractions', () => {
    const counts = [0, 0.07, 0.071, 1].map((share) => vectors({ length: 100, share }).nonZeros);
    expect(counts).toEqual([0, 7, 8, 100]);
  });

  it('draws normal, uniform or listed values', () => {
    const many = { length: 20_000, share: 1 };
    expectNear(Object.values(moments(nonZerosOf({ ...many, complex: true }))), [0, 1], 0.02);
    const uniform = moments(nonZerosOf({ ...many, distribution: 'uniform' }));
    expectNear(Object.values(uniform), [0.5, Math.sqrt(1 / 12)], 0.01);
    expect(new Set(nonZerosOf({ ...many, values: [-1, 3] }))).toEqual(new Set([-1, 3]));
    const { coefficients } = vectors({ length: 99, share: 1, values: [3, 0], imaginary: [4, 1] });
    expect(new Set(coefficients.magnitudes().data)).toEqual(new Set([5, 1]));
  });

  it.each([
    [{}, 'exactly one of the options nonZeros and share'],
    [{ nonZeros: 9 }, 'nonZeros is 9; it must be at most length, 8'],
    [{ share: 1, values: [1, 0] }, 'values[1] is 0'],
    [{ share: 1, values: [] }, 'values is empty'],
    [{ share: 1, imaginary: [1] }, 'as long as values'],
    [{ share: 1, count: 1e9 }, 'the limit is'],
  ])('refuses %j', (options, message) => {
    expect(() => sparseVectors({ length: 8, ...options })).toThrow(message);
  });
});

/** |H| at a share of the sample rate, from the filter's response to an impulse. */
function gainsOf(order: number, band: Band, frequencies: number[]) {
  const response = new Float64Array(8000).fill(1, 0, 1);
  applySections(butterworth(order, band), response);
  const sum = (wave: (angle: number) => number, f: number) =>
    response.reduce((total, value, i) => total + value * wave(2 * Math.PI * f * i), 0);
  return frequencies.map((f) => Math.hypot(sum(Math.cos, f), sum(Math.sin, f)));
}

describe('butterworth', () => {
  it.each([1, 2, 5, 10, 31])('has the magnitude 1/√(1 + w²ⁿ) at order %i', (order) => {
    const warp = (f: number) => Math.tan(Math.PI * f);
    const at = [0.01, 0.05, 0.1, 0.13, 0.2, 0.3, 0.4, 0.49];
    const between = (low: number, high: number) => (w: number) =>
      (w * w - warp(low) * warp(high)) / (w * (warp(high) - warp(low)));
    const prototypes: [Band, (w: number) => number][] = [
      [{ low: 0, high: 0.1 }, (w) => w / warp(0.1)],
      [{ low: 0.3, high: 0.5 }, (w) => warp(0.3) / w],
      [{ low: 0.1, high: 0.2 }, between(0.1, 0.2)],
      [{ low: 0.05, high: 0.4 }, between(0.05, 0.4)],
      [{ low: 0, high: 0.5 }, () => 0],
    ];
    for (const [band, toPrototype] of prototypes) {
      const wanted = at.map((f) => (1 + toPrototype(warp(f)) ** (2 * order)) ** -0.5);
      expectNear(gainsOf(order, band, at), wanted, 1e-8);
    }
  });
});

describeShared('the reference noise filters', () => {
  it('match in magnitude', () => {
    const cases = referenceCases().noiseFilters.filter((c: any) => c.strFilt === 'butter');
    expect(cases).toHaveLength(3);
    for (const { band, nFiltOrd, edgesOverNyquist: edges, atOverNyquist, magnitude } of cases) {
      const [low, high] = { lowpass: [0, edges], highpass: [edges, 1] }[band as string] ?? edges;
      const at = atOverNyquist.map((f: number) => f / 2);
      expectNear(gainsOf(nFiltOrd, { low: low / 2, high: high / 2 }, at), magnitude, 1e-6);
    }
  });
});

describe('bandNoise', () => {
  const spectrumOf = (signal: Float64Array) =>
    (fftOperator(signal.length).apply(signal) as ComplexVector).abs();
  const linesOf = (signal: Float64Array) => {
    const spectrum = spectrumOf(signal);
    return indicesWhere(Math.floor(signal.length / 2) + 1, (k) => spectrum[k] > 1e-9);
  };
  const range = (first: number, last: number) => indicesWhere(last + 1, (k) => k >= first);

  it.each([
    [100, 7, 29, range(7, 29)],
    [100, 0, 50, range(0, 50)],
    [101, 47.5, 50.5, range(48, 50)],
  ])('fills exactly the band, at the power (%i Hz, %d to %d)', (sampleRate, low, high, lines) => {
    const options = { duration: 1, sampleRate, minFrequency: low, maxFrequency: high, power: 3 };
    const { signals } = bandNoise(options).run({}, QUIET);
    expect(linesOf(signals.data)).toEqual(lines);
    expect(power(signals.data)).toBeCloseTo(3, 12);
  });

  it('puts the band at every place on its grid, the last included', () => {
    const edges = { minFrequency: 0.1, maxFrequency: 0.5, bandwidth: 0.1, bandStep: 0.1 };
    const source = bandNoise({ duration: 100, sampleRate: 2, ...edges, count: 40 });
    const { signals, bands } = source.run({}, QUIET);
    const starts = bands.getColumn(0).map((hertz) => Math.round(100 * hertz));
    expect(new Set(starts)).toEqual(new Set([10, 20, 30, 40]));
    starts.forEach((bin, i) => expect(linesOf(signals.row(i))).toEqual(range(bin, bin + 10)));
  });

  it.each([
    [10e3, 20e3, 10],
    [0, 5e3, 10],
    [10e3, 20e3, 100],
  ])('stays stable from %i to %i Hz of 1 MHz at order %i', (minFrequency, maxFrequency, order) => {
    const options = { duration: 0.1, sampleRate: 1e6, minFrequency, maxFrequency, order };
    const { data } = bandNoise({ ...options, filter: 'butterworth' }).run({}, QUIET).signals;
    const inside = spectrumOf(data).subarray(minFrequency / 10, maxFrequency / 10);
    expect((2 * power(inside) * inside.length) / data.length).toBeGreaterThan(0.93);
    expect(Math.abs(power(data.subarray(50_000)) - 1)).toBeLessThan(0.25);
  });

  it('adds white noise at an exact ratio', () => {
    const { signals, clean } = bandNoise({ duration: 1, sampleRate: 64, snrDb: 7 }).run({}, QUIET);
    const score = snrAnalyzer().run({ reference: clean, estimate: signals }, QUIET);
    expect(score.meanDb).toBeCloseTo(7, 9);
  });

  it.each([
    [{ maxFrequency: 51 }, 'at most half the sample rate, 50 Hz'],
    [{ minFrequency: 50 }, 'below the upper edge, 50 Hz'],
    [{ minFrequency: 20, bandwidth: 31 }, 'at most the 30 Hz between the edges'],
    [{ bandwidth: 0.5 }, 'at least the spacing of the DFT bins, 1 Hz'],
    [{ minFrequency: 3.2, maxFrequency: 3.8 }, 'maxFrequency is 3.8 Hz'],
  ])('refuses %j', (options, message) => {
    expect(() => bandNoise({ duration: 1, sampleRate: 100, ...options })).toThrow(message);
  });
});
