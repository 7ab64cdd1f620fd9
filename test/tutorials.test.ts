import { fftOperator, multiply } from 'sparseflow';
import { expect, it } from 'vitest';
import { runExample } from './support/examples.js';
import { expectClose, largestOf, QUIET, stream } from './support/numbers.js';

/** The tones in a real signal that lasts 1 ms, by frequency in kHz. */
function linesOf({ data }) {
  const { re, im } = fftOperator(data.length).apply({ re: data, im: data.map(() => 0) });
  return [...re.keys()]
    .map((kHz) => ({
      kHz,
      amplitude: (2 * Math.hypot(re[kHz], im[kHz])) / Math.sqrt(data.length),
      phase: (180 * Math.atan2(im[kHz], re[kHz])) / Math.PI,
    }))
    .filter(({ kHz, amplitude }) => kHz <= data.length / 2 && amplitude > 1e-9);
}

const energy = (values) => values.reduce((sum, value) => sum + value * value, 0);

it('1.1: one tone of unit power, with noise at exactly 5 dB', async () => {
  const { result, tones } = await runExample('tutorial-1-1');
  const [clean, noisy] = [result.get(tones.clean), result.get(tones.signals)];
  const lines = linesOf(clean);
  expect([clean.columns, lines.length]).toEqual([1000, 1]);
  expect(lines[0].kHz >= 1 && lines[0].kHz <= 10).toBe(true);
  expectClose([lines[0].amplitude, energy(clean.data) / 1000], [Math.SQRT2, 1]);
  const noise = noisy.data.map((value, i) => value - clean.data[i]);
  expect(10 * Math.log10(energy(clean.data) / energy(noise))).toBeCloseTo(5, 9);
});

it('1.2: three listed tones and three drawn from the grids', async () => {
  const { result, tones } = await runExample('tutorial-1-2');
  const lines = linesOf(result.get(tones.signals));
  expect([result.get(tones.signals).columns, lines.length]).toEqual([100, 6]);
  expect(lines.filter(({ kHz }) => [2, 3, 4].includes(kHz))).toHaveLength(3);
  for (const { kHz, amplitude, phase } of lines) {
    const onGrid = Math.min(10, Math.max(1, Math.round(10 * amplitude))) / 10;
    expect(amplitude).toBeCloseTo([2, 3, 4].includes(kHz) ? kHz - 1 : onGrid, 10);
    expect(phase).toBeCloseTo(Math.min(90, Math.max(0, Math.round(phase))), 8);
  }
});

it('2.1: eight ascending samples, and Φ·x is the observation', async () => {
  const { result, tones, sampler, phi } = await runExample('tutorial-2-1');
  const [points, samples] = [result.get(sampler.gridPoints), result.get(sampler.samples)];
  expect([points, samples, points / samples, phi.rows, phi.columns]).toEqual([
    1000, 8, 125, 8, 1000,
  ]);
  const observations = result.get(sampler.observations);
  expect(
    observations.indices().every((index, i, all) => index > (all[i - 1] ?? -1) && index < 1000),
  ).toBe(true);
  expect(multiply(result.get(tones.signals), phi, { adjointB: true }).data).toEqual(
    observations.values[0],
  );
});

it.each([
  ['3-1', [40, 20], (i) => Math.cos((2 * Math.PI * 1000 * i) / 40e3), 1],
  ['3-2', [1000, 200], (i) => Math.sin(2 * Math.PI * 2000 * (10e-6 + i / 1e6)), 0.125333],
])('%s: two conjugate atoms add up to a real tone', async (name, shape, tone, first) => {
  const { result, dictionary, sum } = await runExample(`tutorial-${name}`);
  const { samples, atoms } = result.get(dictionary);
  const { data } = result.get(sum.signals);
  expect([samples, atoms]).toEqual(shape);
  expectClose(
    data,
    data.map((_, i) => tone(i)),
  );
  expect(data[0]).toBeCloseTo(first, 6);
  expect(largestOf(result.get(sum.sums).im.data)).toBeLessThan(1e-15);
  expect(result.warnings).toEqual([]);
});

it('4.1: finds coefficients 2 and 6, a little shrunk, at 40.9 dB over 500 patterns', async () => {
  const { graph, result, sampler, l1, snr } = await runExample('tutorial-4-1');
  const found = result.get(l1.coefficients).values.data;
  expect(
    [...found.keys()].sort((a, b) => Math.abs(found[b]) - Math.abs(found[a])).slice(0, 2),
  ).toEqual([6, 2]);
  for (const shrinkage of [1 - found[2], 2 - found[6]])
    expect(shrinkage > 0 && shrinkage < 0.1).toBe(true);

  const random = stream(1);
  let total = 0;
  for (let trial = 0; trial < 500; trial++) {
    graph.configure(sampler, (options) => (options.patterns = [random.sample(100, 15)]));
    total += (await graph.run(QUIET)).get(snr.meanDb);
  }
  // Scores spread by about 3 dB, so two means of 500 differ by 0.2 dB at one standard error.
  expect(Math.abs(total / 500 - 40.9)).toBeLessThan(0.6);
});

it('5.1: matches RxCS within sampling error, and passes 100 dB with a refit', async () => {
  const { shrunk, refitted, snr, observations, dictionary } = await runExample('tutorial-5-1');
  expect(shrunk.get(observations).theta(shrunk.get(dictionary)).toMatrix()).toMatchObject({
    rows: 40,
    columns: 80,
  });
  // Three standard errors of the difference between two sets of 200 trials.
  expect(Math.abs(shrunk.get(snr.meanDb) - 23.22)).toBeLessThan(3 * 4.11 * Math.sqrt(2 / 200));
  expect(Math.abs(shrunk.get(snr.successRate) - 0.925)).toBeLessThan(
    3 * Math.sqrt((2 * 0.925 * 0.075) / 200),
  );
  expect(refitted.get(snr.snrDb).filter((score) => score > 100).length).toBeGreaterThanOrEqual(196);
});
