import { rowsWhere } from "../base/collections.ts";
import type { Pace } from "../base/pace.ts";
import { drawsFor } from "../query/draws.ts";
import { groupRows } from "../stats/groups.ts";
import { isMissing } from "../table/column.ts";
import { columnOf, numbersOf, takeRows, type Table } from "../table/table.ts";
import { formatValue, valueAt } from "../table/values.ts";
import { requireField } from "../table/schema.ts";
import { formatNumber, shorten } from "../base/words.ts";

const LONGEST_VALUE = 40;
/** Not one that a split is likely to have: the same draws would pick its rows again. */
const SAMPLE_SEED = 7919;

/** About `most` rows, in their order. At random, since even steps would fall in with hours or weekdays. */
export function sampleOf(table: Table, most: number): Table {
  if (table.rowCount <= most) return table;
  const draws = drawsFor(table.rowCount, SAMPLE_SEED);
  return takeRows(
    table,
    rowsWhere(draws.length, (row) => draws[row] < most / draws.length),
  );
}

export function shuffledRows(count: number, seed: number): Uint32Array {
  const draws = drawsFor(count, seed);
  return Uint32Array.from(draws.keys()).toSorted((left, right) => draws[left] - draws[right]);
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

export function valueWords(table: Table, name: string, row: number): string {
  const value = valueAt(columnOf(table, name), requireField(table.schema, name).type, row);
  return value === null ? "(missing)" : shorten(formatValue(value, formatNumber, 4), LONGEST_VALUE);
}
