// Whole numbers as bytes. Each is stored as its difference from the one `lag` places before it,
// folded to 0, −1, 1, −2, … and written seven bits a byte, lowest first, with the top bit set on all
// bytes but the last. Small differences take one byte, which deflate shrinks further.
import { InputError } from '../../kernels/errors.js';

const LONGEST_CODE = 8;

export function packCodes(codes: Float64Array, lag: number): Uint8Array {
  const bytes = new Uint8Array(LONGEST_CODE * codes.length);
  let at = 0;
  for (let i = 0; i < codes.length; i++) {
    const change = codes[i] - (i < lag ? 0 : codes[i - lag]);
    let folded = change < 0 ? -2 * change - 1 : 2 * change;
    if (!Number.isSafeInteger(folded)) throw new RangeError(`${codes[i]} is not a code`);
    for (; folded >= 128; folded = Math.floor(folded / 128)) bytes[at++] = 128 + (folded % 128);
    bytes[at++] = folded;
  }
  return bytes.slice(0, at);
}

export function unpackCodes(bytes: ArrayLike<number>, count: number, lag: number): Float64Array {
  const mismatch = (): InputError =>
    new InputError(`expected ${count} codes, which its ${bytes.length} bytes do not hold`);
  if (count > bytes.length) throw mismatch();
  const codes = new Float64Array(count);
  let at = 0;
  for (let i = 0; i < count; i++) {
    let [folded, weight] = [0, 1];
    const end = Math.min(bytes.length, at + LONGEST_CODE);
    for (; at < end && bytes[at] >= 128; weight *= 128) folded += weight * (bytes[at++] - 128);
    if (at === end) throw mismatch();
    folded += weight * bytes[at++];
    codes[i] = (folded % 2 === 0 ? folded / 2 : -(folded + 1) / 2) + (i < lag ? 0 : codes[i - lag]);
  }
  if (at < bytes.length) throw mismatch();
  return codes;
}

/** The lag that leaves the differences with the fewest bits. */
export function bestLag(codes: Float64Array, lags: readonly number[]): number {
  const costs = lags.map((lag) => {
    let bits = 0;
    for (let i = lag; i < codes.length; i++)
      bits += Math.log1p(Math.abs(codes[i] - codes[i - lag]));
    return bits;
  });
  return lags[costs.indexOf(Math.min(...costs))];
}
