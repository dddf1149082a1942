import { param, type ValuesOf } from "../../pipeline/params.ts";
import { defineStage } from "../../pipeline/stage.ts";
import { areSplits, bucketColumns, bucketField, bucketViews, handleInvalid, withBuckets } from "./buckets.ts";
import { forEachColumn, pairsOf } from "./column-pairs.ts";

const params = {
  ...bucketColumns,
  splits: param.numbers({
    label: "Edges",
    help: "The edges of the buckets, in rising order. With -Infinity and Infinity at the ends, every number has a bucket.",
    form: "single",
    starter: [-Infinity, 0, Infinity],
    rule: { holds: areSplits, expects: "three or more numbers, each above the one before" },
    common: true,
    brief: "{}",
  }),
  splitsArray: param.numberRows({
    label: "Edges",
    help: "For each column, the edges of its buckets in rising order.",
    form: "multiple",
    replaces: "splits",
    brief: "{}",
    rule: {
      holds: (rows) => rows.every(areSplits),
      expects: "for each column three or more numbers, each above the one before",
    },
    common: true,
  }),
  handleInvalid,
};

function splitsOf(values: ValuesOf<typeof params>): number[][] {
  return forEachColumn(values, "splitsArray", values.splitsArray, values.splits ?? []);
}

export const bucketizer = defineStage({
  name: "Bucketizer",
  title: "Cut into buckets",
  help: "Cuts numbers into numbered ranges, at edges that you give.",
  family: "Features",
  followsSpark: { level: "exact" },
  id: "buckets",
  params,
  adds: (values) => pairsOf(values).map((pair, index) => bucketField(pair, splitsOf(values)[index])),
  transform: (_model, values, table, pace) => withBuckets(table, values, splitsOf(values), pace),
  show: (_model, values) => bucketViews(values, splitsOf(values)),
});
