// Rows that two tables have in common.
import { rowsWhere } from "../base/collections.ts";
import type { Pace } from "../base/pace.ts";
import { groupRows } from "../stats/groups.ts";
import { storedRow, type Column } from "../table/column.ts";
import { concatColumns } from "../table/concat.ts";
import { findField, requireField, typeText } from "../table/schema.ts";
import { columnOf, type Table } from "../table/table.ts";

/** Where rows repeat more than this by themselves, as with a few yes-or-no columns, a twin means nothing. */
const LEAST_DISTINCT = 0.5;
export const TELLING_SHARE = 0.05;

type Stored = Extract<Column, { rows: unknown }>;

function storageOf(column: Stored): unknown {
  return "offsets" in column ? column.offsets : column.values;
}

/** How many of `rows` are the very rows of `training`: views of one table share its storage. */
export function countTrainedOn(rows: Table, training: Table): number {
  for (const [index, { name }] of training.schema.entries()) {
    const [own, other] = [training.columns[index], findField(rows.schema, name) && columnOf(rows, name)];
    if (!other || !("rows" in own) || !("rows" in other) || storageOf(own) !== storageOf(other)) continue;
    const isTrained = new Uint8Array("offsets" in own ? own.offsets.length : own.values.length);
    for (let row = 0; row < training.rowCount; row++) isTrained[storedRow(own, row)] = 1;
    return rowsWhere(rows.rowCount, (row) => isTrained[storedRow(other, row)] === 1).length;
  }
  return 0;
}

/** How many of `rows` equal a row of `training` in the given columns. 0 where that would be no surprise. */
export async function countTwins(rows: Table, training: Table, names: string[], pace: Pace): Promise<number> {
  const columns: Column[] = [];
  for (const name of names) {
    const [field, other] = [requireField(training.schema, name), findField(rows.schema, name)];
    if (!other || typeText(other) !== typeText(field)) return 0;
    const pieces = [training, rows].map((table) => ({
      rowCount: table.rowCount,
      column: columnOf(table, name),
    }));
    columns.push(await concatColumns(pieces, field, pace));
  }
  const { groupOf, firstRows } = await groupRows(columns, training.rowCount + rows.rowCount, pace);
  const trainedGroups = firstRows.filter((row) => row < training.rowCount).length;
  if (trainedGroups < LEAST_DISTINCT * training.rowCount) return 0;
  return groupOf.subarray(training.rowCount).filter((group) => group < trainedGroups).length;
}

/** How many rows repeat an earlier one in the given columns, if a split would leave a telling share of twins. */
export async function countRepeats(table: Table, names: string[], pace: Pace): Promise<number> {
  const { firstRows } = await groupRows(
    names.map((name) => columnOf(table, name)),
    table.rowCount,
    pace,
  );
  const share = firstRows.length / table.rowCount;
  return share >= LEAST_DISTINCT && 1 - share >= TELLING_SHARE / 2 ? table.rowCount - firstRows.length : 0;
}
