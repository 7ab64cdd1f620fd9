import { NUMBER_TYPES, type NumberType } from '../bytes/number-types.js';

/** How a data file packs its flat stream of samples. */
export interface Storage {
  /** The count that marks a missing sample. */
  readonly invalid: number | undefined;
  /** The bytes that `count` samples take. A last, partial group may be cut short. */
  readonly bytesFor: (count: number) => number;
  readonly read: (view: DataView, index: number) => number;
}

/** Format 8 stores the difference from the sample before. */
export const DIFFERENCES = 8;
export const FLAC_FORMATS = [508, 516, 524];

const { i1, i2, i3, i4, u1, u2 } = NUMBER_TYPES;
const signed = (value: number, bits: number): number => (value << (32 - bits)) >> (32 - bits);

function plain({ size, read }: NumberType, { littleEndian = true, zero = 0 } = {}): Storage {
  return {
    invalid: -(2 ** (8 * size - 1)),
    bytesFor: (count) => count * size,
    read: (view, index) => read(view, index * size, littleEndian) - zero,
  };
}

/** `partial` lists the bytes of 0, 1, … samples, up to a whole group. `read` gets the group's start. */
function packed(
  bits: number,
  partial: readonly number[],
  read: (view: DataView, at: number, place: number) => number,
): Storage {
  const samples = partial.length - 1;
  const start = (index: number): number => Math.floor(index / samples) * partial[samples];
  return {
    invalid: -(2 ** (bits - 1)),
    bytesFor: (count) => start(count) + partial[count % samples],
    read: (view, index) => signed(read(view, start(index), index % samples), bits),
  };
}

export const STORAGE: Partial<Record<number, Storage>> = {
  [DIFFERENCES]: { ...plain(i1), invalid: undefined },
  16: plain(i2),
  24: plain(i3),
  32: plain(i4),
  61: plain(i2, { littleEndian: false }),
  80: plain(u1, { zero: 128 }),
  160: plain(u2, { zero: 32768 }),
  // The middle byte holds the high bits of both samples.
  212: packed(12, [0, 2, 3], (view, at, place) =>
    place === 0
      ? view.getUint16(at, true)
      : view.getUint8(at + 2) + ((view.getUint8(at + 1) >> 4) << 8),
  ),
  // Two words hold a sample each in bits 1 to 10, and the third in their top five bits.
  310: packed(10, [0, 2, 4, 4], (view, at, place) =>
    place < 2
      ? view.getUint16(at + 2 * place, true) >> 1
      : (view.getUint16(at, true) >> 11) + ((view.getUint16(at + 2, true) >> 11) << 5),
  ),
  // Bits 0 to 9, 10 to 19 and 20 to 29 of a 32-bit word.
  311: packed(
    10,
    [0, 2, 3, 4],
    (view, at, place) => view.getUint16(at + place, true) >> (2 * place),
  ),
};

/** The most samples that `byteCount` bytes hold. */
export function samplesIn({ bytesFor }: Storage, byteCount: number): number {
  // Six samples are whole groups in every format.
  let count = Math.floor(byteCount / bytesFor(6)) * 6;
  while (bytesFor(count + 1) <= byteCount) count++;
  return count;
}
