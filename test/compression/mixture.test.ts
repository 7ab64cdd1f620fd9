import { inverse, Matrix } from 'ml-matrix';
import { DenseMatrix, mixtureModel } from 'sparseflow';
import { describe, expect, it } from 'vitest';
import { mixtureDecoder } from '../../src/kernels/compression/mixture-decoder.js';
import { cholesky } from '../../src/kernels/linalg/cholesky.js';
import { fitMixture } from '../../src/kernels/mixture/fit.js';
import { IncompleteWindows } from '../../src/kernels/mixture/incomplete.js';
import { covarianceOf } from '../../src/kernels/mixture/mixture.js';
import { snrDb } from '../../src/kernels/signals/quality.js';
import { runToEnd } from '../../src/kernels/steps.js';
import { withWorkspace } from '../../src/kernels/wasm/workspace.js';
import { expectClose, randomMatrix, stream } from '../support/numbers.js';
import { beats, phiOf, roundTrip, SEEDED } from './support.js';

function randomGaussians(random, count, size) {
  return Array.from({ length: count }, () => {
    const root = new Matrix(randomMatrix(random, size, size + 2).to2DArray());
    const covariance = DenseMatrix.from(root.mmul(root.transpose()));
    const { lower } = cholesky(covariance);
    return { weight: 0.2 + random.uniform(), mean: random.normals(size), covariance, lower };
  });
}

/** Each component's share, posterior mean and posterior covariance given y = A·x, by the textbook. */
function posteriors(gaussians, a: Matrix, y, power = 1) {
  const parts = gaussians.map(({ weight, mean, covariance }) => {
    const [m, c] = [Matrix.columnVector([...mean]), new Matrix(covariance.to2DArray())];
    const s = a.mmul(c).mmul(a.transpose());
    const miss = Matrix.columnVector([...y]).sub(a.mmul(m));
    const gain = c.mmul(a.transpose()).mmul(inverse(s));
    const distance = miss.transpose().mmul(inverse(s)).mmul(miss).get(0, 0);
    const root = cholesky(Matrix.add(s, s.transpose()).div(2))
      .lower.diag()
      .reduce((p, v) => p * v);
    const share = ((weight * Math.exp(-distance / 2)) / root) ** power;
    return { share, x: gain.mmul(miss).add(m), spread: Matrix.sub(c, gain.mmul(a).mmul(c)) };
  });
  const total = parts.reduce((sum, { share }) => sum + share, 0);
  return parts.map((part) => ({ ...part, share: part.share / total }));
}

const meanOf = (parts) =>
  parts
    .map(({ share, x }) => Matrix.mul(x, share))
    .reduce((sum, x) => sum.add(x))
    .to1DArray();

describe('fitting a mixture', () => {
  it.each([1, 3, 6, 9])(
    'finds the sample moments of well separated clusters in %i dimensions',
    (size) => {
      const random = stream(size);
      const clusters = [301, 500, 202].map((count, k) =>
        new Matrix(randomMatrix(random, count, size).to2DArray()).mul(1 + k).add(100 * k),
      );
      const vectors = DenseMatrix.from(clusters.flatMap((cluster) => cluster.to2DArray()));
      const mixture = runToEnd(
        fitMixture(vectors, { components: 3, rounds: 4, floor: 0.5 }, random),
      );
      mixture
        .toSorted((a, b) => a.mean[0] - b.mean[0])
        .forEach((component, k) => {
          const centred = clusters[k].clone().center('column');
          const covariance = centred.transpose().mmul(centred).div(centred.rows);
          expect(component.weight).toBeCloseTo(centred.rows / 1003, 12);
          expectClose(component.mean, clusters[k].mean('column'), 1e-10);
          expectClose(
            covarianceOf(component).data,
            covariance.add(Matrix.eye(size, size, 0.5)).to1DArray(),
            1e-10,
          );
        });
    },
  );

  it('separates Gaussians that share a mean, which k-means cannot', () => {
    const random = stream('widths');
    const vectors = randomMatrix(random, 6000, 5);
    vectors.data.forEach((value, i) => (vectors.data[i] = i < 7500 ? 5 * value : value));
    const mixture = runToEnd(fitMixture(vectors, { components: 2, rounds: 40, floor: 0 }, random));
    const [wide, narrow] = mixture.toSorted((a, b) => a.weight - b.weight);
    expect(wide.weight).toBeCloseTo(0.25, 1);
    expectClose(
      [wide, narrow].map((one) => covarianceOf(one).trace() / 5),
      [25, 1],
      0.05,
    );
  });
});

describe('conditioning a mixture', () => {
  it.each([1, 4])(
    'gives the tempered posterior mean of a sliding window, for %i components',
    (count) => {
      const random = stream(count);
      const [phi, y] = [randomMatrix(random, 2, 3), random.normals(10)];
      const mixture = randomGaussians(random, count, 9);
      const tails =
        count > 1
          ? [
              [0.7, 1],
              [0.25, 1.8],
              [0.05, 4],
            ]
          : [[1, 1]];
      const widened = mixture.flatMap(({ weight, mean, covariance }, k) =>
        [...tails, ...(k === 3 ? [10, 30, 100].map((width) => [0.05, width]) : [])].map(
          ([share, width]) => ({
            weight: weight * share,
            mean,
            covariance: covariance.clone().mul(width ** 2),
          }),
        ),
      );
      const a = Matrix.eye(3).kroneckerProduct(phi.to2DArray());
      const [first, middle, last] = [0, 2, 4].map((at) =>
        meanOf(posteriors(widened, a, y.slice(at, at + 6), 0.5)),
      );
      const decoder = mixtureDecoder(phi, { level: 0, scale: 1, mixture }, 0);
      const expected = [...first.slice(0, 6), ...middle.slice(3, 6), ...last.slice(3)];
      expectClose(runToEnd(decoder.decode(y)), expected, 1e-6);
    },
  );

  it.each([3, 8, 11])(
    'estimates missing entries and takes an exact EM step, for %i components',
    (count) => {
      const [random, size] = [stream(count), 7];
      const mixture = randomGaussians(random, count, size);
      const windows = Array.from({ length: 150 }, (_, i) =>
        random
          .normals(size)
          .map((value, j) => (j === i % size || random.uniform() < 0.4 ? 3 * value : NaN)),
      );
      const all = windows.map((window) => {
        const known = [...window.keys()].filter((j) => !Number.isNaN(window[j]));
        return posteriors(
          mixture,
          Matrix.eye(size).subMatrixRow(known),
          known.map((j) => window[j]),
        );
      });
      withWorkspace((workspace) => {
        const model = new IncompleteWindows(workspace, mixture);
        windows.forEach((window, i) => {
          const estimate = model.estimate(window, 0, 0);
          expectClose(
            window.map((value, j) => (Number.isNaN(value) ? estimate[j] : value)),
            meanOf(all[i]),
            1e-6,
          );
          model.observe(window, 0, 0);
        });
        const [updated] = model.maximise();
        const parts = all.map(([part]) => part);
        const weight = parts.reduce((sum, { share }) => sum + share, 0);
        const mean = Matrix.columnVector(meanOf(parts)).div(weight);
        const covariance = parts
          .map(({ share, x, spread }) =>
            Matrix.sub(x, mean)
              .mmul(Matrix.sub(x, mean).transpose())
              .add(spread)
              .mul(share / weight),
          )
          .reduce((sum, term) => sum.add(term));
        expect(updated.weight).toBeCloseTo(weight, 4);
        expectClose(updated.mean, mean.to1DArray(), 1e-5);
        expectClose(updated.covariance.data, covariance.to1DArray(), 1e-5);
      });
    },
  );
});

describe('mixtureModel', () => {
  const [training, test, phi] = [beats(5000), beats(3001, 2), phiOf()];
  const learn = (signal, options = {}, matrix = phi) =>
    mixtureModel(options).run({ training: signal, phi: matrix }, SEEDED).model;
  const model = learn(training);
  const plain = roundTrip(test, model);

  it('beats linear MMSE by far on beats, also on another baseline', () => {
    const linear = snrDb(test, roundTrip(test, learn(training, { components: 1 })));
    expect(snrDb(test, plain)).toBeGreaterThan(linear + 5);
    const raised = roundTrip(
      test.map((value) => value + 1),
      model,
    );
    expect(
      snrDb(
        test,
        raised.map((value) => value - 1),
      ),
    ).toBeGreaterThan(linear + 5);
  });

  it.each([
    [1e-12, 0],
    [1e12, 0],
    [200, 1024],
  ])('gives the same answer at a gain of %d and an offset of %d', (gain, offset) => {
    const convert = (signal) => signal.map((value) => gain * value + offset);
    const found = roundTrip(convert(test), learn(convert(training)));
    expectClose(
      found.map((value) => (value - offset) / gain),
      plain,
      1e-8,
    );
  });

  it('takes fewer components when there is little to train on, and refuses too little', () => {
    expect(learn(training.slice(0, 500)).description).toMatch(/mixture of 5 Gaussians/);
    expect(learn(training.slice(0, 150)).description).toMatch(/linear MMSE/);
    expect(() => learn(training.slice(0, 100))).toThrow(
      /too little to train on: 100 samples.* need 143/,
    );
    expect(() => learn(training.map((v, i) => (i % 40 ? v : NaN)))).toThrow(
      /0 windows of 48 samples without a missing one/,
    );
    expect(() => learn(new Float64Array(900).fill(3))).toThrow(/signal 0 is flat/);
  });

  it('copes with dependent rows in Φ, and with signals that have no noise', () => {
    const twice = DenseMatrix.from([...phi.to2DArray(), phi.getRow(0)]);
    expectClose(roundTrip(test, learn(training, {}, twice)), plain, 1e-4);
    for (const shape of [(i) => i, (i) => Math.sin(i / 5), (i) => Math.abs((i % 90) - 45)]) {
      const signal = new Float64Array(1600).map((_, i) => shape(i));
      expect(snrDb(signal, roundTrip(signal, learn(signal)))).toBeGreaterThan(25);
    }
  });
});
