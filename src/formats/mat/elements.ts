import { InputError } from '../../kernels/errors.js';
import { take, viewOf } from '../bytes/binary.js';
import { decodeNumbers, NUMBER_TYPES, type NumberType } from '../bytes/number-types.js';
import { decodeText } from '../bytes/text.js';

export const HEADER_BYTES = 128;
export const TYPE = {
  int8: 1,
  int32: 5,
  uint32: 6,
  double: 9,
  matrix: 14,
  compressed: 15,
  utf8: 16,
};
export const CLASS = { cell: 1, struct: 2, char: 4, sparse: 5, double: 6, uint64: 15, opaque: 17 };
export const COMPLEX_FLAG = 0x800;

const { i1, u1, i2, u2, i4, u4, f4, f8, i8, u8 } = NUMBER_TYPES;
/** By element type; 17 and 18 are UTF-16 and UTF-32. */
const STORED: Partial<Record<number, NumberType>> = {
  1: i1,
  2: u1,
  3: i2,
  4: u2,
  5: i4,
  6: u4,
  7: f4,
  9: f8,
  12: i8,
  13: u8,
  17: u2,
  18: u4,
};

export interface Element {
  readonly type: number;
  readonly data: Uint8Array;
}

/** A run of the tagged elements that version 5 is made of. */
export class Elements {
  readonly littleEndian: boolean;
  position: number;
  readonly #bytes: Uint8Array;

  constructor(bytes: Uint8Array, littleEndian: boolean, position = 0) {
    this.#bytes = bytes;
    this.littleEndian = littleEndian;
    this.position = position;
  }

  get isDone(): boolean {
    return this.position >= this.#bytes.length;
  }

  next(what: string): Element {
    const at = this.position;
    const tag = viewOf(take(this.#bytes, at, 8, `the tag of ${what}`));
    const word = tag.getUint32(0, this.littleEndian);
    // Up to four bytes share the tag, with their count in the upper half of the type.
    const isSmall = word >>> 16 !== 0;
    const [type, length] = isSmall
      ? [word & 0xffff, Math.min(4, word >>> 16)]
      : [word, tag.getUint32(4, this.littleEndian)];
    const padded = type === TYPE.compressed ? length : 8 * Math.ceil(length / 8);
    this.position += isSmall ? 8 : 8 + padded;
    return { type, data: take(this.#bytes, at + (isSmall ? 4 : 8), length, what) };
  }

  text(what: string): string {
    return decodeText(this.next(what).data);
  }

  /** Checks the next element, and returns what decodes it. Its type may be narrower than its class. */
  numbers(what: string, count?: number): () => Float64Array {
    return this.decoder(this.next(what), what, count);
  }

  decoder({ type, data }: Element, what: string, count?: number): () => Float64Array {
    const stored = STORED[type];
    if (!stored)
      throw new InputError(`it is damaged: expected numbers as ${what}, but found type ${type}`);
    if (count !== undefined && data.length !== count * stored.size) {
      throw new InputError(
        `it is damaged: expected ${count * stored.size} bytes for ${what}, but found ${data.length}`,
      );
    }
    return () => decodeNumbers(data, stored, this.littleEndian);
  }
}
