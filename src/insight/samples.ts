import type { Pace } from "../base/pace.ts";
import { drawsFor } from "../query/draws.ts";
import { groupRows } from "../stats/groups.ts";
import { isMissing } from "../table/column.ts";
import { columnOf, numbersOf, takeRows, type Table } from "../table/table.ts";
import { formatValue, valueAt } from "../table/values.ts";
import { requireField } from "../table/schema.ts";
import { shorten } from "../base/words.ts";

const LONGEST_VALUE = 40;
/** Not one that a split is likely to have: the same draws would pick its rows again. */
const SAMPLE_SEED = 7919;

/** At most `most` rows, in their order. At random, since even steps would fall in with hours or weekdays. */
export function sampleOf(table: Table, most: number): Table {
  if (table.rowCount <= most) return table;
  // One from each of so many even stretches.
  const stretch = table.rowCount / Math.floor(most);
  const draws = drawsFor(Math.floor(most), SAMPLE_SEED);
  const rows = Uint32Array.from(draws, (draw, place) => {
    const [start, end] = [Math.floor(place * stretch), Math.floor((place + 1) * stretch)];
    return start + Math.floor(draw * (end - start));
  });
  return takeRows(table, rows);
}

/** A column's numbers, or else a number for each of its values. NaN where one is missing. */
export async function codesOf(table: Table, name: string, pace: Pace): Promise<Float64Array> {
  const column = columnOf(table, name);
  if (column.kind === "number") return numbersOf(table, name);
  const { groupOf } = await groupRows([column], table.rowCount, pace);
  return Float64Array.from(groupOf, (group, row) => (isMissing(column, row) ? Number.NaN : group));
}

export function countsOf<T>(values: Iterable<T>): Map<T, number> {
  const counts = new Map<T, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return counts;
}

/** Without a mark for thousands, since it may be a year or a code. */
export function plainNumber(value: number): string {
  return String(Math.abs(value) >= 1000 ? Math.round(value) : Number(value.toPrecision(4)));
}

export function valueWords(table: Table, name: string, row: number): string {
  const value = valueAt(columnOf(table, name), requireField(table.schema, name).type, row);
  return value === null ? "(missing)" : shorten(formatValue(value, plainNumber, 4), LONGEST_VALUE);
}
