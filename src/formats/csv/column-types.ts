// Decides what a column that is not plain numbers holds, from all of its rows.
import type { Pace } from "../../base/pace.ts";
import { formatCount, plural, quote } from "../../base/words.ts";
import { numberColumn, textAt, type NumberColumn, type TextColumn } from "../../table/column.ts";
import { NumberBuilder } from "../../table/number-builder.ts";
import type { ColumnType } from "../../table/schema.ts";
import { MS_PER_DAY } from "../../table/values.ts";
import type { Markers } from "./markers.ts";
import { NumberParser, type DecimalMark } from "./numbers.ts";
import { decodeText } from "./scanner.ts";
import { TimeParser } from "./times.ts";

/** A column with up to this share of other cells is probably meant as numbers. */
const MOST_STRAYS = 0.1;
const FEW_STRAYS = 2;
const STRAY_SEARCH_ROWS = 100_000;
const FLAGS = new Map([
  ["true", 1],
  ["yes", 1],
  ["false", 0],
  ["no", 0],
]);

export interface TypedColumn {
  type: ColumnType;
  column: NumberColumn | TextColumn;
  notes: string[];
}

export interface Conventions {
  decimal: DecimalMark;
  dayFirst?: boolean;
  /** What stands for no value among anything but text. */
  markers: Markers;
}

interface Parser {
  parse(bytes: Uint8Array, start: number, end: number): number;
}

export const flagParser: Parser = {
  parse: (bytes, start, end) =>
    end - start <= 5 ? (FLAGS.get(decodeText(bytes, start, end).toLowerCase()) ?? Number.NaN) : Number.NaN,
};

/** Null unless the parser reads every value, and there is at least one. */
async function parseAll(
  text: TextColumn,
  parser: Parser,
  markers: Markers,
  pace: Pace,
): Promise<NumberColumn | null> {
  const { bytes, offsets, missing } = text;
  const rowCount = offsets.length - 1;
  const builder = new NumberBuilder(rowCount);
  let hasValue = false;
  for (let row = 0; row < rowCount; row++) {
    if (row % 16_384 === 0) await pace.checkpoint();
    const value = missing?.[row] ? Number.NaN : parser.parse(bytes, offsets[row], offsets[row + 1]);
    if (!Number.isNaN(value)) {
      builder.append(value);
      hasValue = true;
    } else if (missing?.[row] || markers.has(bytes, offsets[row], offsets[row + 1])) {
      builder.appendMissing();
    } else {
      return null;
    }
  }
  return hasValue ? builder.finish() : null;
}

async function asTimes(
  name: string,
  text: TextColumn,
  { dayFirst, markers }: Conventions,
  pace: Pace,
): Promise<TypedColumn | null> {
  // With dots, the day comes first wherever they are used.
  const preferred = dayFirst ?? /^\d\d?\./.test(decodeText(text.bytes, 0, 3));
  for (const isDayFirst of dayFirst === undefined ? [preferred, !preferred] : [dayFirst]) {
    const parser = new TimeParser(isDayFirst);
    const times = await parseAll(text, parser, markers, pace);
    if (!times) continue;

    const notes: string[] = [];
    if (
      parser.hasYearLast &&
      dayFirst === undefined &&
      (await parseAll(text, new TimeParser(!isDayFirst), markers, pace))
    ) {
      const first = isDayFirst ? "day" : "month";
      notes.push(
        `In ${quote(name)} day and month cannot be told apart. The ${first} was taken to come first; set dayFirst to choose.`,
      );
    }
    if (parser.hasOffset)
      notes.push(`The times in ${quote(name)} are kept as written, without their offsets from UTC.`);
    if (parser.hasClock) return { type: "timestamp", column: times, notes };
    const days = Int32Array.from(times.values, (ms) => ms / MS_PER_DAY);
    return { type: "date", column: numberColumn(days, times.missing), notes };
  }
  return null;
}

/** Says which cells keep a column of numbers from being read as one. */
function strayNotes(name: string, text: TextColumn, { decimal, markers }: Conventions): string[] {
  const { bytes, offsets, missing } = text;
  const rowCount = offsets.length - 1;
  const allowed = Math.max(FEW_STRAYS, MOST_STRAYS * Math.min(rowCount, STRAY_SEARCH_ROWS));
  const parser = new NumberParser(decimal);
  const strays: number[] = [];
  let numbers = 0;
  for (let row = 0; row < rowCount && strays.length <= allowed; row++) {
    if (missing?.[row]) continue;
    if (!Number.isNaN(parser.parse(bytes, offsets[row], offsets[row + 1]))) numbers++;
    else if (!markers.has(bytes, offsets[row], offsets[row + 1])) strays.push(row);
  }
  if (strays.length === 0 || strays.length > allowed || strays.length >= numbers) return [];
  const others = strays.length > 1 ? ` (and ${plural(strays.length - 1, "more row")} like it)` : "";
  const where = `row ${formatCount(strays[0] + 1)} holds ${quote(textAt(text, strays[0]))}${others}`;
  return [
    `${quote(name)} is mostly numbers, but was read as text because ${where}. If that means no value, list it as missing.`,
  ];
}

export async function typeColumn(
  name: string,
  text: TextColumn,
  conventions: Conventions,
  pace: Pace,
): Promise<TypedColumn> {
  const flags = await parseAll(text, flagParser, conventions.markers, pace);
  if (flags) return { type: "boolean", column: flags, notes: [] };
  const times = await asTimes(name, text, conventions, pace);
  return times ?? { type: "string", column: text, notes: strayNotes(name, text, conventions) };
}
