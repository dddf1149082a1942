import { isRecord } from "../../base/collections.ts";
import { Problem, type Fix } from "../../base/problem.ts";
import { formatCount, freeName, quote } from "../../base/words.ts";
import { param, type ValuesOf } from "../../pipeline/params.ts";
import { defineStage, type View } from "../../pipeline/stage.ts";
import { isMissing, type SparseColumn } from "../../table/column.ts";
import { RunsBuilder } from "../../table/runs-builder.ts";
import { namesOfType, NUMERIC, requireField, type Field, type Schema } from "../../table/schema.ts";
import { columnOf, numbersOf, withColumn, type Table } from "../../table/table.ts";
import { isOneEach, pairParams, pairsOf } from "./column-pairs.ts";
import { KEEP, UNSEEN } from "./invalid-values.ts";

/** Each slot has a name, so there is a limit that Spark lacks. */
const MOST_CATEGORIES = 1_000_000;
const NO_OR_YES = ["no", "yes"];

const params = {
  ...pairParams({
    reads: "numbered categories",
    accepts: NUMERIC,
    offersIndexer: true,
    prefers: ({ source }) => source !== undefined,
    gives: "vector",
    suffix: "Slots",
  }),
  dropLast: param.flag({
    label: "Drop the last category",
    help: "The last category gets no slot, and is written as all zeros.",
    default: true,
    common: true,
  }),
  handleInvalid: param.choice({
    label: "Unseen values",
    help: "Stop with an error, or keep them as one more category.",
    options: ["error", "keep"],
    default: "error",
    common: true,
  }),
};

type Values = ValuesOf<typeof params>;

function widthFor(categoryCount: number, { dropLast, handleInvalid }: Values): number {
  return Math.max(0, categoryCount + Number(handleInvalid === "keep") - Number(dropLast));
}

/** The encoder cannot skip rows, but an indexer ahead of it can. */
function indexerFix(
  label: string,
  handleInvalid: string,
  column: string,
  values: Values,
  schema: Schema,
): Fix {
  const outputCol = freeName(`${column}Index`, namesOfType(schema));
  const inputCols = values.inputCols?.map((name) => (name === column ? outputCol : name));
  return {
    kind: "stage",
    label,
    insert: "StringIndexer",
    params: { inputCol: column, outputCol, handleInvalid },
    sets: inputCols ? { inputCols } : { inputCol: outputCol },
  };
}

function countCategories(table: Table, column: string, values: Values): number {
  const { categories } = requireField(table.schema, column);
  if (categories) return categories.length;
  const numbers = numbersOf(table, column);
  const unfit = numbers.find((value) => !Number.isInteger(value) || value < 0 || value >= MOST_CATEGORIES);
  if (unfit === undefined) return 1 + numbers.reduce((most, value) => Math.max(most, value), 0);
  const found = Number.isNaN(unfit) ? "a missing value" : `the value ${unfit}`;
  throw new Problem(
    `${quote(column)} has ${found}, but categories must be whole numbers from 0 to ${formatCount(MOST_CATEGORIES - 1)}.`,
    "Number them with a StringIndexer first.",
    { fixes: [indexerFix(`Add a StringIndexer for ${column}`, "keep", column, values, table.schema)] },
  );
}

function unseenValue(field: Field, value: number, count: number, values: Values, schema: Schema): Problem {
  const isMissingValue =
    Number.isNaN(value) || (field.categories !== undefined && value === field.categories.length);
  const what = isMissingValue ? "a missing value" : `the value ${quote(field.categories?.[value] ?? value)}`;
  return new Problem(
    `${quote(field.source ?? field.name)} has ${what}, but OneHotEncoder learned only the categories 0 to ${count - 1}.`,
    'Set handleInvalid to "keep" to give such values a category of their own, or have a StringIndexer skip those rows.',
    {
      param: "handleInvalid",
      fixes: [KEEP, indexerFix("Skip those rows", "skip", field.name, values, schema)],
    },
  );
}

function encode(table: Table, field: Field, count: number, values: Values): SparseColumn {
  const column = columnOf(table, field.name);
  const numbers = numbersOf(table, field.name);
  const size = widthFor(count, values);
  const runs = new RunsBuilder(table.rowCount);
  const indices = new Int32Array(table.rowCount);
  for (let row = 0; row < numbers.length; row++) {
    const isKnown = numbers[row] >= 0 && numbers[row] < count;
    if (!isKnown && isMissing(column, row)) {
      runs.appendMissing();
      continue;
    }
    if (!isKnown && values.handleInvalid === "error")
      throw unseenValue(field, numbers[row], count, values, table.schema);
    const slot = isKnown ? Math.trunc(numbers[row]) : count;
    indices[runs.itemCount] = slot;
    runs.append(slot < size ? 1 : 0);
  }
  const ones = new Float64Array(runs.itemCount).fill(1);
  return { kind: "sparse", ...runs.finish(), size, indices: indices.subarray(0, ones.length), values: ones };
}

function slotsField(name: string, source: Field, count: number, values: Values): Field {
  const column = source.source ?? source.name;
  const slots = Array.from({ length: widthFor(count, values) }, (_, slot) => {
    const category = slot < count ? (source.categories?.[slot] ?? slot) : UNSEEN;
    const isRepeated = slot === count && source.categories?.at(-1) === UNSEEN;
    const marks = isRepeated ? "__invalid" : String(category);
    return { name: `${column}=${marks}`, categories: NO_OR_YES, source: column, marks };
  });
  return { name, type: "vector", slots, hasFullNames: true };
}

const isCount = (value: unknown): boolean =>
  typeof value === "number" && Number.isInteger(value) && value >= 0 && value <= MOST_CATEGORIES;

export const oneHotEncoder = defineStage({
  name: "OneHotEncoder",
  title: "One slot a category",
  help: "Turns a numbered category into a vector with a 1 in its slot, so that a linear model sees no order among them.",
  family: "Categories",
  followsSpark: {
    level: "exact",
    note: "It also takes a category that is the empty text, which Spark refuses.",
  },
  id: "encode",
  params,
  adds: (values) => pairsOf(values).map(({ output }) => ({ name: output, type: "vector" })),

  fit: async (values, table) => ({
    categorySizes: pairsOf(values).map(({ input }) => countCategories(table, input, values)),
  }),

  async transform({ categorySizes }, values, table, pace): Promise<Table> {
    let result = table;
    for (const [index, { input, output }] of pairsOf(values).entries()) {
      await pace.checkpoint();
      const source = requireField(table.schema, input);
      const count = categorySizes[index];
      result = withColumn(
        result,
        slotsField(output, source, count, values),
        encode(table, source, count, values),
      );
    }
    return result;
  },

  isModel: (value, values) => isRecord(value) && isOneEach(value.categorySizes, values, isCount),

  show({ categorySizes }, values): View[] {
    const rows = pairsOf(values).map(({ input }, index) => [
      input,
      categorySizes[index],
      widthFor(categorySizes[index], values),
    ]);
    return [{ kind: "table", title: "Encoded columns", columns: ["Column", "Categories", "Slots"], rows }];
  },
});
