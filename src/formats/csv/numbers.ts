import { decodeText } from "./scanner.ts";

const PLUS = 43;
const MINUS = 45;
const ZERO = 48;
const LOWER_I = 105;
const LOWER_CASE = 0x20;
/** Up to here digits and powers of ten are exact doubles, so one division rounds correctly. */
const MOST_EXACT_DIGITS = 15;
const POWERS_OF_TEN = Float64Array.from({ length: MOST_EXACT_DIGITS + 1 }, (_, power) =>
  Number(`1e${power}`),
);

const INFINITY = /^[+-]?inf(inity)?$/i;
const SCIENTIFIC = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const GROUPED = {
  ".": /^[+-]?[1-9]\d{0,2}([, \u00a0\u202f']\d{3})+(\.\d+)?$/,
  ",": /^[+-]?[1-9]\d{0,2}([. \u00a0\u202f']\d{3})+(,\d+)?$/,
};
const LONGEST_NUMBER = 400;

export type DecimalMark = "." | ",";

/** Reads the numbers of one column, and notes whether all were written as whole ones. */
export class NumberParser {
  isWhole = true;
  private readonly markByte: number;

  constructor(private readonly mark: DecimalMark) {
    this.markByte = mark.charCodeAt(0);
  }

  /** NaN for anything else, and for codes: digits with a leading zero, or too many for a double to hold. */
  parse(bytes: Uint8Array, start: number, end: number): number {
    const isNegative = bytes[start] === MINUS;
    const first = isNegative || bytes[start] === PLUS ? start + 1 : start;
    let digits = 0;
    let markAt = -1;
    let at = first;
    for (; at < end; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >= 0 && digit <= 9) digits = digits * 10 + digit;
      else if (bytes[at] === this.markByte && markAt < 0) markAt = at;
      else break;
    }

    const digitCount = at - first - (markAt < 0 ? 0 : 1);
    const isCode = markAt < 0 && digitCount > 1 && bytes[first] === ZERO;
    if (isCode) return Number.NaN;
    if (at < end || digitCount === 0 || digitCount > MOST_EXACT_DIGITS) {
      const mayBeNumber = digitCount > 0 || bytes[first] > 127 || (bytes[first] | LOWER_CASE) === LOWER_I;
      return mayBeNumber && end - start < LONGEST_NUMBER
        ? this.parseSlowly(decodeText(bytes, start, end))
        : Number.NaN;
    }
    if (markAt >= 0) {
      this.isWhole = false;
      digits /= POWERS_OF_TEN[end - markAt - 1];
    }
    return isNegative ? -digits : digits;
  }

  private parseSlowly(written: string): number {
    let text = written.replace(/^\u2212/, "-");
    if (INFINITY.test(text)) {
      this.isWhole = false;
      return text.startsWith("-") ? -Infinity : Infinity;
    }
    if (GROUPED[this.mark].test(text)) text = text.replace(this.mark === "." ? /[^\d.+-]/g : /[^\d,+-]/g, "");
    if (this.mark === ",") text = text.includes(".") ? "" : text.replace(",", ".");
    if (!SCIENTIFIC.test(text)) return Number.NaN;

    const value = Number(text);
    if (/^[+-]?\d+$/.test(text)) return Number.isSafeInteger(value) ? value : Number.NaN;
    this.isWhole = false;
    return value;
  }
}

const encoder = new TextEncoder();

export function isNumber(text: string, mark: DecimalMark): boolean {
  const bytes = encoder.encode(text);
  return !Number.isNaN(new NumberParser(mark).parse(bytes, 0, bytes.length));
}

/** One mark for the whole file, by the cells that can be read only one way. `doubt` is a cell like 1,234 if none can. */
export function detectDecimal(cells: string[], delimiter: string): { mark: DecimalMark; doubt?: string } {
  const marked = cells.filter((cell) => /[.,]/.test(cell));
  const onlyWith = (mark: DecimalMark, other: DecimalMark): number =>
    marked.filter((cell) => isNumber(cell, mark) && !isNumber(cell, other)).length;
  const [points, commas] = [onlyWith(".", ","), onlyWith(",", ".")];
  if (points > 0 || commas > 0) return { mark: commas > points ? "," : "." };

  const either = marked.filter((cell) => isNumber(cell, "."));
  const withComma = either.find((cell) => cell.includes(","));
  // Semicolons part the fields where commas are decimal marks.
  if (delimiter === ";") return { mark: withComma ? "," : ".", doubt: withComma ?? either[0] };
  return { mark: ".", doubt: withComma };
}
