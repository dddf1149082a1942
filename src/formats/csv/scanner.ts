import { Problem } from "../../base/problem.ts";
import { formatCount } from "../../base/words.ts";

const TAB = 9;
const LF = 10;
const CR = 13;
const SPACE = 32;
const QUOTE = 34;

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

export function decodeText(bytes: Uint8Array, start: number, end: number): string {
  return decoder.decode(bytes.subarray(start, end));
}

/** How many line ends, of any kind, come before `end`. */
export function countLineEnds(bytes: Uint8Array, end = bytes.length): number {
  const head = bytes.subarray(0, end);
  let count = 0;
  for (let at = head.indexOf(LF); at >= 0; at = head.indexOf(LF, at + 1)) count++;
  for (let at = head.indexOf(CR); at >= 0; at = head.indexOf(CR, at + 1)) {
    if (bytes[at + 1] !== LF) count++;
  }
  return count;
}

export function lineAt(bytes: Uint8Array, position: number): string {
  return `line ${formatCount(countLineEnds(bytes, position) + 1)}`;
}

/** Quotes that break RFC 4180. The file may still read well with its quotes as plain text. */
export class BrokenQuotes extends Problem {}

/** Finds the fields of one record at a time, as ranges of the file's bytes. It copies nothing. */
export class Scanner {
  recordStart = 0;
  fieldCount = 0;
  readonly starts: number[] = [];
  readonly ends: number[] = [];
  /** Whether the field holds doubled quotes. */
  readonly isEscaped: boolean[] = [];

  constructor(
    readonly bytes: Uint8Array,
    private readonly delimiter: number,
    private readonly honoursQuotes: boolean,
    public position = 0,
  ) {}

  /** Moves to the next record. False at the end of the file. */
  next(): boolean {
    const { bytes, delimiter, starts, ends, isEscaped } = this;
    const { length } = bytes;
    let at = this.position;
    if (at >= length) return false;
    this.recordStart = at;

    let field = 0;
    for (; ; field++, at++) {
      while (at < length && this.isPadding(bytes[at])) at++;
      if (at < length && bytes[at] === QUOTE && this.honoursQuotes) {
        at = this.scanQuoted(field, at);
      } else {
        const start = at;
        while (at < length && !this.endsField(bytes[at])) at++;
        let end = at;
        while (end > start && this.isPadding(bytes[end - 1])) end--;
        starts[field] = start;
        ends[field] = end;
        isEscaped[field] = false;
      }
      if (at >= length || bytes[at] !== delimiter) break;
    }

    this.fieldCount = field + 1;
    this.position = at + 1 < length && bytes[at] === CR && bytes[at + 1] === LF ? at + 2 : at + 1;
    return true;
  }

  /** Whether all fields from `first` on are empty. */
  isBlank(first = 0): boolean {
    for (let field = first; field < this.fieldCount; field++) {
      if (this.ends[field] > this.starts[field]) return false;
    }
    return true;
  }

  /** A field's content with doubled quotes made single. */
  content(field: number): Uint8Array {
    const raw = this.bytes.subarray(this.starts[field], this.ends[field]);
    if (!this.isEscaped[field]) return raw;
    let quotes = 0;
    return raw.filter((byte) => byte !== QUOTE || quotes++ % 2 === 0);
  }

  texts(): string[] {
    return Array.from({ length: this.fieldCount }, (_, field) => decoder.decode(this.content(field)));
  }

  private isPadding(byte: number): boolean {
    return byte <= SPACE && (byte === SPACE || byte === TAB) && byte !== this.delimiter;
  }

  private endsField(byte: number): boolean {
    return byte === this.delimiter || (byte <= CR && (byte === LF || byte === CR));
  }

  /** Returns the position after the field. */
  private scanQuoted(field: number, opening: number): number {
    const { bytes } = this;
    let closing = bytes.indexOf(QUOTE, opening + 1);
    this.isEscaped[field] = false;
    while (closing >= 0 && bytes[closing + 1] === QUOTE) {
      this.isEscaped[field] = true;
      closing = bytes.indexOf(QUOTE, closing + 2);
    }
    let at = closing + 1;
    while (at < bytes.length && this.isPadding(bytes[at])) at++;
    if (closing < 0 || (at < bytes.length && !this.endsField(bytes[at]))) {
      const fault = closing < 0 ? "is never closed" : "does not close at the end of its field";
      throw new BrokenQuotes(
        `The quote that opens on ${lineAt(bytes, opening)} ${fault}.`,
        'Close it, and write any quote inside a quoted field twice ("").',
      );
    }
    this.starts[field] = opening + 1;
    this.ends[field] = closing;
    return at;
  }
}
