import {
  adjointOf,
  adjointTest,
  blockDiagonal,
  ComplexMatrix,
  ComplexVector,
  dctOperator,
  defineOperator,
  denseOperator,
  fftOperator,
  multiply,
  product,
  realFftOperator,
  rowSelection,
} from 'sparseflow';
import { describe, expect, it } from 'vitest';
import { realSynthesis } from '../../src/kernels/operators/real-synthesis.js';
import { expectClose, randomComplexMatrix, randomMatrix, stream } from '../support/numbers.js';

const SIZES = [1, 2, 3, 4, 9, 12, 16, 17, 101];

const OPERATORS = {
  dense: (n) => denseOperator(randomMatrix(stream(n), n + 3, n)),
  'complex dense': (n) => denseOperator(randomComplexMatrix(stream(n), n, n + 2)),
  'row selection with a repeat': (n) => rowSelection([n - 1, 0, n - 1], n),
  fft: fftOperator,
  'real fft': realFftOperator,
  dct: dctOperator,
  'inverse dct': (n) => adjointOf(dctOperator(n)),
  'real times complex': (n) =>
    product(rowSelection([0, n >> 1], n), dctOperator(n), fftOperator(n)),
  'block diagonal': (n) =>
    blockDiagonal([dctOperator(n), randomMatrix(stream(n), 2, 3), fftOperator(n)]),
  'real part': (n) => realSynthesis(fftOperator(n)).operator,
};

describe.each(Object.entries(OPERATORS))('%s', (_name, make) => {
  it.each(SIZES)('passes the adjoint test and equals its matrix at size %i', (n) => {
    const operator = make(n);
    expect(adjointTest(operator).error).toBeLessThan(1e-12);
    const x = new ComplexVector(stream(1).normals(2 * operator.columns));
    const expected = multiply(operator.toMatrix(), ComplexMatrix.wrap(operator.columns, 1, x.data));
    expectClose(operator.apply(x).data, expected.data);
  });
});

describe.each(SIZES)('transforms of length %i', (n) => {
  const entries = (entry) =>
    Array.from({ length: n * n }, (_, at) => entry(Math.floor(at / n), at % n)).flat();

  it('fft is the unitary DFT', () => {
    const dft = entries((k, i) => {
      const angle = (-2 * Math.PI * ((i * k) % n)) / n;
      return [Math.cos(angle) / Math.sqrt(n), Math.sin(angle) / Math.sqrt(n)];
    });
    expectClose(fftOperator(n).toMatrix().data, dft);
  });

  it('dct is the orthonormal DCT-II', () => {
    const dct = entries(
      (k, i) => Math.sqrt((k ? 2 : 1) / n) * Math.cos((Math.PI * (2 * i + 1) * k) / (2 * n)),
    );
    expectClose(dctOperator(n).toMatrix().data, dct);
  });

  it('the real fft is orthonormal, with single zero and Nyquist bins', () => {
    const operator = realFftOperator(n);
    const x = stream(n).normals(n);
    expectClose(operator.adjoint(operator.apply(x)) as Float64Array, x);
    const only = (bin) => x.map((_, k) => (k === bin ? Math.sqrt(n) : 0));
    expectClose(operator.apply(x.map(() => 1)) as Float64Array, only(0));
    if (n % 2 === 0)
      expectClose(operator.apply(x.map((_, i) => (-1) ** i)) as Float64Array, only(n - 1));
    if (n > 2) {
      const spectrum = (fftOperator(n).apply(x) as ComplexVector).data;
      expectClose(
        (operator.apply(x) as Float64Array).slice(1, 3),
        spectrum.slice(2, 4).map((v) => Math.SQRT2 * v),
      );
    }
  });
});

describe('operators', () => {
  it('stay accurate at a large prime length', () => {
    const x = stream(1).normals(65_537);
    const dct = dctOperator(x.length);
    expectClose(dct.adjoint(dct.apply(x)) as Float64Array, x, 1e-10);
  });

  it('fail the adjoint test with a wrong scale or a missing conjugate', () => {
    const apply = (x, out) => out.set(x);
    const larger = (y, out) => out.set(y.map((value) => 1.001 * value));
    expect(
      adjointTest(defineOperator({ rows: 5, columns: 5, apply, adjoint: larger })).passed,
    ).toBe(false);
    const timesJ = (x, out) => out.set([-x[1], x[0]]);
    const unconjugated = defineOperator({
      rows: 1,
      columns: 1,
      complex: true,
      apply: timesJ,
      adjoint: timesJ,
    });
    expect(adjointTest(unconjugated).passed).toBe(false);
    expect(adjointTest(defineOperator({ rows: 5, columns: 5, apply, adjoint: apply })).passed).toBe(
      true,
    );
  });

  it('refuse what does not fit', () => {
    expect(() => dctOperator(4).apply([1, 2, 3])).toThrow(
      /x has 3 entries; it must be a vector of 4/,
    );
    expect(() => dctOperator(2).apply([1, NaN])).toThrow(/NaN at index 1/);
    expect(() => product(dctOperator(3), dctOperator(4))).toThrow(/3 × 3 by 4 × 4/);
    expect(() => rowSelection([4], 4)).toThrow(/indices\[0\] is 4.* 0 to 3/);
    expect(() => fftOperator(2 ** 30)).toThrow(/limit/);
    const returning = defineOperator({
      rows: 1,
      columns: 1,
      apply: (x) => x.slice(),
      adjoint: (y) => y.slice(),
    });
    expect(() => returning.apply([1])).toThrow(/write into its second argument/);
  });
});
