import { isRecord, lowerBound, sum } from "../../base/collections.ts";
import { Problem } from "../../base/problem.ts";
import { formatNumber, quote } from "../../base/words.ts";
import { param, type ValuesOf } from "../../pipeline/params.ts";
import { labelCol } from "../../pipeline/shared-params.ts";
import { defineStage, type View } from "../../pipeline/stage.ts";
import { numberColumn } from "../../table/column.ts";
import { isTexts, NUMERIC, requireField, type Field } from "../../table/schema.ts";
import { numbersOf, withColumn, type Table } from "../../table/table.ts";
import { isOneEach, pairParams, pairsOf } from "./column-pairs.ts";
import { KEEP } from "./invalid-values.ts";
import { tableViews } from "./views.ts";

/** Stands for a missing value, which is a category like any other. */
const MISSING = -1;

const params = {
  ...pairParams({
    reads: "numbered categories",
    accepts: NUMERIC,
    prefers: ({ source }) => source !== undefined,
    offersIndexer: true,
    gives: "double",
    suffix: "Mean",
  }),
  labelCol: {
    ...labelCol,
    label: "Label",
    help: "The column whose mean stands for each category.",
    accepts: [...NUMERIC, "boolean"] as const,
  },
  targetType: param.choice({
    label: "Kind of label",
    help: "With binary the label must be 0 or 1. With continuous it may be any number.",
    options: ["binary", "continuous"],
    default: "binary",
    starter: "continuous",
    common: true,
  }),
  smoothing: param.number({
    label: "Smoothing",
    help: "How many rows' worth of the overall mean each category gets. It keeps a rare category from giving its own label away.",
    min: 0,
    default: 0,
    starter: 10,
    worthTrying: [0, 10, 100],
    common: true,
  }),
  handleInvalid: param.choice({
    label: "Unseen values",
    help: "Stop with an error, or keep them with the overall mean.",
    options: ["error", "keep"],
    default: "error",
    starter: "keep",
    common: true,
  }),
};

type Values = ValuesOf<typeof params>;

/** By category, ascending. */
interface Tally {
  categories: Float64Array;
  names: string[];
  counts: Float64Array;
  means: Float64Array;
}

export interface Encoding {
  tallies: Tally[];
  overallMean: number;
}

const categoriesIn = (table: Table, name: string): Float64Array =>
  numbersOf(table, name).map((value) =>
    Number.isNaN(value) ? MISSING : value === MISSING ? Number.NaN : value + 0,
  );

export const nameOf = ({ categories }: Field, value: number): string =>
  value === MISSING ? "(missing)" : (categories?.[value] ?? String(Number.isNaN(value) ? MISSING : value));

function labelsIn(table: Table, { labelCol: name, targetType }: Values): Float64Array {
  const labels = numbersOf(table, name);
  if (!labels.some(Number.isFinite) || labels.some((label) => Math.abs(label) === Infinity))
    throw new Problem(
      `labelCol: ${quote(name)} is infinite, or missing in every row.`,
      "Pick another column.",
      { param: "labelCol" },
    );
  const unfit = labels.find(
    (label) => targetType === "binary" && label !== 0 && label !== 1 && !Number.isNaN(label),
  );
  if (unfit === undefined) return labels;
  throw new Problem(`targetType is "binary", but ${quote(name)} holds ${unfit}.`, 'Set it to "continuous".', {
    param: "targetType",
    fixes: [{ kind: "param", label: "Set it to continuous", param: "targetType", value: "continuous" }],
  });
}

function tally(table: Table, name: string, labels: Float64Array): Tally {
  const field = requireField(table.schema, name);
  const totals = new Map<number, { count: number; total: number }>();
  for (const [row, value] of categoriesIn(table, name).entries()) {
    if (!Number.isInteger(value) || value < MISSING) {
      throw new Problem(
        `${quote(name)} holds ${nameOf(field, value)}, but categories must be whole numbers from 0.`,
        "Number them with a StringIndexer first.",
      );
    }
    if (Number.isNaN(labels[row])) continue;
    const { count, total } = totals.get(value) ?? { count: 0, total: 0 };
    totals.set(value, { count: count + 1, total: total + labels[row] });
  }
  const sorted = [...totals].toSorted(([left], [right]) => left - right);
  return {
    categories: Float64Array.from(sorted, ([value]) => value),
    names: sorted.map(([value]) => nameOf(field, value)),
    counts: Float64Array.from(sorted, ([, { count }]) => count),
    means: Float64Array.from(sorted, ([, { count, total }]) => total / count),
  };
}

function codesOf({ counts, means }: Tally, overallMean: number, smoothing: number): Float64Array {
  return counts.map((count, at) => {
    const trust = count / (count + smoothing);
    return trust * means[at] + (1 - trust) * overallMean;
  });
}

function isTally(value: unknown): boolean {
  if (!isRecord(value) || !isTexts(value.names)) return false;
  const { length } = value.names;
  return [value.categories, value.counts, value.means].every(
    (list) => list instanceof Float64Array && list.length === length,
  );
}

export const targetEncoder = defineStage({
  name: "TargetEncoder",
  title: "Mean label by category",
  help: "Replaces each category by the mean label of its training rows. It suits columns with very many categories.",
  family: "Categories",
  followsSpark: {
    level: "exact",
    note: "Spark marks the new column as categories, so that its trees misread or refuse it. Here it holds amounts.",
  },
  id: "target",
  params,
  adds: (values) => pairsOf(values).map(({ output }) => ({ name: output, type: "double" })),

  async fit(values, table): Promise<Encoding> {
    const labels = labelsIn(table, values);
    const known = labels.filter((label) => !Number.isNaN(label));
    return {
      tallies: pairsOf(values).map(({ input }) => tally(table, input, labels)),
      overallMean: sum(known) / known.length,
    };
  },

  async transform({ tallies, overallMean }, values, table, pace): Promise<Table> {
    let result = table;
    for (const [index, { input, output }] of pairsOf(values).entries()) {
      await pace.checkpoint();
      const { categories } = tallies[index];
      const codes = codesOf(tallies[index], overallMean, values.smoothing);
      const field = requireField(table.schema, input);
      const encoded = categoriesIn(table, input).map((value) => {
        const place = lowerBound(categories, value);
        if (categories[place] === value) return codes[place];
        if (values.handleInvalid === "keep") return overallMean;
        throw new Problem(
          `${quote(field.source ?? input)} has the value ${quote(nameOf(field, value))}, which TargetEncoder never saw.`,
          'Set handleInvalid to "keep" to give such values the overall mean.',
          { param: "handleInvalid", fixes: [KEEP] },
        );
      });
      result = withColumn(result, { name: output, type: "double" }, numberColumn(encoded));
    }
    return result;
  },

  isModel: (value, values) =>
    isRecord(value) && typeof value.overallMean === "number" && isOneEach(value.tallies, values, isTally),

  show({ tallies, overallMean }, values): View[] {
    const tables = pairsOf(values).flatMap(({ input }, index) => {
      const { names, counts, means } = tallies[index];
      const codes = codesOf(tallies[index], overallMean, values.smoothing);
      return tableViews(input, ["Category", "Rows", "Mean label", "Encoded as"], names.length, (at) => [
        names[at],
        counts[at],
        means[at],
        codes[at],
      ]);
    });
    return [{ kind: "note", text: `The overall mean is ${formatNumber(overallMean)}.` }, ...tables];
  },
});
