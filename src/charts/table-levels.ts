// Sorts a table's rows into the levels of an axis.
import { lowerBound } from "../base/collections.ts";
import type { Pace } from "../base/pace.ts";
import { groupSizes } from "../stats/group-sizes.ts";
import { groupRows } from "../stats/groups.ts";
import { sortNumbers } from "../stats/sort-numbers.ts";
import { isMissing, textAt, type TextColumn } from "../table/column.ts";
import { numbersOf, type Table } from "../table/table.ts";
import { MS_PER_DAY } from "../table/values.ts";
import { CYCLES, type Cycle } from "./calendar.ts";
import type { Cut } from "./chart-rows.ts";
import type { Source } from "./request.ts";

/** A row's level, or undefined where it has no value. */
export type Finder = (row: number) => number | undefined;

/** The rows of each word. */
export interface Words {
  groupOf: Uint32Array;
  /** By group. That of the missing values has 0. */
  sizes: Uint32Array;
  textOf(group: number): string;
}

/** A copy, with time in milliseconds and NaN for a missing value. */
export function positionsOf(table: Table, { field }: Source): Float64Array {
  const values = numbersOf(table, field.name);
  return field.type === "date" ? values.map((days) => days * MS_PER_DAY) : values;
}

export async function wordsIn(column: TextColumn, rowCount: number, pace: Pace): Promise<Words> {
  const groups = await groupRows([column], rowCount, pace);
  const { firstRows, groupOf } = groups;
  const sizes = groupSizes(groups).map((size, group) => (isMissing(column, firstRows[group]) ? 0 : size));
  return { groupOf, sizes, textOf: (group) => textAt(column, firstRows[group]) };
}

/** The positions of the `most` largest sizes above zero. Of those that tie, the first. */
export async function largest(sizes: Uint32Array, most: number, pace: Pace): Promise<number[]> {
  const ascending = Float64Array.from(sizes);
  await sortNumbers(ascending, pace);
  const least = Math.max(1, ascending.at(-most) ?? 1);
  let roomForTies = most - (sizes.length - lowerBound(ascending, least + 1));
  const chosen: number[] = [];
  sizes.forEach((size, position) => {
    if (size > least || (size === least && roomForTies-- > 0)) chosen.push(position);
  });
  return chosen;
}

/** Only the commonest words are listed, so no other is read. */
export async function wordFinder(
  { groupOf, sizes, textOf }: Words,
  listed: string[],
  pace: Pace,
): Promise<Finder> {
  const levelOfGroup = new Int32Array(sizes.length).fill(listed.length);
  for (const group of await largest(sizes, listed.length, pace))
    levelOfGroup[group] = listed.indexOf(textOf(group));
  return (row) => (sizes[groupOf[row]] === 0 ? undefined : levelOfGroup[groupOf[row]]);
}

function startFinder(starts: Float64Array): (value: number) => number {
  return (value) => {
    const next = lowerBound(starts, value);
    return starts[next] === value ? next : Math.max(0, next - 1);
  };
}

export function numberFinder(values: Float64Array, cut: Exclude<Cut, { words: string[] }>): Finder {
  const find =
    "cycle" in cut ? (CYCLES[cut.cycle] as Cycle).placeOf : startFinder(Float64Array.from(cut.starts));
  return (row) => (Number.isFinite(values[row]) ? find(values[row]) : undefined);
}
