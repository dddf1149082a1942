import { isRecord, sum } from "../../base/collections.ts";
import type { Pace } from "../../base/pace.ts";
import { Problem } from "../../base/problem.ts";
import { formatCount, formatNumber, quote } from "../../base/words.ts";
import { param, type ValuesOf } from "../../pipeline/params.ts";
import { relativeError } from "../../pipeline/shared-params.ts";
import { defineStage, type View } from "../../pipeline/stage.ts";
import { approximateQuantiles, columnError } from "../../stats/quantile-sketch.ts";
import { isMissing, numberColumn } from "../../table/column.ts";
import { NUMERIC, requireField, type Field, type Schema } from "../../table/schema.ts";
import { columnOf, numbersOf, withColumn, type Table } from "../../table/table.ts";
import { isOneEach, pairParams, pairsOf, type Pair } from "./column-pairs.ts";

export interface Filling {
  value: number;
  /** The training rows that lacked a value. Spark does not save that. */
  gaps?: number;
  isInteger: boolean;
}

const params = {
  ...pairParams({
    reads: "numbers with gaps",
    accepts: NUMERIC,
    prefers: ({ hasMissing }) => hasMissing === true,
    gives: "double",
    suffix: "Filled",
  }),
  strategy: param.choice({
    label: "Fill with",
    help: "The mean, the median or the most frequent value of the training rows.",
    options: ["mean", "median", "mode"],
    default: "mean",
    common: true,
    brief: "{}",
  }),
  missingValue: param.number({
    label: "Also missing",
    help: "A number that stands for a missing value, such as -999. Empty cells always count as missing.",
    default: Number.NaN,
  }),
  relativeError,
};

/** The smallest of the most frequent. */
function modeOf(values: Float64Array): number {
  const sorted = values.toSorted();
  let mode = sorted[0];
  let longest = 0;
  for (let start = 0, end = 0; start < sorted.length; start = end) {
    while (sorted[end] === sorted[start]) end++;
    if (end - start > longest) [mode, longest] = [sorted[start], end - start];
  }
  return mode;
}

async function surrogateFor(
  present: Float64Array,
  values: ValuesOf<typeof params>,
  pace: Pace,
): Promise<number> {
  if (values.strategy === "mean") return sum(present) / present.length;
  if (values.strategy === "mode") return modeOf(present);
  const [median] = await approximateQuantiles(present, [0.5], columnError(values.relativeError), pace);
  return median;
}

function filledField({ input, output }: Pair, schema: Schema): Field {
  return { name: output, type: requireField(schema, input).type };
}

/** Spark casts the value to the column's type. */
const written = (value: number, isInteger: boolean): number => (isInteger ? Math.trunc(value) + 0 : value);

const isFilling = (entry: unknown): boolean =>
  isRecord(entry) &&
  typeof entry.value === "number" &&
  Number.isInteger(entry.gaps ?? 0) &&
  typeof entry.isInteger === "boolean";

export const imputer = defineStage({
  name: "Imputer",
  title: "Fill gaps",
  help: "Fills the missing numbers of a column with its mean, its median or its most frequent value.",
  family: "Features",
  followsSpark: { level: "exact" },
  id: "impute",
  params,
  adds: (values, schema) => pairsOf(values).map((pair) => filledField(pair, schema)),

  async fit(values, table, pace): Promise<{ columns: Filling[] }> {
    const columns: Filling[] = [];
    for (const { input } of pairsOf(values)) {
      await pace.checkpoint();
      const present = numbersOf(table, input).filter(
        (value) => !Number.isNaN(value) && value !== values.missingValue,
      );
      if (present.length === 0) {
        throw new Problem(
          `${quote(input)} is missing in every training row, so there is nothing to fill it with.`,
          "Leave the column out.",
        );
      }
      columns.push({
        value: await surrogateFor(present, values, pace),
        gaps: table.rowCount - present.length,
        isInteger: requireField(table.schema, input).type === "integer",
      });
    }
    return { columns };
  },

  async transform({ columns }, values, table, pace): Promise<Table> {
    const { missingValue } = values;
    let output = table;
    for (const [index, pair] of pairsOf(values).entries()) {
      const field = filledField(pair, table.schema);
      const filling = written(columns[index].value, field.type === "integer");
      const source = columnOf(table, pair.input);
      const numbers = numbersOf(table, pair.input);
      await pace.inChunks(table.rowCount, (start, end) => {
        for (let row = start; row < end; row++) {
          const isGap = Number.isNaN(numbers[row])
            ? Number.isNaN(missingValue) || isMissing(source, row)
            : numbers[row] === missingValue;
          if (isGap) numbers[row] = filling;
        }
      });
      output = withColumn(output, field, numberColumn(numbers));
    }
    return output;
  },

  isModel: (value, values) => isRecord(value) && isOneEach(value.columns, values, isFilling),

  show({ columns }, values): View[] {
    const rows = pairsOf(values).map(({ input }, index) => {
      const { value, gaps, isInteger } = columns[index];
      const cut = written(value, isInteger);
      const note = cut === value ? "" : ` (${formatNumber(value)}, cut to a whole number)`;
      return [input, formatNumber(cut) + note, ...(gaps === undefined ? [] : [formatCount(gaps)])];
    });
    const headings = ["Column", `Filled with its ${values.strategy}`, "Gaps in the training rows"].slice(
      0,
      rows[0].length,
    );
    return [{ kind: "table", title: "Filled columns", columns: headings, rows }];
  },
});
