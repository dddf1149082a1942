import { formatCount } from "../../base/words.ts";
import type { View } from "../../pipeline/stage.ts";

export const MOST_ROWS = 200;

/** A number as a table takes it, with a dash where there is none. */
export function figure(value: number): number | string {
  if (Number.isFinite(value)) return value + 0;
  return Number.isNaN(value) ? "–" : String(value);
}

/** A table of the first of `count` rows, with a note if there are more. */
export function tableViews(
  title: string,
  columns: string[],
  count: number,
  rowAt: (index: number) => (string | number)[],
): View[] {
  const rows = Array.from({ length: Math.min(count, MOST_ROWS) }, (_, index) => rowAt(index));
  const table: View = { kind: "table", title, columns, rows };
  if (count <= MOST_ROWS) return [table];
  return [
    table,
    { kind: "note", text: `${title}: these are the first ${MOST_ROWS} of ${formatCount(count)}.` },
  ];
}
