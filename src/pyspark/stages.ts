// A stage as Spark's class with its params. All follows from the stage's definition.
import { sameJson } from "../base/collections.ts";
import { innerOwner, namesColumn } from "../pipeline/inner-stage.ts";
import { AUTO, type InnerStage, type Owner, type Param, type Values } from "../pipeline/params.ts";
import type { StageDefinition } from "../pipeline/stage.ts";
import { requireStage } from "../stages/registry.ts";
import { call, chain, keywords, literal, type Code } from "./code.ts";
import type { Program } from "./program.ts";

const MODULES: Partial<Record<StageDefinition["family"], string>> = {
  Classification: "classification",
  Regression: "regression",
  Clustering: "clustering",
  Recommendation: "recommendation",
};

/** Params that PySpark's constructors lack, so that they need their setters. */
const SET_LATER: Record<string, string[]> = {
  UnivariateFeatureSelector: ["featureType", "labelType", "selectionThreshold"],
  DecisionTreeClassifier: ["thresholds"],
  RandomForestClassifier: ["thresholds"],
  GBTClassifier: ["thresholds", "probabilityCol", "rawPredictionCol"],
  MultilayerPerceptronClassifier: ["thresholds"],
  KMeans: ["intermediateStorageLevel"],
  ALS: ["predictionCol"],
};

export function setter(name: string, value: Code): Code {
  return call(`set${name[0].toUpperCase()}${name.slice(1)}`, value);
}

export function valueCode(program: Program, name: string, spec: Param, value: unknown): Code {
  if (namesColumn(spec)) {
    const renamed = [value].flat().map((column) => program.columnName(String(column)));
    return literal(Array.isArray(value) ? renamed : renamed[0]);
  }
  const inner = innerOwner(spec, value);
  if (inner) return stageCode(program, requireStage(inner.name), (value as InnerStage).params ?? {});
  if (spec.kind !== "numberRows" || name === "splitsArray") return literal(value);
  const rows = value as number[][];
  const sizes = [rows.length, rows[0]?.length ?? 0].map(literal);
  return call(
    program.use("pyspark.ml.linalg", "DenseMatrix"),
    ...sizes,
    literal(rows.flat()),
    "isTransposed=True",
  );
}

/** Those that differ from Spark's defaults, and the seed, whose default in PySpark changes from run to run. */
export function paramCodes(program: Program, { params: specs }: Owner, values: Values): Record<string, Code> {
  const isDefault = (value: unknown, { default: usual }: Param): boolean =>
    typeof value === "number" ? Object.is(value, usual) : sameJson(value, usual);
  const written = Object.entries(values).filter(
    ([name, value]) => value !== undefined && (name === "seed" || !isDefault(value, specs[name])),
  );
  return Object.fromEntries(
    written.map(([name, value]) => [name, valueCode(program, name, specs[name], value)]),
  );
}

export function stageCode(program: Program, definition: StageDefinition, values: Values): Code {
  const { name, family } = definition;
  const layers = values.layers as unknown[] | undefined;
  const isSizedLater = layers?.includes(AUTO);
  // Those ends only hold the place.
  const sized = isSizedLater
    ? { ...values, layers: layers?.map((size) => (size === AUTO ? 1 : size)) }
    : values;
  const params = Object.entries(paramCodes(program, definition, sized));
  const isLate = ([param]: [string, Code]): boolean => SET_LATER[name]?.includes(param) ?? false;
  const maker = isSizedLater
    ? program.helper("SizedPerceptron")
    : program.use(`pyspark.ml.${MODULES[family] ?? "feature"}`, name);
  const made = call(maker, ...keywords(Object.fromEntries(params.filter((param) => !isLate(param)))));
  return chain(made, ...params.filter(isLate).map(([param, value]) => setter(param, value)));
}

export function pipelineCode(program: Program, stages: Code): Code {
  return call(program.use("pyspark.ml", "Pipeline"), ...keywords({ stages }));
}
