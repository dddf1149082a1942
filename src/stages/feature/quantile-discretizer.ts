import { isRecord } from "../../base/collections.ts";
import type { Pace } from "../../base/pace.ts";
import { Problem } from "../../base/problem.ts";
import { formatCount, quote } from "../../base/words.ts";
import { param, type ValuesOf } from "../../pipeline/params.ts";
import { relativeError } from "../../pipeline/shared-params.ts";
import { defineStage, type View } from "../../pipeline/stage.ts";
import { approximateQuantiles, columnError } from "../../stats/quantile-sketch.ts";
import type { Field } from "../../table/schema.ts";
import { numbersOf, type Table } from "../../table/table.ts";
import { areSplits, bucketColumns, bucketField, bucketViews, handleInvalid, withBuckets } from "./buckets.ts";
import { forEachColumn, isOneEach, pairsOf } from "./column-pairs.ts";

const MOST_BUCKETS = 1_000_000;

const params = {
  ...bucketColumns,
  numBuckets: param.integer({
    label: "Buckets",
    help: "How many buckets to make. A column with many equal values may get fewer.",
    default: 2,
    starter: 4,
    min: 2,
    max: MOST_BUCKETS,
    worthTrying: [2, 4, 10, 20],
    common: true,
    brief: "{} buckets",
  }),
  numBucketsArray: param.numbers({
    label: "Buckets by column",
    help: "A number of buckets for each column, in place of one for all.",
    optional: true,
    form: "multiple",
    replaces: "numBuckets",
    rule: {
      holds: (counts) =>
        counts.every((count) => Number.isInteger(count) && count >= 2 && count <= MOST_BUCKETS),
      expects: `a list of whole numbers from 2 to ${formatCount(MOST_BUCKETS)}`,
    },
    common: true,
  }),
  handleInvalid,
  relativeError,
};

function bucketCounts(values: ValuesOf<typeof params>): number[] {
  return forEachColumn(values, "numBucketsArray", values.numBucketsArray, values.numBuckets);
}

async function learnSplits(
  table: Table,
  column: string,
  count: number,
  error: number,
  pace: Pace,
): Promise<number[]> {
  const present = numbersOf(table, column).filter((value) => !Number.isNaN(value));
  const shares = Array.from({ length: count - 1 }, (_, index) => (index + 1) / count);
  const inner =
    present.length > 0 ? await approximateQuantiles(present, shares, columnError(error), pace) : [];
  const splits = [...new Set([-Infinity, ...inner, Infinity])];
  if (areSplits(splits)) return splits;
  throw new Problem(
    `${quote(column)} has too few finite numbers in the training rows to be cut into buckets.`,
    "Leave the column out.",
  );
}

export const quantileDiscretizer = defineStage({
  name: "QuantileDiscretizer",
  title: "Equal buckets",
  help: "Cuts numbers into numbered ranges that each hold about as many training rows.",
  family: "Features",
  followsSpark: { level: "exact" },
  id: "quantiles",
  params,

  adds(values): Field[] {
    const pairs = pairsOf(values);
    return bucketCounts(values).map((_, index) => bucketField(pairs[index]));
  },

  async fit(values, table, pace): Promise<{ splits: number[][] }> {
    const counts = bucketCounts(values);
    const splits: number[][] = [];
    for (const [index, { input }] of pairsOf(values).entries())
      splits.push(await learnSplits(table, input, counts[index], values.relativeError, pace));
    return { splits };
  },

  transform: ({ splits }, values, table, pace) => withBuckets(table, values, splits, pace),
  isModel: (value, values) => isRecord(value) && isOneEach(value.splits, values, areSplits),

  show({ splits }, values): View[] {
    const counts = bucketCounts(values);
    const notes = pairsOf(values).flatMap(({ input }, index): View[] => {
      const made = splits[index].length - 1;
      const text = `${input} has so many equal values that it got ${made} buckets, and not ${counts[index]}.`;
      return made < counts[index] ? [{ kind: "note", text }] : [];
    });
    return [...bucketViews(values, splits), ...notes];
  },
});
