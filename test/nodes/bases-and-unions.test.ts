import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  ComplexMatrix,
  dctDictionary,
  DenseMatrix,
  Graph,
  identityDictionary,
  idftDictionary,
  idhtDictionary,
  l1Reconstructor,
  matrixDictionary,
  multiply,
  subsetSampler,
  unionDictionary,
  waveletDictionary,
  waveletOperator,
  type Dictionary,
} from 'sparseflow';
import { WAVELETS } from '../../src/kernels/operators/wavelet.js';
import { daubechiesFilter } from '../../src/kernels/signals/daubechies.js';
import { dot, supportOf } from '../../src/kernels/vector.js';
import { expectNear, QUIET } from '../support/stages.js';

const atomsOf = (node: {
  run(inputs: object, settings: typeof QUIET): { dictionary: Dictionary };
}) => node.run({}, QUIET).dictionary;

describe('wavelets', () => {
  it.each(WAVELETS.map((name, i) => [name, i + 1] as const))(
    '%s meets the equations that define it',
    (_name, moments) => {
      const h = daubechiesFilter(moments);
      expect(h).toHaveLength(2 * moments);
      for (let k = 0; k < moments; k++) {
        expectNear([dot(h.subarray(2 * k), h)], [Number(k === 0)], 1e-14);
        const powers = h.map((_, i) => (-1) ** i * (i / moments - 1) ** k);
        expectNear([dot(h, powers)], [0], 1e-14);
      }
      // Minimum phase: the energy comes no later than in the mirror image.
      expect(dot(h.subarray(0, moments), h)).toBeGreaterThan(0.5 - 1e-14);
    },
  );

  it('db2 has its closed form', () => {
    const root = Math.sqrt(3);
    const wanted = [1 + root, 3 + root, 3 - root, 1 - root].map((tap) => tap / Math.sqrt(32));
    expectNear(daubechiesFilter(2), wanted, 1e-15);
  });

  it('gives the approximation, then details, with an odd value after its level’s', () => {
    const found = waveletOperator(5, { wavelet: 'haar' }).apply([1, 3, 4, 8, 7]) as Float64Array;
    expectNear(found, [8, -4, -Math.SQRT2, -2 * Math.SQRT2, 7]);
  });

  it('is an orthonormal basis at every length and depth', () => {
    const [length, depth] = [fc.integer({ min: 2, max: 70 }), fc.integer({ min: 1, max: 6 })];
    const property = fc.property(length, depth, fc.constantFrom(...WAVELETS), (n, d, wavelet) => {
      const levels = Math.min(d, Math.floor(Math.log2(n)));
      const atoms = atomsOf(waveletDictionary({ samples: n, wavelet, levels })).toMatrix();
      const gram = multiply(atoms, atoms, { adjointA: true });
      expectNear(gram.data, DenseMatrix.eye(n).to1DArray(), 1e-13);
    });
    fc.assert(property, { seed: 6, numRuns: 100 });
  });

  it('has no details on a cubic, except where the circle closes', () => {
    const cubic = Array.from({ length: 256 }, (_, i) => (i / 256) ** 3);
    const found = waveletOperator(256, { levels: 1 }).apply(cubic) as Float64Array;
    expectNear(found.subarray(130, 254), new Float64Array(124), 1e-14);
  });

  it('chooses its levels, and refuses too many', () => {
    expect(waveletDictionary({ samples: 1000 }).run({}, QUIET).levels).toBe(7);
    expect(() => waveletDictionary({ samples: 15, levels: 4 })).toThrow('it must be at most 3');
    expect(() => waveletOperator(8, { wavelet: 'db11' as never })).toThrow('one of haar, db2');
  });
});

describe('matrixDictionary', () => {
  it.each([
    [[[1, 0.1]]],
    [DenseMatrix.from([[1], [2]])],
    [{ re: [[1, 2]], im: [[3, -4]] }],
    [ComplexMatrix.from({ re: [[1], [2]], im: [[3], [-4]] })],
  ])('round-trips %j through JSON', async (matrix) => {
    const graph = new Graph({ seed: 1 });
    graph.add('own', matrixDictionary({ matrix, sampleRate: 5 }));
    const copy = Graph.fromJSON(JSON.parse(JSON.stringify(graph)));
    const found = (await copy.run({ verbose: false })).outputs.own.dictionary as Dictionary;
    expect(JSON.stringify(found.toMatrix())).toBe(JSON.stringify(matrix));
    expect(found.sampleRate).toBe(5);
  });

  it('keeps its own copy, and refuses bad atoms', () => {
    const matrix = DenseMatrix.from([[1, 2]]);
    const node = matrixDictionary({ matrix });
    matrix.set(0, 0, 9);
    expect([...atomsOf(node).toMatrix().data]).toEqual([1, 2]);
    expect(() => matrixDictionary({ matrix: [[1, NaN]] })).toThrow('holds NaN');
    expect(() => matrixDictionary({ matrix, frequencies: [1] })).toThrow('each of the 2 atoms');
  });
});

describe('unionDictionary', () => {
  const tones = { duration: 1, sampleRate: 64, spacing: 1, tones: 20 };
  const members = {
    spikes: atomsOf(identityDictionary({ samples: 64 })),
    dct: atomsOf(dctDictionary({ samples: 64, sampleRate: 64 })),
    idft: atomsOf(idftDictionary(tones)),
    idht: atomsOf(idhtDictionary(tones)),
  };
  const unite = (first: Dictionary, second: Dictionary, gains?: number[]) =>
    unionDictionary({ gains }).run({ first, second }, QUIET).dictionary;

  it('puts any two side by side, and stores them only if both are stored', () => {
    for (const first of Object.values(members)) {
      for (const second of Object.values(members)) {
        const union = unite(first, second, [1, 2]);
        const [left, right, all] = [first, second, union].map((d) =>
          ComplexMatrix.from(d.toMatrix()),
        );
        expectNear(all.row(5), [...left.row(5), ...right.row(5).map((entry) => 2 * entry)]);
        expect(union.operator.complex).toBe(first.operator.complex || second.operator.complex);
        expect(!union.operator.matrix).toBe(!first.operator.matrix || !second.operator.matrix);
      }
    }
  });

  it('keeps frequencies where members have them', () => {
    const union = unite(members.spikes, members.idft);
    expect(union.atomsInBand(0, 2)).toEqual([84, 85, 64, 65]);
    expect(union.sampleRate).toBe(64);
    expect(unite(members.spikes, members.spikes).frequencies).toBeUndefined();
  });

  it('separates a spike from a tone, whose coefficients stay conjugate', () => {
    const signal = Array.from(
      { length: 64 },
      (_, i) => 2 * Math.cos((2 * Math.PI * 5 * i) / 64 + 1) + (i === 9 ? 3 : 0),
    );
    const { observations } = subsetSampler({ keep: 1 }).run({ signals: signal }, QUIET);
    const dictionary = unite(members.spikes, members.idft);
    const { coefficients } = l1Reconstructor({ lambda: 0.1 }).run(
      { observations, dictionary },
      QUIET,
    );
    const { data } = coefficients.values;
    expect(supportOf(data, 2)).toEqual([9, 68, 88]);
    const [re, im] = [2 * Math.cos(1), 2 * Math.sin(1)];
    const found = [9, 68, 88].flatMap((atom) => [data[2 * atom], data[2 * atom + 1]]);
    expectNear(found, [3, 0, re, im, re, -im], 1e-9);
  });

  it('refuses members of different lengths or rates', () => {
    const other = (samples: number, sampleRate?: number) => () =>
      unite(members.dct, atomsOf(identityDictionary({ samples, sampleRate })));
    expect(other(8)).toThrow('"first" has 64 samples, but "second" has 8');
    expect(other(64, 10)).toThrow('a sample rate of 10 Hz');
  });
});
