import { Problem } from "../base/problem.ts";
import { formatCount, plural, quote } from "../base/words.ts";
import type { VectorColumn } from "../table/column.ts";
import { vectorColumnOf, type Table } from "../table/table.ts";

/** The vector column, which must be as wide as the one that a model learned from. */
export function requireWidth(table: Table, name: string, width: number): VectorColumn {
  const column = vectorColumnOf(table, name);
  if (column.size === width) return column;
  throw new Problem(
    `The vectors in ${quote(name)} hold ${plural(column.size, "value")}, but the model learned from ${formatCount(width)}.`,
    "Give it rows with the same columns as its training rows.",
  );
}
