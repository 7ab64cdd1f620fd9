import { multiply } from '../linalg/multiply.js';
import { DenseMatrix } from '../matrix/dense-matrix.js';
import { rowsOf } from '../matrix/pick.js';
import { portion, type Steps } from '../steps.js';

/** The most samples that are recovered together. */
export const MAX_SPAN = 4096;
/** The groups that go to a solver together, which bounds its memory. */
const BATCH = 2048;

/** Rebuilds one signal from the measurements of its consecutive blocks. */
export interface Decoder {
  /** The blocks that are recovered together. */
  readonly span: number;
  /** Whether that window moves by one block, and not by its whole length. */
  readonly slides: boolean;
  /** Takes the measurements of any number of blocks, block after block. */
  decode(measurements: Float64Array): Steps<Float64Array>;
}

/** One block a row. The last sample is held until the last block is full. */
export function cutIntoBlocks(signal: Float64Array, block: number): DenseMatrix {
  const blocks = new DenseMatrix(Math.ceil(signal.length / block), block);
  blocks.data.fill(signal[signal.length - 1], signal.length).set(signal);
  return blocks;
}

/** Φ·x for each block x of a signal, block after block. */
export function measureBlocks(phi: DenseMatrix, signal: Float64Array): Float64Array {
  return multiply(cutIntoBlocks(signal, phi.columns), phi, { adjointB: true }).data;
}

/** The Kronecker product I ⊗ Φ, which measures `count` blocks at once. */
export function repeatAlongDiagonal(phi: DenseMatrix, count: number): DenseMatrix {
  const repeated = new DenseMatrix(count * phi.rows, count * phi.columns);
  for (let i = 0; i < repeated.rows; i++) {
    repeated.row(i).set(phi.row(i % phi.rows), Math.floor(i / phi.rows) * phi.columns);
  }
  return repeated;
}

/** Makes a decoder of (signal − level)/scale into one of the signal. */
export function aboutLevel(decoder: Decoder, phi: DenseMatrix, level: number, scale = 1): Decoder {
  const ofLevel = measureBlocks(phi, new Float64Array(phi.columns).fill(level));
  return {
    ...decoder,
    *decode(measurements) {
      const y = measurements.map((value, i) => (value - ofLevel[i % phi.rows]) / scale);
      const x = yield* decoder.decode(y);
      for (let i = 0; i < x.length; i++) x[i] = level + scale * x[i];
      return x;
    },
  };
}

/**
 * A decoder that recovers disjoint groups of `span` blocks; `recover` takes and gives one group a
 * row. The last group reaches back into the one before it, so that no block is lost. A signal
 * shorter than one group has its last block repeated.
 */
export function groupDecoder(
  { rows: perBlock, columns: block }: DenseMatrix,
  span: number,
  recover: (groups: readonly Float64Array[]) => Steps<DenseMatrix>,
): Decoder {
  return {
    span,
    slides: false,
    *decode(measurements) {
      const blocks = measurements.length / perBlock;
      const groups = cutIntoBlocks(measurements, span * perBlock);
      const spare = groups.rows * span - blocks;
      const last = groups.row(groups.rows - 1);
      if (blocks >= span) last.set(measurements.subarray(-last.length));
      else for (let i = blocks * perBlock; i < last.length; i++) last[i] = last[i - perBlock];

      const rows = rowsOf(groups);
      const samples = new Float64Array(groups.rows * span * block);
      for (let top = 0; top < rows.length; top += BATCH) {
        const end = Math.min(rows.length, top + BATCH);
        const found = recover(rows.slice(top, end));
        const { data } = yield* portion(found, top / rows.length, end / rows.length);
        samples.set(data, top * span * block);
      }
      const start = samples.length - span * block;
      if (blocks >= span) samples.copyWithin(start, start + spare * block);
      return samples.subarray(0, blocks * block);
    },
  };
}
