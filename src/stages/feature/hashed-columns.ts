// Where the values of columns fall in a hashed vector.
import { javaDouble } from "../../base/java-double.ts";
import type { Pace } from "../../base/pace.ts";
import { murmur3 } from "../../math/murmur3.ts";
import { groupRows } from "../../stats/groups.ts";
import { isMissing, numberAt, type NumberColumn } from "../../table/column.ts";
import { requireField, type HashedColumn } from "../../table/schema.ts";
import { columnOf, type Table } from "../../table/table.ts";
import { valueAt } from "../../table/values.ts";
import { HASH_SEED } from "./hashing-tf.ts";

const encoder = new TextEncoder();

export interface Hashed {
  /** What is hashed: the name of a column of amounts, or `column=value` for each category. */
  terms: { text: string; slot: number }[];
  /** The row's place in `terms` and its amount, or undefined where it has no value. */
  entryAt(row: number): [term: number, amount: number] | undefined;
}

export async function hashColumn(
  table: Table,
  { name, isCategory }: HashedColumn,
  size: number,
  pace: Pace,
): Promise<Hashed> {
  const column = columnOf(table, name);
  const termOf = (text: string): Hashed["terms"][number] => ({
    text,
    slot: ((murmur3(encoder.encode(text), HASH_SEED) % size) + size) % size,
  });
  if (!isCategory) {
    return {
      terms: [termOf(name)],
      entryAt: (row) => (isMissing(column, row) ? undefined : [0, numberAt(column as NumberColumn, row)]),
    };
  }
  const { type } = requireField(table.schema, name);
  const { groupOf, firstRows } = await groupRows([column], table.rowCount, pace);
  const spell = (value: unknown): string =>
    type === "double" && value !== null ? javaDouble(Number(value)) : String(value);
  return {
    terms: Array.from(firstRows, (row) => termOf(`${name}=${spell(valueAt(column, type, row))}`)),
    entryAt: (row) => (isMissing(column, row) ? undefined : [groupOf[row], 1]),
  };
}

/** By each of the `slots`, the terms of these rows that fall into it. */
export async function termsInSlots(
  table: Table,
  columns: HashedColumn[],
  { size, slots }: { size: number; slots: readonly number[] },
  pace: Pace,
): Promise<Map<number, string[]>> {
  const found = new Map<number, string[]>(slots.map((slot) => [slot, []]));
  for (const column of columns.filter(({ name }) => table.schema.some((field) => field.name === name))) {
    for (const { text, slot } of (await hashColumn(table, column, size, pace)).terms)
      found.get(slot)?.push(text);
  }
  return found;
}
