import { InputError } from '../kernels/errors.js';
import { csv } from './csv/csv.js';
import type { Format } from './format.js';
import { npy } from './npy.js';
import { quote } from './wording.js';

const FORMATS: readonly Format[] = [csv, npy];

/** Signatures of files that people often take for a table. */
const UNREAD: readonly (readonly [RegExp, string])[] = [
  [/^PK.*(\[Content_Types\]\.xml|_rels\/|docProps\/|xl\/|mimetype)/s, 'a workbook; save it as CSV'],
  [/^\xd0\xcf\x11\xe0/, 'a workbook; save it as CSV'],
  // eslint-disable-next-line no-control-regex
  [/^\x1f\x8b/, 'a gzip archive; unpack it first'],
  [/^\s*<(!doctype|html|\?xml)/i, 'a web page or XML; expected a file of samples'],
];

/** The format of a file: by its extension, or by its signature if that is unknown, or else text. */
export function formatToRead(extension: string, bytes: Uint8Array): Format {
  if (bytes.length === 0) throw new InputError('the file is empty (0 bytes); expected data');
  const head = String.fromCharCode(...bytes.subarray(0, 64));
  const unread = UNREAD.find(([signature]) => signature.test(head));
  const named = FORMATS.find(({ extensions }) => extensions.includes(extension));
  if (unread && !named?.recognises?.(bytes)) throw new InputError(`it is ${unread[1]}`);
  if (named?.recognises?.(bytes)) return named;
  const found = FORMATS.find(({ recognises }) => recognises?.(bytes));
  if (named && found) {
    throw new InputError(
      `expected ${named.name}, as its extension says, but byte 0 begins a file in ${found.name} ` +
        `format; rename it to end in ${found.extensions[0]}`,
    );
  }
  return named ?? found ?? csv;
}

/** The writer that an extension names. */
export function writerFor<Kind extends 'writeSignals' | 'writeArray'>(
  extension: string,
  kind: Kind,
): NonNullable<Format[Kind]> {
  const able = FORMATS.filter((format) => format[kind]);
  const write = able.find(({ extensions }) => extensions.includes(extension))?.[kind];
  if (write) return write;
  const what = kind === 'writeSignals' ? 'signals' : 'a matrix';
  const given = extension === '' ? 'without an extension' : `as ${quote(extension)}`;
  const known = able.flatMap(({ extensions }) => extensions).join(', ');
  throw new InputError(`${what} cannot be written ${given}; the name must end in one of ${known}`);
}
