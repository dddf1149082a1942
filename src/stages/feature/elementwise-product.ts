import { Problem } from "../../base/problem.ts";
import { plural, quote } from "../../base/words.ts";
import { param, type ValuesOf } from "../../pipeline/params.ts";
import { defineStage } from "../../pipeline/stage.ts";
import { requireField, type Field } from "../../table/schema.ts";
import { vectorSize } from "../../table/slots.ts";
import { withColumn, type Table } from "../../table/table.ts";
import { mappedField, mapVectors, scaledCol, vectorCol, vectorsIn } from "./map-vectors.ts";

const MOST_OFFERED = 1000;

const params = {
  inputCol: vectorCol,
  scalingVec: param.numbers({
    label: "Factors",
    help: "What each slot is multiplied by: one number for each.",
    starter: [1],
    startsBySlot: true,
    common: true,
    rule: { holds: (list) => list.every(Number.isFinite), expects: "a list of finite numbers" },
  }),
  outputCol: { ...scaledCol, starter: "weighted" },
};

function requireOneEach({ inputCol, scalingVec }: ValuesOf<typeof params>, size: number | undefined): void {
  if (size === undefined || size === scalingVec.length) return;
  const value = Array.from({ length: Math.min(size, MOST_OFFERED) }, (_, slot) => scalingVec[slot] ?? 1);
  throw new Problem(
    `scalingVec has ${plural(scalingVec.length, "factor")}, but ${quote(inputCol)} has ${plural(size, "slot")}.`,
    "Give one for each slot.",
    {
      param: "scalingVec",
      fixes:
        size <= MOST_OFFERED
          ? [{ kind: "param", label: `Make it ${size} long`, param: "scalingVec", value }]
          : [],
    },
  );
}

export const elementwiseProduct = defineStage({
  name: "ElementwiseProduct",
  title: "Weight the slots",
  help: "Multiplies each slot of a vector by a factor of your own.",
  family: "Scaling",
  followsSpark: { level: "exact" },
  id: "weigh",
  params,

  adds(values, input): Field[] {
    requireOneEach(values, vectorSize(requireField(input, values.inputCol)));
    return [mappedField(input, values.inputCol, values.outputCol)];
  },

  async transform(_model, values, table, pace): Promise<Table> {
    const column = vectorsIn(table, values.inputCol);
    requireOneEach(values, column.size);
    const map = (slot: number, value: number): number => value * values.scalingVec[slot];
    const field = mappedField(table.schema, values.inputCol, values.outputCol);
    return withColumn(table, field, await mapVectors(column, table.rowCount, { map }, pace));
  },
});
