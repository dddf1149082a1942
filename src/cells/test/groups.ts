// The levels of a column, and the two of them that a test compares.
import { formatCount, plural, quote, suggest } from "../../base/words.ts";
import type { Field } from "../../table/schema.ts";
import { fromStoredNumber } from "../../table/values.ts";
import type { Levels } from "./evidence.ts";
import { fieldFault, type TestCell } from "./fields.ts";
import type { Finding } from "./finding.ts";

const MOST_OFFERED_GROUPS = 50;

export function levelName({ type, categories }: Field, stored: number | string): string {
  return (
    categories?.[Number(stored)] ??
    String(typeof stored === "string" ? stored : fromStoredNumber(type, stored))
  );
}

const CONTROL_NAME = /^(control|ctrl|baseline|old|before|placebo)$/i;

/** The places of the two groups that are compared. */
export function twoGroups({ by, groups }: TestCell, { count, names }: Levels): number[] {
  if (names.length < count)
    throw fieldFault(
      "by",
      `${quote(by)} has ${formatCount(count)} values, which are too many groups on Spark.`,
      "Keep only the two to compare, in a Table cell.",
    );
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
