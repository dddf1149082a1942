// Labels written -1/+1 or true/false, which Spark takes only as 0 and 1.
import type { Stage } from "../pipeline/stage.ts";
import { findField, NUMERIC, type Schema } from "../table/schema.ts";
import { numbersOf, type Table } from "../table/table.ts";
import { lastClassifier } from "../cells/threshold.ts";
import { call, chain, literal, type Code } from "./code.ts";
import type { Program } from "./program.ts";

export interface LabelCoding {
  column: string;
  kind: "signs" | "boolean";
}

/** The column of numbers whose values decide whether a repair is needed. */
export function numberedLabel(stages: readonly Stage[], schema: Schema): string | undefined {
  const field = findField(schema, String(lastClassifier(stages)?.params.labelCol));
  return field && lastClassifier(stages) && NUMERIC.includes(field.type) ? field.name : undefined;
}

function areSigns(values: Iterable<number>): boolean {
  const known = [...new Set(values)].filter((value) => !Number.isNaN(value));
  return known.includes(-1) && known.every((value) => Math.abs(value) === 1);
}

export function holdsSigns(sample: Table | undefined, column: string | undefined): boolean {
  const field = sample && findField(sample.schema, column ?? "");
  return (
    field !== undefined &&
    sample !== undefined &&
    NUMERIC.includes(field.type) &&
    areSigns(numbersOf(sample, field.name))
  );
}

export function codingOf(
  stages: readonly Stage[],
  schema: Schema,
  hasSigns: boolean,
): LabelCoding | undefined {
  const column = numberedLabel(stages, schema);
  if (column !== undefined && hasSigns) return { column, kind: "signs" };
  const flag = stages
    .map(({ params }) => findField(schema, String(params.labelCol)))
    .findLast((field) => field?.type === "boolean");
  return flag && { column: flag.name, kind: "boolean" };
}

export function codingWords({ kind }: LabelCoding): string {
  return `Spark takes the classes ${kind === "signs" ? "-1 and +1" : "false and true"} only as 0 and 1.`;
}

/** The call that makes 0 and 1 of a column. */
export function numbering(program: Program, { column, kind }: LabelCoding): Code {
  const flags = kind === "signs" ? ["(", program.col(column), " > 0)"] : program.col(column);
  return call("withColumn", program.column(column), chain(flags, call("cast", literal("double"))));
}

/** The calls that write a classifier's predictions as its labels were. */
export function unnumbering(
  program: Program,
  stages: readonly Stage[],
  coding: LabelCoding | undefined,
): Code[] {
  const { labelCol, predictionCol } = lastClassifier(stages)?.params ?? {};
  if (!coding || labelCol !== coding.column) return [];
  const number = program.col(String(predictionCol));
  const written = coding.kind === "signs" ? ["2 * ", number, " - 1"] : [number, " == 1"];
  return [call("withColumn", program.column(String(predictionCol)), written)];
}
