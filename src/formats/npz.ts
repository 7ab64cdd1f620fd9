import { zipSync } from 'fflate';
import { containerFormat } from './arrays/container.js';
import type { Entries, Variable } from './arrays/variable.js';
import { byteLengthOf, joinBytes } from './bytes/binary.js';
import { isZip, listZip } from './bytes/zip.js';
import { requireByteLimit } from './limits.js';
import { encodeNpy, MAX_NPY_HEADER, npyVariable } from './npy.js';
import { quote, within } from './wording.js';

/** A fixed date makes equal data give equal files. */
const STAMP = new Date(1980, 0, 2);

export const npz = containerFormat({
  name: 'NPZ',
  extensions: ['.npz'],
  recognises: isZip,
  readVariables: ({ bytes }) => readNpz(bytes),
  encode: encodeNpz,
});

/** The arrays of an archive. Each is unpacked only when it is read. */
export function readNpz(bytes: Uint8Array): Variable[] {
  return listZip(bytes).map(({ name, head, unpack }) =>
    name.endsWith('.npy')
      ? within(`member ${quote(name)}`, () =>
          npyVariable(name.slice(0, -4), head(MAX_NPY_HEADER), unpack),
        )
      : { name, shape: [], kind: 'other', what: 'a file that is not NPY' },
  );
}

/** Stored as `numpy.savez` does, or with `compress` as `numpy.savez_compressed`. */
export function encodeNpz(entries: Entries, { compress = false } = {}): Uint8Array {
  const members = Object.entries(entries).map(
    ([name, value]) => [`${name}.npy`, encodeNpy(value)] as const,
  );
  requireByteLimit('it would hold', byteLengthOf(members.flatMap(([, pieces]) => pieces)));
  const files = Object.fromEntries(members.map(([name, pieces]) => [name, joinBytes(pieces)]));
  return zipSync(files, { level: compress ? 6 : 0, mtime: STAMP });
}
