import { InputError } from '../../kernels/errors.js';
import { containerFormat } from '../arrays/container.js';
import type { Variable } from '../arrays/variable.js';
import { tagAt, take, viewOf, wrongSignature } from '../bytes/binary.js';
import { HEADER_BYTES } from './elements.js';
import { readVersion4 } from './version4.js';
import { readVersion5 } from './version5.js';
import { readVersion73 } from './version73.js';
import { encodeMat } from './write.js';

const [VERSION_5, VERSION_73] = [0x0100, 0x0200];

export const mat = containerFormat({
  name: 'MAT',
  extensions: ['.mat'],
  recognises: (bytes) => /^MATLAB \d\.\d MAT-file/.test(tagAt(bytes, 0, 19)),
  readVariables: ({ bytes }) => readMat(bytes),
  encode: encodeMat,
});

export function readMat(bytes: Uint8Array): Variable[] | Promise<Variable[]> {
  if (bytes.subarray(0, 4).includes(0)) return readVersion4(bytes);
  if (tagAt(bytes, 0, 17) === '# Created by Octa') {
    throw new InputError("it is in Octave's text format; expected a MAT file, as save -v7 writes");
  }
  const order = tagAt(bytes, 126, 2);
  if (order !== 'IM' && order !== 'MI' && tagAt(bytes, 0, 6) !== 'MATLAB') {
    throw wrongSignature(bytes, 'a MAT header');
  }
  const version = viewOf(take(bytes, 0, HEADER_BYTES, 'the header')).getUint16(124, order === 'IM');
  if (version === VERSION_5) return readVersion5(bytes, order === 'IM');
  if (version === VERSION_73) return readVersion73(bytes);
  throw wrongSignature(bytes, 'MAT version 5 or 7.3', 124);
}
