import { isMissing, numberAt, textAt, type Column } from "./column.ts";
import type { ColumnType } from "./schema.ts";
import { vectorAt, type Vector } from "./vector.ts";

export const MS_PER_DAY = 86_400_000;

/** One cell of a table as people read it. Dates and timestamps are ISO text with no time zone. */
export type CellValue = number | boolean | string | Vector | null;

export function formatDate(days: number): string {
  return new Date(days * MS_PER_DAY).toISOString().slice(0, 10);
}

export function formatTimestamp(ms: number): string {
  return new Date(ms).toISOString().replace(/(\.000)?Z$/, "");
}

/** What a stored number means in a column of the given type. */
export function fromStoredNumber(type: ColumnType, value: number): number | boolean | string {
  if (type === "boolean") return value === 1;
  if (type === "date") return formatDate(value);
  if (type === "timestamp") return formatTimestamp(value);
  return value;
}

export function valueAt(column: Column, type: ColumnType, row: number): CellValue {
  if (isMissing(column, row)) return null;
  if (column.kind === "number") return fromStoredNumber(type, numberAt(column, row));
  return column.kind === "text" ? textAt(column, row) : vectorAt(column, row);
}
