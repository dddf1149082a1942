// Checked views of what a saved model's files hold. A failure is worded by whoever knows the file.
import { isRecord } from "../base/collections.ts";
import { ensure } from "../formats/common/binary.ts";
import { isTexts } from "../table/schema.ts";

export type Row = Record<string, unknown>;

export function asNumber(value: unknown): number {
  ensure(typeof value === "number");
  return value;
}

export function asCount(value: unknown): number {
  const count = asNumber(value);
  ensure(Number.isInteger(count) && count >= 0);
  return count;
}

/** JSON has true and false, and Parquet's reader gives 1 and 0. */
export function asFlag(value: unknown): boolean {
  ensure(typeof value === "boolean" || value === 0 || value === 1);
  return Boolean(value);
}

export function asList(value: unknown): unknown[] {
  ensure(Array.isArray(value));
  return value;
}

export function asNumbers(value: unknown): Float64Array {
  return Float64Array.from(asList(value), asNumber);
}

export function asTexts(value: unknown): string[] {
  ensure(isTexts(value));
  return value;
}

export function asRecord(value: unknown): Row {
  ensure(isRecord(value));
  return value;
}

/** Rows that a field numbers from 0. A gap means that one of their files is missing. */
export function numbered(rows: Row[], field: string): Row[] {
  const sorted = rows.toSorted((left, right) => asNumber(left[field]) - asNumber(right[field]));
  ensure(sorted.length > 0 && sorted.every((row, place) => row[field] === place));
  return sorted;
}
