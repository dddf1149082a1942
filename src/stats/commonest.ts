import { spreadRows } from "../base/collections.ts";
import { isMissing, textAt, type TextColumn } from "../table/column.ts";

/** Each text with its count, the commonest first, among at most `mostRows` evenly spread rows. */
export function commonestTexts(
  column: TextColumn,
  rowCount: number,
  mostRows: number,
): [text: string, count: number][] {
  const counts = new Map<string, number>();
  for (const row of spreadRows(rowCount, mostRows)) {
    if (isMissing(column, row)) continue;
    const text = textAt(column, row);
    counts.set(text, (counts.get(text) ?? 0) + 1);
  }
  return [...counts].toSorted((left, right) => right[1] - left[1]);
}
