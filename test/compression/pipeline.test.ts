import { firstValueFrom, from, Subject, toArray } from 'rxjs';
import {
  blockEncoder,
  blockMatrix,
  bsblModel,
  decodeBlocks,
  DenseMatrix,
  encodeBlocks,
  Graph,
  idftDictionary,
  learnedDictionary,
  mixtureModel,
  multiply,
  Signals,
  signalSplitter,
  sl0,
  sparseModel,
  svd,
} from 'sparseflow';
import { describe, expect, it } from 'vitest';
import { snrDb } from '../../src/kernels/signals/quality.js';
import { expectClose, randomMatrix, stream } from '../support/numbers.js';
import { beats, decode, encode, phiOf, roundTrip, SEEDED } from './support.js';

const [training, phi] = [beats(2000), phiOf()];
const MODELS = Object.entries({
  mixture: mixtureModel({ components: 6 }).run({ training, phi }, SEEDED).model,
  'even window': mixtureModel({ components: 1, window: 4 }).run({ training, phi }, SEEDED).model,
  bsbl: bsblModel({ kron: 4, rounds: 5 }).run({ training, phi }, SEEDED).model,
  sl0: sparseModel().run({ phi }, SEEDED).model,
  kronecker: sparseModel({ kron: 3 }).run({ phi }, SEEDED).model,
});
const joined = (chunks) => chunks.flatMap((chunk) => [...chunk]);

describe.each(MODELS)('the %s decoder', (_name, model) => {
  it.each([1, 15, 16, 33, 100, 257])(
    'rebuilds all of %i samples, in a batch and in a stream',
    async (length) => {
      const signal = new Float64Array(length).map((_, i) => 0.2 + 0.1 * Math.sin(i / 25));
      const { compressed, measurements } = encode(signal, model);
      const whole = decode(compressed).data;
      expectClose(whole, signal, 0.1);
      expectClose(
        encode(whole, model).measurements.data.subarray(0, length >> 2),
        measurements.data.subarray(0, length >> 2),
        1e-5,
      );

      const chunks = [signal.slice(0, 7), [], signal.slice(7, 70), signal.slice(70)];
      const sent = from(chunks).pipe(encodeBlocks(model), decodeBlocks(model), toArray());
      expectClose(joined(await firstValueFrom(sent)).slice(0, length), whole, 1e-9);
    },
  );

  it('keeps missing samples missing, and rounds within the allowed loss', () => {
    const signal = beats(2500, 3).fill(NaN, 0, 3).fill(NaN, 900, 1000);
    const scoreOf = ({ compressed }) => {
      const found = decode(compressed).data;
      expect([...found].map(Number.isNaN)).toEqual([...signal].map(Number.isNaN));
      return snrDb(signal.filter(Number.isFinite), found.filter(Number.isFinite));
    };
    const rounded = encode(signal, model, { lossDb: 0.2 });
    const loss = scoreOf(encode(signal, model)) - scoreOf(rounded);
    expect(loss).toBeCloseTo(rounded.lossDb[0], 9);
    expect(loss).toBeGreaterThan(0.05);
    expect(loss).toBeLessThanOrEqual(0.2);
  });
});

describe('the pipeline', () => {
  const { model } = sparseModel({ kron: 2 }).run({ phi }, SEEDED);

  it('splits at the share, and keeps the time axis', () => {
    const signals = new Signals([[...Array(100).keys()]], { sampleRate: 10, names: ['x'] });
    const {
      training: first,
      test,
      boundary,
    } = signalSplitter({ train: 0.29 }).run({ signals }, SEEDED);
    expect([first.columns, boundary, test.get(0, 0), test.startTime, test.names]).toEqual([
      29,
      29,
      29,
      2.9,
      ['x'],
    ]);
  });

  it('shows its intermediates', () => {
    const { blocks, measurements } = encode([...Array(18).keys()], model);
    expect(blocks.getRow(1)).toEqual([16, ...Array(15).fill(17)]);
    expect(measurements.to2DArray()).toEqual([
      [6, 22, 38, 54],
      [67, 68, 68, 68],
    ]);
    const { kronPhi, dictionary, theta, thetaInverse } = sparseModel({ kron: 2 }).run(
      { phi },
      SEEDED,
    );
    expectClose(kronPhi.data, DenseMatrix.eye(2).kroneckerProduct(phi).to1DArray());
    expect(dictionary.toMatrix().get(3, 5)).toBeCloseTo(Math.cos((Math.PI * 35) / 64) / 4, 14);
    expectClose(theta.data, kronPhi.mmul(dictionary.toMatrix() as DenseMatrix).to1DArray());
    expectClose(theta.mmul(thetaInverse).to1DArray(), DenseMatrix.eye(8).to1DArray());
  });

  it('gives atoms that Φ cannot see a column of exact zeros', () => {
    const { theta } = sparseModel().run({ phi }, SEEDED);
    expect([...Array(16).keys()].filter((j) => theta.getColumn(j).every((v) => v === 0))).toEqual([
      4, 8, 12,
    ]);
  });

  it('starts a group at the boundary', () => {
    const signals = beats(300);
    const { compressed } = blockEncoder().run({ signals, model, boundary: 108 }, SEEDED);
    expectClose(decode(compressed).data.slice(108), roundTrip(signals.slice(108), model), 1e-9);
  });

  it('returns a flat signal, and any signal at ratio 1, exactly', () => {
    const flat = new Float64Array(70).fill(5);
    expectClose(decode(encode(flat, model, { lossDb: 0.05 }).compressed).data, flat, 1e-5);
    const whole = sparseModel().run({ phi: phiOf({ ratio: 1 }) }, SEEDED).model;
    expectClose(decode(encode(training, whole, { lossDb: 0.05 }).compressed).data, training);
    expectClose(roundTrip(flat, bsblModel().run({ training: flat, phi }, SEEDED).model), flat);
  });

  it('sends samples one block behind their measurements', () => {
    const [source, received] = [new Subject<Float64Array>(), [] as number[]];
    const [[, mixture]] = MODELS;
    source
      .pipe(encodeBlocks(mixture), decodeBlocks(mixture))
      .subscribe(({ length }) => received.push(length));
    for (let i = 0; i < 5; i++) source.next(training.slice(16 * i, 16 * i + 16));
    expect(received).toEqual([32, 16, 16]);
    source.complete();
    expect(received).toEqual([32, 16, 16, 16]);
  });

  it('refuses what cannot work, by name', async () => {
    expect(() => blockMatrix({ ratio: 3 })).toThrow(
      /ratio is 3.*block of 16 samples: 1, 2, 4, 8, 16/,
    );
    const run = (node, inputs) => () => node.run({ training, phi, ...inputs }, SEEDED);
    expect(run(bsblModel({ part: 7 }), {})).toThrow(/part is 7.*divisor of the 128/);
    expect(run(bsblModel(), { dictionary: DenseMatrix.eye(20) })).toThrow(
      /20 samples.*whole blocks of 16/,
    );
    expect(run(mixtureModel(), { phi: DenseMatrix.ones(16, 4) })).toThrow(
      /no more rows than columns/,
    );
    const { dictionary } = idftDictionary({
      duration: 1,
      sampleRate: 16,
      spacing: 1,
      tones: 4,
    }).run({}, SEEDED);
    expect(run(bsblModel(), { dictionary })).toThrow(/complex/);
    expect(() => encode([NaN, NaN], model)).toThrow(/signal 0 has no known samples/);

    const inMillivolts = bsblModel().run(
      { training: new Signals(training, { units: ['mV'] }), phi },
      SEEDED,
    );
    expect(() => encode(new Signals(training, { units: ['V'] }), inMillivolts.model)).toThrow(
      /in "V".*trained on "mV"/,
    );
    const graph = new Graph();
    graph.add('model', sparseModel({ kron: 1000 }), { phi: graph.add('phi', blockMatrix()).phi });
    await expect(graph.run(SEEDED)).rejects.toThrow(/kron is 1000; it must be at most 256/);
  });
});

describe('SL0 on a batch', () => {
  it.each([
    [1, 3],
    [4, 16],
    [7, 18],
    [13, 41],
  ])('agrees with one problem at a time, at %i × %i', (rows, columns) => {
    const random = stream(rows);
    const [a, y] = [randomMatrix(random, rows, columns), randomMatrix(random, 7, rows)];
    y.mulRow(1, 1e-12).mulRow(2, 0).mulRow(3, 1e12);
    for (const options of [
      {},
      { sigmaMin: 0.01, sigmaFactor: 0.7, innerSteps: 2 },
      { maxIterations: 4 },
    ]) {
      sl0(a, y, options).solutions.forEach(({ x, objective, history, ...rest }, i) => {
        const alone = sl0(a, y.row(i), options);
        const { iterations, reason, converged, warning, tolerance } = alone;
        expect(rest).toMatchObject({ iterations, reason, converged, warning, tolerance });
        expectClose(x, alone.x, 1e-9);
        expectClose(history.values, alone.history.values);
        if (i !== 3) expect(objective).toBeCloseTo(alone.objective, 5);
      });
    }
  });
});

describe('BSBL-BO', () => {
  it('finds a signal that is zero outside a few parts, with and without noise', () => {
    const random = stream('parts');
    const matrix = randomMatrix(random, 48, 128);
    const signal = random.normals(128).map((value, i) => ([2, 9].includes(i >> 3) ? value : 0));
    const recover = (options, noise) => {
      const node = bsblModel({ part: 8, rounds: 100, correlation: 0, ...options });
      const { model } = node.run({ training: [0], phi: matrix }, SEEDED);
      const draws = stream('noise');
      return snrDb(
        signal,
        roundTrip(
          signal.map((value) => value + noise * draws.normal()),
          model,
        ),
      );
    };
    expect(recover({}, 0)).toBeGreaterThan(80);
    expect(recover({ noisy: true }, 0.02)).toBeGreaterThan(20);
  });
});

describe.each(['mod', 'ksvd'] as const)('learning by %s', (method) => {
  const random = stream('planted');
  const planted = svd(randomMatrix(random, 16, 16)).u;
  const codes = new DenseMatrix(600, 16);
  for (let i = 0; i < codes.rows; i++)
    for (const j of random.sample(16, 2)) codes.set(i, j, random.normal());
  const signal = multiply(codes, planted).data;
  const learn = (values, options = {}, inputs = {}) =>
    learnedDictionary({ method, sparsity: 2, ...options }).run(
      { training: values, ...inputs },
      SEEDED,
    );

  it('finds planted atoms, and returns the coefficients that belong to them', () => {
    const { dictionary, coefficients, blocks, errors } = learn(signal, { rounds: 25 });
    const atoms = dictionary.toMatrix() as DenseMatrix;
    const overlaps = multiply(planted, atoms).abs().max('row');
    const found = overlaps.filter((overlap) => overlap > 0.99);
    expect(found.length).toBeGreaterThanOrEqual(13);
    const fitted = multiply(coefficients.values as DenseMatrix, atoms, { adjointB: true });
    expect(10 ** (-snrDb(blocks.data, fitted.data) / 20)).toBeCloseTo(errors.at(-1) as number, 10);
  });

  it('gives the same atoms in any unit', () => {
    const [plain, tiny] = [1, 1e-12].map((gain) =>
      learn(
        signal.map((v) => v * gain),
        { rounds: 2 },
      ),
    );
    expectClose(tiny.dictionary.toMatrix().data, plain.dictionary.toMatrix().data, 1e-6);
  });

  it('starts from given atoms, is redundant, and copes with few, missing and zero blocks', () => {
    expect(learn(signal, { rounds: 0 }, { initial: planted.transpose() }).errors[0]).toBeLessThan(
      0.2,
    );
    expect(learn(signal, { rounds: 1, redundancy: 1.5 }).dictionary.atoms).toBe(24);
    expect(learn(signal.slice(0, 100).fill(NaN, 0, 1).fill(0, 16, 32)).dictionary.atoms).toBe(4);
    expect(() => learn(signal.slice(0, 9))).toThrow(/too little to train on/);
    expect(() => learn(new Float64Array(900))).toThrow(/all values are zero/);
  });

  it('keeps a constant atom, or says that it cannot', () => {
    const options = { rounds: 2, preserveDc: true };
    if (method === 'mod')
      return expect(() => learn(signal, options)).toThrow(/unless method is "ksvd"/);
    const { dictionary } = learn(signal, options);
    expectClose((dictionary.toMatrix() as DenseMatrix).getColumn(0), Array(16).fill(0.25));
  });
});
