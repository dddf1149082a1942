// The ids of users and items, which may be text or numbers of any width.
import type { Pace } from "../../base/pace.ts";
import { Problem } from "../../base/problem.ts";
import { quote } from "../../base/words.ts";
import { groupRows } from "../../stats/groups.ts";
import { datumAt } from "../../table/datum.ts";
import { requireField } from "../../table/schema.ts";
import { columnOf, type Table } from "../../table/table.ts";

export type Id = number | string;
export type Ids = Float64Array | string[];

export interface IndexedIds {
  /** The column that they come from: for those of a StringIndexer, the one that it read. */
  column: string;
  ids: Ids;
  /** By place, what Spark is given. Ids that are no 32-bit integers are numbered in ascending order. */
  numbers: Int32Array;
}

interface Distinct {
  /** Null stands for a missing id. */
  values: (Id | null)[];
  /** By row, its place in `values`. */
  groupOf: Uint32Array;
  /** The id behind a value, which differs where a StringIndexer has numbered the ids. */
  original(value: Id): Id;
}

async function distinctIn(table: Table, name: string, pace: Pace): Promise<Distinct> {
  const column = columnOf(table, name);
  const { categories } = requireField(table.schema, name);
  const { groupOf, firstRows } = await groupRows([column], table.rowCount, pace);
  const values = Array.from(firstRows, (row) => datumAt(column, row) as Id | null);
  return { values, groupOf, original: (value) => categories?.[Number(value)] ?? value };
}

function requireIds(values: (Id | null)[], name: string, param: string): asserts values is Id[] {
  const unfit = values.find((value) => typeof value !== "string" && !Number.isInteger(value));
  if (unfit === undefined) return;
  throw new Problem(
    `${param}: ${quote(name)} ${unfit === null ? "is missing in some rows" : `holds ${unfit}`}, but an id is a whole number or text.`,
    "Filter those rows out, or pick another column.",
    { param },
  );
}

/** Also gives each row's place among the ids. */
export async function indexIds(
  table: Table,
  name: string,
  param: string,
  pace: Pace,
): Promise<IndexedIds & { places: Uint32Array }> {
  const { values, groupOf, original } = await distinctIn(table, name, pace);
  requireIds(values, name, param);
  const order = [...values.keys()].toSorted((left, right) => (values[left] < values[right] ? -1 : 1));
  const placeOf = new Uint32Array(order.length);
  for (const [place, group] of order.entries()) placeOf[group] = place;
  const sorted = order.map((group) => values[group]);
  const areNarrow = sorted.every((value) => value === (Number(value) | 0));
  const ids = sorted.map(original);
  const { categories, source = name } = requireField(table.schema, name);
  return {
    column: categories ? source : name,
    ids: ids.every((id) => typeof id === "number") ? Float64Array.from(ids) : ids.map(String),
    numbers: Int32Array.from(sorted, (value, place) => (areNarrow ? Number(value) : place)),
    places: groupOf.map((group) => placeOf[group]),
  };
}

const knownPlaces = new WeakMap<Ids, Map<string, number>>();

/** Or -1. Ids match by how they are written, since one file may read as text what another reads as numbers. */
export function placeOfId(ids: Ids, id: Id): number {
  let places = knownPlaces.get(ids);
  if (!places) {
    places = new Map(Array.from<Id, [string, number]>(ids, (each, place) => [String(each), place]));
    knownPlaces.set(ids, places);
  }
  return places.get(String(id)) ?? -1;
}

/** By row, the place of its id, or -1. */
export async function placesIn(table: Table, name: string, ids: Ids, pace: Pace): Promise<Int32Array> {
  const { values, groupOf, original } = await distinctIn(table, name, pace);
  const places = values.map((value) => (value === null ? -1 : placeOfId(ids, original(value))));
  return new Int32Array(groupOf).map((group) => places[group]);
}
