import { InputError } from '../../kernels/errors.js';
import { decodeText } from '../bytes/text.js';

const TAB = 9;
const LF = 10;
const CR = 13;
const SPACE = 32;
const QUOTE = 34;
const [HASH, PERCENT, COMMA, SLASH, SEMICOLON, BACKTICK] = [35, 37, 44, 47, 59, 96];
const COMMENT = /^(#(?!N\/A|NA\b|NV\b|[A-Z/0]+[!?])|%|\/\/|```)/;

/** One character. A space stands for any run of spaces and tabs. */
export type Separator = string;

/**
 * Finds the rows and cells of delimited text without making strings of them, which is where a
 * large file's time and memory would go. Any line end is accepted, and quotes as in RFC 4180.
 */
export class Scanner {
  readonly bytes: Uint8Array;
  /** Where the next row begins, and its line number. */
  position: number;
  nextLine: number;
  /** The present row: its line number, its start, and the bounds of its trimmed cells. */
  line = 0;
  rowStart = 0;
  count = 0;
  readonly starts: number[] = [];
  readonly ends: number[] = [];
  readonly #separator: number;

  constructor(bytes: Uint8Array, separator: Separator, position = 0, line = 1) {
    this.bytes = bytes;
    this.#separator = separator.charCodeAt(0);
    this.position = position;
    this.nextLine = line;
  }

  /** Moves to the next row; false at the end. A blank line has no cells. */
  next(): boolean {
    const { bytes, starts, ends } = this;
    const separator = this.#separator;
    const other = separator === SPACE ? TAB : separator;
    const { length } = bytes;
    let at = this.position;
    if (at >= length) return false;
    this.rowStart = at;
    this.line = this.nextLine++;
    let count = 0;
    for (let more = true; more;) {
      while (at < length && (bytes[at] === SPACE || (bytes[at] === TAB && separator !== TAB))) at++;
      let start = at;
      const closing = at < length && bytes[at] === QUOTE ? this.#closingQuote(at) : -1;
      if (closing >= 0) at = closing + 1;
      for (; at < length; at++) {
        const byte = bytes[at];
        if (byte === separator || (byte <= CR && (byte === LF || byte === CR || byte === other)))
          break;
      }
      let end = at;
      while (end > start && (bytes[end - 1] === SPACE || bytes[end - 1] === TAB)) end--;
      more = at < length && bytes[at] !== LF && bytes[at] !== CR;
      const isNothing = end === start && !more && (count === 0 || separator === SPACE);
      if (closing >= 0 && closing === end - 1) {
        start++;
        end--;
      }
      if (!isNothing) {
        starts[count] = start;
        ends[count++] = end;
      }
      if (more) at++;
    }
    this.count = count;
    this.position = afterLineEnd(bytes, at);
    return true;
  }

  text(cell: number): string {
    const text = decodeText(this.bytes.subarray(this.starts[cell], this.ends[cell]));
    return (this.bytes[this.starts[cell] - 1] === QUOTE ? text.replaceAll('""', '"') : text).trim();
  }

  cells(): string[] {
    return Array.from({ length: this.count }, (_, cell) => this.text(cell));
  }

  /** Whether the row is a comment or a code fence. A spreadsheet error such as #N/A is neither. */
  isComment(): boolean {
    if (this.count === 0 || this.starts[0] === this.ends[0]) return false;
    const first = this.bytes[this.starts[0]];
    const isMarked = first === HASH || first === PERCENT || first === SLASH || first === BACKTICK;
    return isMarked && COMMENT.test(this.text(0));
  }

  hasOnlySpaces(): boolean {
    return this.count === 0 && this.bytes[this.rowStart] === SPACE;
  }

  /** How many cells the row has up to the last that is not empty. */
  filled(): number {
    let count = this.count;
    while (count > 0 && this.starts[count - 1] === this.ends[count - 1]) count--;
    return count;
  }

  #closingQuote(opening: number): number {
    const { bytes } = this;
    for (let at = opening + 1; at < bytes.length; at++) {
      if (bytes[at] === LF || (bytes[at] === CR && bytes[at + 1] !== LF)) this.nextLine++;
      else if (bytes[at] === QUOTE && bytes[++at] !== QUOTE) return at - 1;
    }
    throw new InputError(`a quote opens on line ${this.line}; expected a closing one`);
  }
}

/** CR CR LF is one line end too: Python's csv module writes it to a Windows text file. */
function afterLineEnd(bytes: Uint8Array, at: number): number {
  if (bytes[at] !== CR) return at + 1;
  if (bytes[at + 1] === LF) return at + 2;
  return bytes[at + 1] === CR && bytes[at + 2] === LF ? at + 3 : at + 1;
}

/** The most rows that can follow `start`. */
export function countLines(bytes: Uint8Array, start: number): number {
  let count = 1;
  for (let at = start; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte <= CR && (byte === LF || (byte === CR && bytes[at + 1] !== LF))) count++;
  }
  return count;
}

/** Where the last line that holds something begins. */
export function lastLineStart(bytes: Uint8Array): number {
  let at = bytes.length;
  while (
    at > 0 &&
    (bytes[at - 1] <= SPACE || bytes[at - 1] === COMMA || bytes[at - 1] === SEMICOLON)
  )
    at--;
  while (at > 0 && bytes[at - 1] !== LF && bytes[at - 1] !== CR) at--;
  return at;
}
