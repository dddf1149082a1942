// A table's columns as a test reads them.
import { rowsWhere } from "../../base/collections.ts";
import type { Pace } from "../../base/pace.ts";
import { joinWords, plural, quote, suggest } from "../../base/words.ts";
import { compareTexts } from "../../query/sql/plan/comparison.ts";
import { groupRows } from "../../stats/groups.ts";
import { isMissing, numberAt } from "../../table/column.ts";
import { datumAt } from "../../table/datum.ts";
import { requireField } from "../../table/schema.ts";
import { columnOf, takeRows, type Table } from "../../table/table.ts";
import { valueAt } from "../../table/values.ts";
import { fieldFault, type TestCell } from "./fields.ts";

import type { Finding } from "./finding.ts";

const MOST_OFFERED_GROUPS = 50;

export interface Levels {
  /** Ascending. */
  names: string[];
  /** By row, its place among them. */
  levelOf: Uint32Array;
}

/** The rows that have a value in each of the columns, and no NaN or infinity. */
export function completeRows(table: Table, names: string[]): Table {
  const columns = names.map((name) => columnOf(table, name));
  const isComplete = (row: number): boolean =>
    columns.every((column) =>
      column.kind === "number" ? Number.isFinite(numberAt(column, row)) : !isMissing(column, row),
    );
  const rows = rowsWhere(table.rowCount, isComplete);
  if (rows.length > 0) return takeRows(table, rows);
  throw fieldFault(
    "input",
    `No row has a value in ${joinWords(names.map(quote))}.`,
    "Choose other rows or columns.",
  );
}

/** No row may lack a value. */
export async function levelsIn(table: Table, name: string, pace: Pace): Promise<Levels> {
  const column = columnOf(table, name);
  const { type, categories } = requireField(table.schema, name);
  const { groupOf, firstRows } = await groupRows([column], table.rowCount, pace);
  const values = Array.from(firstRows, (row) => datumAt(column, row));
  const order = [...values.keys()].toSorted((left, right) =>
    type === "string"
      ? compareTexts(String(values[left]), String(values[right]))
      : Number(values[left]) - Number(values[right]),
  );
  const places = new Uint32Array(order.length);
  for (const [place, group] of order.entries()) places[group] = place;
  return {
    names: order.map(
      (group) => categories?.[Number(values[group])] ?? String(valueAt(column, type, firstRows[group])),
    ),
    levelOf: groupOf.map((group) => places[group]),
  };
}

const CONTROL_NAME = /^(control|ctrl|baseline|old|before|placebo)$/i;

/** The places of the two groups that are compared. */
export function twoGroups({ by, groups }: TestCell, { names }: Levels): number[] {
  if (groups) {
    const places = groups.map((group) => names.indexOf(String(group)));
    const absent = groups.find((_, side) => places[side] < 0);
    if (absent !== undefined)
      throw fieldFault("groups", `${quote(by)} is never ${quote(absent)}.`, suggest(String(absent), names));
    if (places[0] === places[1])
      throw fieldFault("groups", "Both are the same.", "Name two different values.");
    return places;
  }
  if (names.length < 2)
    throw fieldFault(
      "by",
      `${quote(by)} is ${quote(names[0])} in every row.`,
      "Choose a column with two groups.",
    );
  const control = Math.max(
    0,
    names.findIndex((name) => CONTROL_NAME.test(name)),
  );
  return [control, control === 0 ? 1 : 0];
}

/** What the form offers to choose the groups from. */
export function groupChoices({ names }: Levels, places: number[]): Pick<Finding, "categories" | "compared"> {
  return { categories: names.slice(0, MOST_OFFERED_GROUPS), compared: places.map((place) => names[place]) };
}

export function otherGroupsWords({ by, groups }: TestCell, { names }: Levels, places: number[]): string[] {
  if (groups || names.length === 2) return [];
  const [first, second] = places.map((place) => quote(names[place]));
  return [
    `${quote(by)} has ${plural(names.length, "value")}, of which only ${first} and ${second} are compared. Set groups for others.`,
  ];
}
