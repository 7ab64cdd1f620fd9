import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  additiveSampler,
  angieSampler,
  dctDictionary,
  DenseMatrix,
  Graph,
  identityDictionary,
  jitteredSampler,
  l1Reconstructor,
  linearSystem,
  matrixSampler,
  measurementOperator,
  multiply,
  observationSaturator,
  RandomStream,
  saturator,
  snrAnalyzer,
  sparseSolver,
  sparseVectors,
  subsetSampler,
  supportAnalyzer,
  synthesizer,
  uniformSampler,
} from 'sparseflow';
import { MEASUREMENT_KINDS, type MeasurementKind } from '../../src/kernels/sampling/measurement.js';
import { referenceCases } from '../support/reference.js';
import { describeShared } from '../support/requirements.js';
import {
  expectNear,
  gapsOf,
  moments,
  patternsOf,
  QUIET,
  ramps,
  warningsOf,
} from '../support/stages.js';

type Sampler = { run(inputs: { signals: any }, settings: typeof QUIET): { observations: any } };

const sample = (node: Sampler, count: number, samples: number, sampleRate?: number) =>
  node.run({ signals: ramps(count, samples, sampleRate) }, QUIET).observations;

describe('pattern samplers', () => {
  const samplers = [uniformSampler, jitteredSampler, additiveSampler, subsetSampler];

  it('give ascending grid points inside the signal, no more than asked', () => {
    const sizes = [1, 1, 1].map((min, i) => fc.integer({ min, max: [80, 80, 3][i] }));
    const property = fc.property(fc.constantFrom(...samplers), fc.tuple(...sizes), (make, size) => {
      const [asked, points, grid] = [Math.min(size[0], size[1]), size[1], size[2]];
      const observations = sample(make({ keep: asked / points, grid }), 3, points * grid, 1);
      patternsOf(observations).forEach((pattern, i) => {
        expect([...observations.values[i]]).toEqual(pattern);
        expect(pattern.every((index) => index % grid === 0)).toBe(true);
        expect(Math.min(...gapsOf(pattern))).toBeGreaterThan(0);
        expect(pattern.length).toBeLessThanOrEqual(asked);
        if (make === subsetSampler) expect(pattern).toHaveLength(asked);
      });
    });
    fc.assert(property, { seed: 4, numRuns: 300 });
  });

  it('uniformSampler rounds half offsets to even, and never starts before the signal', () => {
    const pattern = (offset: number, points: number) =>
      patternsOf(sample(uniformSampler({ keep: 3 / points, offset }), 1, points))[0];
    expect(pattern(0.5, 15)).toEqual([1, 6, 11]);
    expect(pattern(0.5, 21)).toEqual([3, 10, 17]);
    expect(pattern(0.01, 15)).toEqual([0, 5, 10]);
  });

  it('uniformSampler gives every signal of a batch its Φ', () => {
    const observations = sample(uniformSampler({ keep: 0.25 }), 3, 16);
    expect(observations.phi(2).apply(ramps(1, 16).data)).toEqual(observations.values[2]);
  });

  it('warn when a whole gap changes what was asked', async () => {
    const signals = ramps(2, 100);
    expect(await warningsOf(uniformSampler({ keep: 0.7 }), { signals })).toEqual([
      'the mean gap of 1.43 grid steps is rounded to 1, so the last 30% of each signal is not sampled',
    ]);
    const [fewer] = await warningsOf(jitteredSampler({ keep: 0.7 }), { signals });
    expect(fewer).toContain('only about 50 of the 70 samples fit');
    expect(await warningsOf(additiveSampler({ keep: 0.2 }), { signals })).toEqual([]);
  });

  it('jitter stays put while additive shifts pile up', () => {
    const spreadOf = (make: typeof jitteredSampler) => {
      const patterns = patternsOf(sample(make({ keep: 0.01, variance: 0.01 }), 400, 2000));
      return moments(patterns.map((pattern) => pattern[15])).deviation;
    };
    expectNear([spreadOf(jitteredSampler) / 10, spreadOf(additiveSampler) / 40], [1, 1], 0.1);
  });

  it.each([angieSampler, jitteredSampler, subsetSampler])('share one pattern if asked', (make) => {
    const [own, shared] = [false, true].map((samePattern) =>
      sample(make({ keep: 0.2, samePattern }), 2, 100),
    );
    expect(own.indices(1)).not.toEqual(own.indices(0));
    expect(shared.phi(1)).toBe(shared.phi(0));
  });
});

describeShared('the reference samplers', () => {
  it('match in pattern or in statistics', () => {
    for (const { kind, settings, ...wanted } of referenceCases().otherSamplers) {
      if (kind === 'uniform') {
        const { tS, fR, Tg, fSamp, iAlpha } = settings;
        const node = uniformSampler({ grid: Tg, meanRate: fSamp, offset: iAlpha });
        expect(patternsOf(sample(node, 1, Math.round(tS * fR), fR))).toEqual([wanted.patternRep]);
        continue;
      }
      const make = kind === 'jittered' ? jitteredSampler : additiveSampler;
      const node = make({ keep: wanted.nK_s / wanted.nK_g, variance: wanted.iSigma });
      const patterns = patternsOf(sample(node, wanted.patterns, wanted.nK_g));
      const gaps = moments(patterns.flatMap(gapsOf));
      const count = moments(patterns.map(({ length }) => length)).mean;
      expectNear([count / wanted.countMean, gaps.mean / wanted.intervalMean], [1, 1], 0.01);
      expectNear([gaps.deviation / wanted.intervalStd], [1], 0.03);
    }
  });
});

describe('measurement matrices', () => {
  const entries = (kind: MeasurementKind, rows: number, columns: number, more = {}) =>
    measurementOperator(
      kind,
      { rows, columns, ...more },
      new RandomStream(kind, rows, columns),
    ).toMatrix() as DenseMatrix;
  const theirs = { convention: 'compsensepack' };

  it('have the stated entries', () => {
    expectNear(Object.values(moments(entries('gaussian', 100, 400).data)), [0, 0.1], 0.002);
    expectNear([moments(entries('gaussian', 100, 400, theirs).data).deviation], [0.01], 0.0002);
    expect(new Set(entries('scaledBinary', 16, 40).data)).toEqual(new Set([-0.25, 0.25]));
    expect(new Set(entries('scaledBinary', 4, 16, theirs).data)).toEqual(new Set([-0.25, 0.25]));
    expectNear(Object.values(moments(entries('unscaledBinary', 100, 400).data)), [0, 1], 0.02);
    expect(entries('dbbd', 2, 4).to1DArray()).toEqual([1, 1, 0, 0, 0, 0, 1, 1]);
    expect(entries('dbbd', 2, 3).to1DArray()).toEqual([1, 1, 0, 0, 0, 1]);
  });

  it.each([64, 9000])('sparseBinary has its ones in each of %i columns', (columns) => {
    const matrix = entries('sparseBinary', 32, columns);
    expect(new Set(matrix.data)).toEqual(new Set([0, 1]));
    expect(new Set(matrix.sum('column'))).toEqual(new Set([12]));
  });

  it.each([1, 2, 7, 8])('partialFourier has orthonormal tones as rows at length %i', (length) => {
    const tones = Array.from({ length }, (_, k) => {
      const [bin, wave] = [Math.ceil(k / 2), k > 0 && k % 2 === 0 ? Math.sin : Math.cos];
      const weight = Math.sqrt((bin === 0 || 2 * bin === length ? 1 : 2) / length);
      return Array.from({ length }, (_, i) => weight * wave((-2 * Math.PI * bin * i) / length));
    });
    expectNear(entries('partialFourier', length, length).data, tones.flat());
    for (let rows = 1; rows < length; rows++) {
      const matrix = entries('partialFourier', rows, length);
      const gram = multiply(matrix, matrix, { adjointB: true });
      expectNear(gram.data, DenseMatrix.eye(rows).to1DArray());
    }
  });

  it('measure long signals without storing Φ, and refuse what cannot be stored', () => {
    const signals = [new Float64Array(2 ** 17).fill(1)];
    const run = (matrix: MeasurementKind) =>
      matrixSampler({ matrix, keep: 0.25 }).run({ signals }, QUIET);
    expect(new Set(run('dbbd').observations.values[0])).toEqual(new Set([4]));
    expect(run('partialFourier').samples).toBe(2 ** 15);
    expect(() => run('gaussian')).toThrow('the gaussian matrix would hold 32768 × 131072');
  });

  it('refuse impossible shapes', () => {
    expect(() => sample(matrixSampler({ measurements: 9 }), 1, 8)).toThrow(
      "the signals' 8 samples",
    );
    expect(() => entries('sparseBinary', 4, 8, { onesPerColumn: 5 })).toThrow('at most the 4');
    expect(() => entries('binary' as never, 4, 8)).toThrow('it must be one of gaussian');
    expect(() => matrixSampler({ keep: 1, onesPerColumn: 2 })).toThrow('unless matrix is');
  });
});

describe('saturation', () => {
  const limits = { min: 1, max: 3 };

  it('clips and marks signals, and keeps values on a limit', () => {
    const result = saturator(limits).run({ signals: [0, 1, NaN, 3, 4, 5] }, QUIET);
    expect([...result.signals.data]).toEqual([1, 1, NaN, 3, 3, 3]);
    expect([...result.marks.data]).toEqual([-1, 0, NaN, 0, 1, 1]);
    expect(patternsOf(result.observations)).toEqual([[1, 3]]);
    expect(result).toMatchObject({ below: 1, above: 2, saturated: 0.6 });
    expect(() => saturator({ min: 1, max: 1 })).toThrow('min is 1; it must be below max, 1');
  });

  it.each([jitteredSampler({ keep: 0.5 }), matrixSampler({ keep: 0.5 })])(
    'drops saturated observations of $definition.type with their rows of Φ',
    (sampler) => {
      const all = sample(sampler, 4, 40);
      const node = observationSaturator({ min: 5, max: 30 });
      const { observations, clipped, marks } = node.run({ observations: all }, QUIET);
      expect(observations.areSamples).toBe(all.areSamples);
      observations.values.forEach((values, i) => {
        expect(values).toEqual(all.values[i].filter((v: number) => v >= 5 && v <= 30));
        expect(marks.row(i).filter((mark) => mark === 0)).toHaveLength(values.length);
        expect(Math.max(...clipped.values[i])).toBe(30);
        expectNear(observations.phi(i).apply(ramps(1, 40).data) as Float64Array, values);
      });
    },
  );
});

describe('an experiment', () => {
  function experiment(sampler: ReturnType<typeof matrixSampler | typeof subsetSampler>) {
    const graph = new Graph({ seed: 3 });
    const { dictionary } = graph.add('dct', dctDictionary({ samples: 128 }));
    const source = sparseVectors({ length: 128, nonZeros: 3, values: [-1, 1], count: 4 });
    const { coefficients } = graph.add('source', source);
    const { signals } = graph.add('signals', synthesizer(), { coefficients, dictionary });
    const { observations } = graph.add('sampler', sampler as any, { signals }) as any;
    return { graph, dictionary, coefficients, signals, observations };
  }

  // Sums of neighbours and bins of a Fourier transform miss some cosines altogether.
  const incoherent = MEASUREMENT_KINDS.filter((kind) => !['dbbd', 'partialFourier'].includes(kind));
  it.each([
    ...incoherent.map((matrix) => matrixSampler({ matrix, keep: 0.5 })),
    ...[jitteredSampler, additiveSampler, subsetSampler].map((make) => make({ keep: 0.5 })),
  ])('recovers through $definition.type $options.matrix', async (sampler) => {
    const { graph, dictionary, signals, observations } = experiment(sampler);
    const l1 = graph.add('l1', l1Reconstructor(), { observations, dictionary });
    graph.add('snr', snrAnalyzer(), { reference: signals, estimate: l1.signals });
    const result = await Graph.fromJSON(JSON.parse(JSON.stringify(graph))).run({ verbose: false });
    expect(Math.min(...(result.outputs.snr.snrDb as Float64Array))).toBeGreaterThan(100);
  });

  it('recovers spikes from a few Fourier bins', () => {
    const signals = new Float64Array(127).fill(1, 5, 6).fill(-2, 90, 92);
    const sampler = matrixSampler({ matrix: 'partialFourier', measurements: 41 });
    const { observations } = sampler.run({ signals }, QUIET);
    const { dictionary } = identityDictionary({ samples: 127 }).run({}, QUIET);
    expectNear(
      l1Reconstructor().run({ observations, dictionary }, QUIET).signals.data,
      signals,
      1e-9,
    );
  });

  it('hands Θ and y to sparseSolver', async () => {
    const { graph, dictionary, coefficients, observations } = experiment(
      matrixSampler({ keep: 0.5 }),
    );
    const { matrix, observed } = graph.add('system', linearSystem(), { observations, dictionary });
    const solver = graph.add('solver', sparseSolver({ lambda: 0.01 }), { matrix, observed });
    const wires = { reference: coefficients, estimate: solver.coefficients };
    const support = graph.add('support', supportAnalyzer({ threshold: 0.1 }), wires);
    expect((await graph.run({ verbose: false })).get(support.successRate)).toBe(1);
  });

  it('gives the Φ of one signal where each has its own', () => {
    const observations = sample(subsetSampler({ keep: 0.5 }), 2, 10);
    const { matrix, observed } = linearSystem({ signal: 1 }).run({ observations }, QUIET);
    expect(multiply(ramps(1, 10), matrix, { adjointB: true }).data).toEqual(observed.data);
    expect(() => linearSystem().run({ observations }, QUIET)).toThrow('each signal has its own Φ');
  });
});
