import {
  coefficientSource,
  cosineDictionary,
  dctDictionary,
  Graph,
  idftDictionary,
  idhtDictionary,
  synthesizer,
} from 'sparseflow';
import { describe, expect, it } from 'vitest';
import { transpose } from '../../src/kernels/matrix/transpose.js';
import { expectClose, QUIET } from '../support/numbers.js';
import { referenceArray, referenceCases } from '../support/reference.js';
import { describeShared } from '../support/requirements.js';

const TONES = { duration: 1e-3, sampleRate: 40e3, spacing: 1e3, tones: 4 };
const make = (factory, options) => factory(options).run({}, QUIET).dictionary;
const synthesize = (dictionary, given, options = {}) => {
  const { coefficients } = coefficientSource(given).run({ dictionary }, QUIET);
  return synthesizer(options).run({ coefficients, dictionary }, QUIET).signals;
};

async function warningsOf(build) {
  const graph = new Graph(QUIET);
  build(graph);
  return (await graph.run()).warnings.map(({ message }) => message);
}

describe('dictionaries', () => {
  it.each([false, true])('hold A·cos(2πft + φ) as the docs say (mirrored: %s)', (mirrored) => {
    const options = { ...TONES, mirrored, firstFrequency: 2e3, startTime: -1e-4 };
    const [atoms, c, s] = [[1, mirrored ? 6 : 5], 2 * Math.cos(0.7), 2 * Math.sin(0.7)];
    for (const signals of [
      synthesize(make(idftDictionary, options), { atoms, values: [c, c], imaginary: [s, -s] }),
      synthesize(make(idhtDictionary, options), { atoms, values: [c, -s] }),
    ]) {
      expect(signals.times()[0]).toBe(-1e-4);
      expectClose(
        signals.data,
        signals.times().map((t) => 2 * Math.cos(2 * Math.PI * 3e3 * t + 0.7)),
      );
    }
  });

  it('give cosines and the DCT basis their frequencies', () => {
    const cosine = synthesize(make(cosineDictionary, { samples: 50, tones: 5, spacing: 2 }), {
      atoms: [2],
      values: [1],
    });
    expectClose(
      cosine.data,
      cosine.times().map((t) => Math.cos(2 * Math.PI * 6 * t)),
    );
    const dct = make(dctDictionary, { samples: 7, sampleRate: 14 });
    const atom = synthesize(dct, { atoms: [3], values: [1] });
    expectClose(
      atom.data,
      atom
        .times()
        .map((t) => Math.sqrt(2 / 7) * Math.cos(2 * Math.PI * dct.frequencies[3] * (t + 1 / 28))),
    );
  });

  it('find the atoms of a band, to which a synthesis can be limited', () => {
    const dictionary = make(idftDictionary, TONES);
    const band = dictionary.atomsInBand(2e3, 3e3);
    expect(band).toEqual([5, 6, 1, 2]);
    const limited = synthesize(
      dictionary,
      { atoms: [0, 4, 1, 5], values: [7, 7, 1, 1] },
      { atoms: band },
    );
    expectClose(
      limited.data,
      limited.times().map((t) => Math.cos(2 * Math.PI * 2e3 * t)),
    );
  });

  it('warn of aliases, and of an imaginary part left out', async () => {
    expect(
      await warningsOf((graph) => graph.add('d', idhtDictionary({ ...TONES, tones: 20 }))),
    ).toEqual([expect.stringMatching(/20000 Hz.*aliases/)]);
    const lone = await warningsOf((graph) => {
      const { dictionary } = graph.add('d', idftDictionary(TONES));
      const { coefficients } = graph.add('c', coefficientSource({ atoms: [0], values: [1] }), {
        dictionary,
      });
      graph.add('s', synthesizer(), { coefficients, dictionary });
    });
    expect(lone).toEqual([expect.stringMatching(/imaginary part/)]);
  });

  it('refuse times and tones off their grids, and atoms that do not exist', () => {
    expect(() => idftDictionary({ ...TONES, duration: 1.01e-3 })).toThrow(
      /duration is 0.00101 s.*0.000025 s/,
    );
    expect(() => idftDictionary({ ...TONES, startTime: 1e-5 })).toThrow(/startTime/);
    expect(() => idftDictionary({ ...TONES, firstFrequency: 1500 })).toThrow(/multiple of spacing/);
    expect(() => idftDictionary({ ...TONES, tones: 1e8 })).toThrow(/limit/);
    expect(() => synthesize(make(idftDictionary, TONES), { atoms: [8], values: [1] })).toThrow(
      /atoms\[0\] is 8.*0 to 7/,
    );
  });
});

describeShared('dictionaries beside RxCS', () => {
  it('have the reference atoms and frequencies', () => {
    for (const { kind, settings: s, atomsInRows, frequencies, shape } of referenceCases()
      .dictionaries) {
      const dictionary = make(kind === 'IDFT' ? idftDictionary : idhtDictionary, {
        duration: s.tS,
        sampleRate: s.fR,
        spacing: s.fDelta,
        tones: s.nTones,
        firstFrequency: s.fFirst,
        startTime: s.tStart,
        mirrored: s.bFreqSym === 1,
      });
      expect([dictionary.atoms, dictionary.samples]).toEqual(shape);
      expectClose(transpose(dictionary.toMatrix()).data, referenceArray(atomsInRows).data);
      expectClose(dictionary.frequencies, frequencies);
    }
  });
});
