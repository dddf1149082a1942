import type { Pace } from "../../base/pace.ts";
import { param, type ValuesOf } from "../../pipeline/params.ts";
import { defineStage } from "../../pipeline/stage.ts";
import { numberColumn, type Column } from "../../table/column.ts";
import { NUMERIC, requireField, type Field, type Schema } from "../../table/schema.ts";
import { columnOf, numbersOf, withColumn, type Table } from "../../table/table.ts";
import { forEachColumn, pairParams, pairsOf } from "./column-pairs.ts";
import { mappedField, mapVectors, vectorsIn, type ZeroFilling } from "./map-vectors.ts";

const BELOW_ZERO: ZeroFilling = {
  cause: "A threshold below 0",
  advice: "Use a threshold of 0 or more, so that sparse rows stay sparse.",
  fixes: [],
};

const params = {
  ...pairParams({
    reads: "numbers or vectors to turn into 0 and 1",
    accepts: [...NUMERIC, "vector"],
    gives: "double",
    suffix: "Above",
    startsWithOne: true,
  }),
  threshold: param.number({
    label: "Threshold",
    help: "Values above this become 1. All others become 0, and so do missing ones.",
    default: 0,
    common: true,
    brief: "above {}",
  }),
  thresholds: param.numbers({
    label: "Thresholds",
    help: "A threshold for each column, in place of one for all.",
    optional: true,
    form: "multiple",
    replaces: "threshold",
    common: true,
  }),
};

function thresholdsOf(values: ValuesOf<typeof params>): number[] {
  return forEachColumn(values, "thresholds", values.thresholds, values.threshold);
}

function binaryFields(values: ValuesOf<typeof params>, schema: Schema): Field[] {
  const thresholds = thresholdsOf(values);
  return pairsOf(values).map(({ input, output }, index) => {
    if (requireField(schema, input).type === "vector") return mappedField(schema, input, output);
    const categories = [`${thresholds[index]} or less`, `above ${thresholds[index]}`];
    return { name: output, type: "double", source: input, categories, isBinary: true };
  });
}

async function binarized(table: Table, name: string, threshold: number, pace: Pace): Promise<Column> {
  if (columnOf(table, name).kind === "number")
    return numberColumn(numbersOf(table, name).map((value) => Number(value > threshold)));
  // Under a negative threshold, Spark counts a vector's NaN as above it.
  const map = (_slot: number, value: number): number =>
    Number(Number.isNaN(value) ? threshold < 0 : value > threshold);
  return mapVectors(
    vectorsIn(table, name),
    table.rowCount,
    { map, filling: threshold < 0 ? BELOW_ZERO : undefined },
    pace,
  );
}

export const binarizer = defineStage({
  name: "Binarizer",
  title: "Above or not",
  help: "Turns each number into 1 if it is above a threshold, and else into 0.",
  family: "Features",
  followsSpark: { level: "exact", note: "It also takes a column of integers, which Spark refuses." },
  id: "binarize",
  params,
  adds: binaryFields,

  async transform(_model, values, table, pace): Promise<Table> {
    const fields = binaryFields(values, table.schema);
    const thresholds = thresholdsOf(values);
    let output = table;
    for (const [index, { input }] of pairsOf(values).entries())
      output = withColumn(output, fields[index], await binarized(table, input, thresholds[index], pace));
    return output;
  },
});
