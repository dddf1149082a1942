import { isRecord, sum } from "../../base/collections.ts";
import { javaDouble } from "../../base/java-double.ts";
import type { Pace } from "../../base/pace.ts";
import type { Fault, Problem } from "../../base/problem.ts";
import { formatCount, joinWords, plural, quote } from "../../base/words.ts";
import { param } from "../../pipeline/params.ts";
import { HANDLE_INVALID } from "../../pipeline/shared-params.ts";
import { defineStage, type FittedStage, type View } from "../../pipeline/stage.ts";
import { compareTexts } from "../../query/sql/plan/comparison.ts";
import { numberAt, numberColumn, type NumberColumn } from "../../table/column.ts";
import { DistinctTexts } from "../../table/distinct-texts.ts";
import { findField, isTexts, NUMERIC, requireField, type Field } from "../../table/schema.ts";
import { columnOf, withColumn, type Table } from "../../table/table.ts";
import { isOneEach, pairParams, pairsOf, type Pair, type PairValues } from "./column-pairs.ts";
import { KEEP, SKIP, UNSEEN, unseenCategory, withoutMarkedRows } from "./invalid-values.ts";
import { tableViews } from "./views.ts";

/** A column's values in the order of their numbers, with the training rows of each, which Spark does not save. */
export interface Categories {
  labels: string[];
  counts?: number[];
}

interface Tally {
  label: string;
  count: number;
}

const FEW_CATEGORIES = 100;

const byLabel = (left: Tally, right: Tally): number => compareTexts(left.label, right.label);

const ORDERS = {
  frequencyDesc: (left: Tally, right: Tally) => right.count - left.count || byLabel(left, right),
  frequencyAsc: (left: Tally, right: Tally) => left.count - right.count || byLabel(left, right),
  alphabetDesc: (left: Tally, right: Tally) => byLabel(right, left),
  alphabetAsc: byLabel,
};

const params = {
  ...pairParams({
    reads: "categories to number",
    accepts: ["string", ...NUMERIC],
    prefers: ({ type }) => type === "string",
    skipsAbsent: true,
    gives: "double",
    suffix: "Index",
  }),
  handleInvalid: param.choice({
    label: "Unseen or missing values",
    help: "Stop with an error, skip those rows, or keep them as one more category.",
    options: HANDLE_INVALID,
    default: "error",
    starter: "keep",
    common: true,
  }),
  stringOrderType: param.choice({
    label: "Order",
    help: "Which category gets 0: the most or the least frequent, or the last or the first in the alphabet.",
    options: ["frequencyDesc", "frequencyAsc", "alphabetDesc", "alphabetAsc"],
    default: "frequencyDesc",
  }),
};

type Distinct = Pick<DistinctTexts, "texts" | "numberAt">;

/** Numbers count as the text that Spark casts them to. */
function distinctNumbers(column: NumberColumn, spell: (value: number) => string): Distinct {
  const texts: string[] = [];
  const known = new Map<number | string, number>();
  return {
    texts,
    numberAt(row) {
      const value = numberAt(column, row);
      if (Number.isNaN(value)) return -1;
      const key = Object.is(value, -0) ? "-0" : value;
      if (!known.has(key)) known.set(key, texts.push(spell(value)) - 1);
      return known.get(key) ?? -1;
    },
  };
}

/** The column's different values, and each row's place among them, which is -1 where it has none. */
async function valuesIn(
  table: Table,
  name: string,
  pace: Pace,
): Promise<{ texts: string[]; places: Int32Array }> {
  const column = columnOf(table, name);
  const spell = requireField(table.schema, name).type === "integer" ? String : javaDouble;
  const distinct =
    column.kind === "text" ? new DistinctTexts(column) : distinctNumbers(column as NumberColumn, spell);
  const places = new Int32Array(table.rowCount);
  await pace.inChunks(table.rowCount, (start, end) => {
    for (let row = start; row < end; row++) places[row] = distinct.numberAt(row);
  });
  return { texts: distinct.texts, places };
}

function indexField({ input, output }: Pair): Field {
  return { name: output, type: "double", source: input };
}

function unseenValue(column: string, value: string | undefined, labels: string[]): Problem {
  if (value === undefined)
    return unseenCategory(`${quote(column)} has a missing value, which is never one of its categories.`);
  const seen = joinWords(labels.map(quote), "or", 5) || "missing";
  return unseenCategory(
    `${quote(column)} has the value ${quote(value)}, but in the rows that StringIndexer learned from it was only ever ${seen}.`,
  );
}

/** One file may write as 1 what another writes as 1.0. */
function otherSpelling(number: string): string {
  return number.endsWith(".0") ? number.slice(0, -2) : `${number}.0`;
}

function isCategories(value: unknown): boolean {
  if (!isRecord(value) || !isTexts(value.labels)) return false;
  const { labels, counts } = value;
  if (new Set(labels).size !== labels.length) return false;
  return (
    counts === undefined ||
    (Array.isArray(counts) && counts.length === labels.length && counts.every(Number.isFinite))
  );
}

function looksLikeIds({ labels, counts }: Categories): boolean {
  return labels.length > FEW_CATEGORIES && (!counts || 2 * labels.length > sum(counts));
}

function tooManyCategories(
  column: string,
  { labels, counts = [] }: Categories,
  { inputCols = [] }: PairValues,
): Fault {
  const value = inputCols.filter((name) => name !== column);
  return {
    message: `${quote(column)} has ${formatCount(labels.length)} different values in ${plural(sum(counts), "row")}, so it looks like an id or free text.`,
    advice: "A model learns little from categories that it sees once. Leave it out, or split it into words.",
    fixes:
      value.length > 0 ? [{ kind: "param", label: `Leave out ${column}`, param: "inputCols", value }] : [],
  };
}

/** The values that a fitted StringIndexer learned for a column, the commonest first. */
export function commonestLabels(
  { definition, params: values, model }: FittedStage,
  column: string,
): string[] | undefined {
  if (definition !== stringIndexer) return undefined;
  const categories = (model as { columns: Categories[] }).columns[
    pairsOf(values).findIndex(({ input }) => input === column)
  ];
  if (!categories || looksLikeIds(categories)) return undefined;
  const { labels, counts } = categories;
  if (!counts) return labels;
  return [...labels.keys()]
    .filter((number) => counts[number] > 1)
    .toSorted((left, right) => counts[right] - counts[left])
    .map((number) => labels[number]);
}

export const stringIndexer = defineStage({
  name: "StringIndexer",
  title: "Number categories",
  help: "Gives each different value of a column a number: 0 for the most frequent, then 1, 2 and so on.",
  family: "Categories",
  followsSpark: { level: "exact" },
  id: "categories",
  params,
  adds: (values, schema) =>
    pairsOf(values)
      .filter(({ input }) => findField(schema, input))
      .map(indexField),

  warns(values, schema): Fault | undefined {
    const gappy = pairsOf(values).filter(({ input }) => requireField(schema, input).hasMissing);
    if (gappy.length === 0 || values.handleInvalid !== "error") return undefined;
    return {
      message: `The file has missing values in ${joinWords(
        gappy.map(({ input }) => quote(input)),
        "and",
        4,
      )}.`,
      advice: "A fit fails on those, unless they are kept as a category or their rows are skipped.",
      fixes: [KEEP, SKIP],
    };
  },

  async fit(values, table, pace): Promise<{ columns: Categories[] }> {
    const columns: Categories[] = [];
    for (const { input } of pairsOf(values)) {
      const { texts, places } = await valuesIn(table, input, pace);
      const tallies = texts.map((label) => ({ label, count: 0 }));
      for (let row = 0; row < places.length; row++) {
        if (places[row] >= 0) tallies[places[row]].count++;
      }
      tallies.sort(ORDERS[values.stringOrderType]);
      const counts = new Map(tallies.map(({ label, count }) => [label, count]));
      // A search has numbered its classes on all rows, so that every fold agrees.
      const labels = requireField(table.schema, input).classNames ?? [...counts.keys()];
      columns.push({ labels, counts: labels.map((label) => counts.get(label) ?? 0) });
    }
    return { columns };
  },

  async transform({ columns }, values, table, pace): Promise<Table> {
    const { handleInvalid } = values;
    const isSkipped = new Uint8Array(table.rowCount);
    let output = table;
    for (const [index, pair] of pairsOf(values).entries()) {
      const field = findField(table.schema, pair.input);
      if (!field) continue;
      const { labels } = columns[index];
      const { texts, places } = await valuesIn(table, pair.input, pace);
      const known = new Map(labels.map((label, number) => [label, number]));
      const numberOf = texts.map(
        (text) =>
          known.get(text) ??
          (field.type === "string" ? undefined : known.get(otherSpelling(text))) ??
          labels.length,
      );
      const numbers = places.map((place) => (place < 0 ? labels.length : numberOf[place]));
      const invalid = handleInvalid === "keep" ? -1 : labels.length;
      for (let row = numbers.indexOf(invalid); row >= 0; row = numbers.indexOf(invalid, row + 1)) {
        if (handleInvalid === "error") throw unseenValue(pair.input, texts[places[row]], labels);
        isSkipped[row] = 1;
      }
      const categories = handleInvalid === "keep" ? [...labels, UNSEEN] : labels;
      output = withColumn(output, { ...indexField(pair), categories }, numberColumn(numbers));
    }
    return withoutMarkedRows(output, isSkipped);
  },

  doubts: ({ columns }, values) =>
    pairsOf(values).flatMap(({ input }, index) =>
      columns[index].counts && looksLikeIds(columns[index])
        ? [tooManyCategories(input, columns[index], values)]
        : [],
    ),

  isModel: (value, values) => isRecord(value) && isOneEach(value.columns, values, isCategories),

  show: ({ columns }, values): View[] =>
    pairsOf(values).flatMap(({ input }, index) => {
      const { labels, counts } = columns[index];
      const rowAt = (number: number): (string | number)[] => [
        number,
        labels[number],
        ...(counts ? [formatCount(counts[number])] : []),
      ];
      return tableViews(
        `Categories of ${input}`,
        ["Number", "Value", ...(counts ? ["Rows"] : [])],
        labels.length,
        rowAt,
      );
    }),
});
