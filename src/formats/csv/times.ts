import { decodeText } from "./scanner.ts";

const DATE = /(\d{4}|\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d?)/.source;
const CLOCK = /(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)? ?([ap]m)? ?(z|utc|[+-]\d\d(?::?\d\d)?)?/.source;
const DATE_AND_CLOCK = new RegExp(`^${DATE}(?:[t ]${CLOCK})?$`, "i");
const LONGEST = 40;

/** Reads the dates and times of one column as milliseconds on the wall clock, whatever the machine's time zone. */
export class TimeParser {
  hasClock = false;
  /** Whether a time came with an offset from UTC, which is left aside. */
  hasOffset = false;
  /** Whether a date had its year last, so that `dayFirst` mattered. */
  hasYearLast = false;
  private lastText = "";
  private lastValue = Number.NaN;

  constructor(private readonly dayFirst: boolean) {}

  parse(bytes: Uint8Array, start: number, end: number): number {
    if (end - start > LONGEST) return Number.NaN;
    const text = decodeText(bytes, start, end);
    // Dates come in runs.
    if (text !== this.lastText) this.lastValue = this.parseText(text);
    this.lastText = text;
    return this.lastValue;
  }

  private parseText(text: string): number {
    const match = DATE_AND_CLOCK.exec(text);
    if (!match) return Number.NaN;
    const [, first, , second, third, hour, minute, seconds, fraction, half, offset] = match;
    const isYearLast = third.length === 4;
    if (isYearLast === (first.length === 4)) return Number.NaN;
    this.hasYearLast ||= isYearLast;
    const yearLast = this.dayFirst ? [third, second, first] : [third, first, second];
    const [year, month, day] = (isYearLast ? yearLast : [first, second, third]).map(Number);
    const date = new Date(0);
    date.setUTCFullYear(year, month - 1, day);
    if (date.getUTCMonth() !== month - 1) return Number.NaN;
    if (hour === undefined) return date.getTime();

    this.hasClock = true;
    this.hasOffset ||= /[1-9]/.test(offset ?? "");
    const hours = half ? (Number(hour) % 12) + (half.toLowerCase() === "pm" ? 12 : 0) : Number(hour);
    if (Number(hour) > (half ? 12 : 23) || Number(minute) > 59 || Number(seconds ?? 0) > 59)
      return Number.NaN;
    const sinceMidnight = ((hours * 60 + Number(minute)) * 60 + Number(seconds ?? 0)) * 1000;
    return date.getTime() + sinceMidnight + Number(`0.${fraction ?? 0}e3`);
  }
}
