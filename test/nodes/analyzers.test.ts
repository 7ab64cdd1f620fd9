import { describe, expect, it } from 'vitest';
import {
  coefficientAnalyzer,
  coherenceAnalyzer,
  dctDictionary,
  DenseMatrix,
  externalSampler,
  fftOperator,
  identityDictionary,
  RandomStream,
  snrAnalyzer,
  supportAnalyzer,
  unionDictionary,
} from 'sparseflow';
import { expectNear, QUIET, ramps } from '../support/stages.js';

const SCALES = [1, 1e-12, 1e12];
const pairAt = (scale: number, reference: number[], estimate: number[]) => ({
  reference: reference.map((value) => scale * value),
  estimate: estimate.map((value) => scale * value),
});

describe('PRD and PRDN', () => {
  const score = (reference: number[], estimate: number[], scale = 1) =>
    snrAnalyzer({ skipMissing: true }).run(pairAt(scale, reference, estimate), QUIET);

  it.each(SCALES)('follow their formulas at scale %d', (scale) => {
    const { prd, prdn, meanDb } = score([3, 4, NaN], [3, 4.5, 0], scale);
    expectNear([prd[0], prdn[0], meanDb], [10, 50 * Math.SQRT2, 20], 1e-11);
  });

  it('an offset flatters PRD only', () => {
    const { prd, prdn } = score([999, 1001], [1000, 1000]);
    expect(prd[0]).toBeLessThan(0.1);
    expect(prdn[0]).toBe(100);
  });

  it('a flat reference gives 0 or ∞, never NaN', () => {
    expect(score([0.1, 0.1, 0.1], [0.1, 0.1, 0.1]).prdn[0]).toBe(0);
    expect(score([0.1, 0.1, 0.1], [0.1, 0.1, 0.2]).prdn[0]).toBe(Infinity);
  });
});

describe('supportAnalyzer', () => {
  it.each(SCALES)('counts against the reference’s own scale, here %d', (scale) => {
    const pair = pairAt(scale, [1, -2, 3, 0, 0, 0], [5, 1e-9, 3, -1, 1, 1e-9]);
    const { found, missed, spurious, successRate } = supportAnalyzer().run(pair, QUIET);
    expect([found[0], missed[0], spurious[0], successRate]).toEqual([2, 1, 2, 0]);
  });

  it('sees imaginary parts, and refuses different sizes', () => {
    const pair = { reference: [0, 1], estimate: { re: [0, 0], im: [0, 2] } };
    expect(supportAnalyzer().run(pair, QUIET).successRate).toBe(1);
    expect(() => supportAnalyzer().run({ ...pair, estimate: [1] }, QUIET)).toThrow('2 atoms');
  });
});

describe('coefficientAnalyzer', () => {
  it('gives each vector’s relative error, with imaginary parts', () => {
    const reference = DenseMatrix.wrap(3, 2, new Float64Array([3, 4, 1, 0, 0, 0]));
    const im = DenseMatrix.wrap(3, 2, new Float64Array([1, 0, 0, 1e-5, 0, 0]));
    const result = coefficientAnalyzer().run({ reference, estimate: { re: reference, im } }, QUIET);
    expectNear(result.error, [0.2, 1e-5, 0]);
    expect([...result.successes]).toEqual([0, 1, 1]);
  });
});

describe('coherenceAnalyzer', () => {
  const measure = (dictionary: any, observations?: any) =>
    coherenceAnalyzer().run({ dictionary, observations }, QUIET);

  it('gives 1/√n for spikes and complex tones', () => {
    const first = identityDictionary({ samples: 49 }).run({}, QUIET).dictionary;
    const { dictionary } = unionDictionary().run({ first, second: fftOperator(49) }, QUIET);
    expect(measure(dictionary).coherence).toBeCloseTo(1 / 7, 13);
  });

  it('meets the Welch bound on three evenly spread lines, whatever their lengths', () => {
    const lines = [Math.cos, Math.sin].map((part) =>
      SCALES.map((scale, k) => scale * part((Math.PI * k) / 3)),
    );
    const { coherence, welchBound } = measure(lines);
    expectNear([coherence, welchBound], [0.5, 0.5]);
  });

  it('finds a planted pair among many atoms, some of them zero', () => {
    const atoms = DenseMatrix.wrap(30, 1200, new RandomStream('atoms').normals(36_000));
    const opposite = atoms.getColumn(40).map((entry) => -3 * entry);
    atoms.mulColumn(7, 0).setColumn(1100, opposite);
    const { coherence, pair } = measure(atoms);
    expectNear([coherence, ...pair], [1, 40, 1100]);
  });

  it('measures Θ, where an atom that the samples miss has no direction', () => {
    const { dictionary } = dctDictionary({ samples: 3 }).run({}, QUIET);
    const sampler = externalSampler({ patterns: [[1]] });
    const { observations } = sampler.run({ signals: ramps(1, 3) }, QUIET);
    expectNear([measure(dictionary).coherence], [0]);
    expect([...measure(dictionary, observations).pair]).toEqual([0, 2]);
  });
});
