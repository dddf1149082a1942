// What kind of answer a column holds, and which rows have one to learn from.
import type { Pace } from "../../base/pace.ts";
import { Problem } from "../../base/problem.ts";
import { formatCount, plural, quote } from "../../base/words.ts";
import { CLASS_TYPES } from "../../evaluation/classified-rows.ts";
import { codesOf, countsOf } from "../../insight/samples.ts";
import { quoteName, quoteText } from "../../query/sql/expression.ts";
import type { Step } from "../../query/steps.ts";
import { NUMERIC, requireField } from "../../table/schema.ts";
import { columnOf, type Table } from "../../table/table.ts";
import { valueAt } from "../../table/values.ts";
import { code, codes } from "./drafting.ts";
import { isFiniteText } from "./preparing.ts";

export const FEWEST_ROWS = 30;
const MOST_NUMBERED_CLASSES = 10;
const MOST_CLASSES = 100;
const SMALLEST_CLASS = 5;
/** Of the rows. With more in classes too small to learn, the column is an id or free text. */
const MOST_IN_RARE_CLASSES = 0.25;

export interface Label {
  name: string;
  /** 0 for an amount. */
  classCount: number;
  /** How a StringIndexer is to order the classes, unless a learner takes the column as it is. */
  order?: "frequencyDesc" | "alphabetAsc";
  /** They drop the rows that cannot be learned from. */
  steps: Step[];
  words: string[];
}

export function requireEnoughRows(count: number, what: string): void {
  if (count >= FEWEST_ROWS) return;
  throw new Problem(
    `The table is too small to learn from: it has ${plural(count, "row")}${what}.`,
    `It takes at least ${FEWEST_ROWS} to learn from some and test on the others.`,
  );
}

function holdsClasses(table: Table, name: string, values: number[]): boolean {
  if (!NUMERIC.includes(requireField(table.schema, name).type) || values.length <= 2) return true;
  // A file of vectors, such as libsvm, numbers its classes however many they are.
  const isNumbered =
    table.schema.some(({ type }) => type === "vector") &&
    values.length <= MOST_CLASSES / 2 &&
    Math.max(...values) - Math.min(...values) < values.length;
  return values.every(Number.isInteger) && (values.length <= MOST_NUMBERED_CLASSES || isNumbered);
}

function withClasses(label: Label, table: Table, all: Float64Array, counts: Map<number, number>): Label {
  const { name } = label;
  const { type } = requireField(table.schema, name);
  const rare = [...counts.keys()].filter((value) => Number(counts.get(value)) < SMALLEST_CLASS);
  const kept = [...counts.keys()].filter((value) => Number(counts.get(value)) >= SMALLEST_CLASS);
  const rareRows = rare.reduce((total, value) => total + Number(counts.get(value)), 0);
  const labelled = all.filter(Number.isFinite).length;
  if (kept.length > MOST_CLASSES || rareRows > MOST_IN_RARE_CLASSES * labelled)
    throw new Problem(
      `${quote(name)} has ${plural(counts.size, "different value")} in ${plural(labelled, "row")}, which are too many to learn as classes.`,
      "Pick another column, or group its values in a Table cell.",
    );
  if (kept.length < 2)
    throw new Problem(
      `The table is too small to learn from: only one class of ${quote(name)} has ${SMALLEST_CLASS} rows or more.`,
      "Add rows of the other classes.",
    );

  const textOf = (value: number): string => String(valueAt(columnOf(table, name), type, all.indexOf(value)));
  const steps = [...label.steps];
  const words = [
    `${code(name)} has ${kept.length === 2 ? "two" : kept.length} classes, ${codes(kept.map(textOf))}, so this is a classification.`,
    ...label.words,
  ];
  if (rare.length > 0) {
    const literals = rare.map(textOf).map(type === "string" ? quoteText : String);
    steps.push({ op: "filter", where: `${quoteName(name)} NOT IN (${literals.join(", ")})` });
    words.push(
      `A class needs ${SMALLEST_CLASS} rows to be both learned and tested, so the ${plural(rareRows, "row")} of ${codes(rare.map(textOf))} must stay out.`,
    );
  }
  const isNumbered =
    type !== "string" && kept.every((value) => Number.isInteger(value) && value >= 0 && value < kept.length);
  const order = type === "string" ? "frequencyDesc" : "alphabetAsc";
  return { name, classCount: kept.length, order: isNumbered ? undefined : order, steps, words };
}

export async function readLabel(
  table: Table,
  name: string,
  task: string | undefined,
  pace: Pace,
): Promise<Label> {
  requireField(table.schema, name, task === "regression" ? NUMERIC : CLASS_TYPES);
  const all = await codesOf(table, name, pace);
  const present = all.filter(Number.isFinite);
  requireEnoughRows(present.length, present.length < all.length ? ` with a value in ${quote(name)}` : "");
  const counts = countsOf(present);
  if (counts.size < 2)
    throw new Problem(
      `${quote(name)} has the same value in every row, so there is nothing to learn.`,
      "Pick another column.",
    );

  const label: Label = { name, classCount: 0, steps: [], words: [] };
  if (all.some(Number.isNaN)) label.steps.push({ op: "dropMissing", columns: [name] });
  if (all.some((value) => Math.abs(value) === Infinity))
    label.steps.push({ op: "filter", where: isFiniteText(name) });
  if (present.length < all.length)
    label.words.push(
      `It has no value in ${formatCount(all.length - present.length)} of ${plural(all.length, "row")}, and those are set aside.`,
    );
  const isClass =
    task === undefined ? holdsClasses(table, name, [...counts.keys()]) : task === "classification";
  if (isClass) return withClasses(label, table, all, counts);
  return { ...label, words: [`${code(name)} is an amount, so this is a regression.`, ...label.words] };
}
