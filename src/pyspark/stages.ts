// A stage as Spark's class with its params. All follows from the stage's definition, but for the repairs below.
import { sameJson } from "../base/collections.ts";
import { attempt } from "../base/problem.ts";
import { freeName } from "../base/words.ts";
import { innerOwner, namesColumn } from "../pipeline/inner-stage.ts";
import { AUTO, type InnerStage, type Owner, type Param, type Values } from "../pipeline/params.ts";
import { columnsNamed, schemaAfter } from "../pipeline/pipeline.ts";
import type { Stage, StageDefinition } from "../pipeline/stage.ts";
import { requireStage } from "../stages/registry.ts";
import { findField, namesOfType, type Schema } from "../table/schema.ts";
import { call, chain, keywords, literal, type Code } from "./code.ts";
import type { Program } from "./program.ts";
import { sqlName } from "./sql.ts";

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

/** One stage of Spark's pipeline. */
export interface SparkStage {
  id: string;
  code: Code;
  /** Set on a stage that the notebook lacks: why it is there. */
  repairs?: string;
  /** The columns that such a stage adds. */
  adds?: string[];
}

export interface StageGround {
  program: Program;
  schema: Schema;
  /** Columns of whole numbers that do not fit 32 bits. */
  wideColumns?: readonly string[];
}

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

function sqlStage(program: Program, selection: string): Code {
  const maker = program.use("pyspark.ml.feature", "SQLTransformer");
  return call(maker, ...keywords({ statement: literal(`SELECT ${selection} FROM __THIS__`) }));
}

function recommenderStages(
  { id, definition, params }: Stage,
  { program, schema, wideColumns = [] }: StageGround,
): SparkStage[] {
  const before: SparkStage[] = [];
  const repaired = { ...params };
  const free = (name: string): string => freeName(name, namesOfType(schema));
  const isUnfit = (name: string): boolean =>
    findField(schema, name)?.type === "string" || wideColumns.includes(name);
  const unfit = ["userCol", "itemCol"].filter((param) => isUnfit(String(params[param])));
  if (unfit.length > 0) {
    const inputCols = unfit.map((param) => String(params[param]));
    const outputCols = inputCols.map((name) => free(`${name}Number`));
    for (const [place, param] of unfit.entries()) repaired[param] = outputCols[place];
    const values = { inputCols, outputCols, stringOrderType: "alphabetAsc", handleInvalid: "keep" };
    const code = stageCode(program, requireStage("StringIndexer"), values);
    before.push({
      id: `${id} ids`,
      code,
      repairs: "ALS takes only 32-bit numbers for ids.",
      adds: outputCols,
    });
  }
  if (params.ratingCol === "") {
    const column = free("once");
    repaired.ratingCol = column;
    const code = sqlStage(program, `*, 1.0D AS ${sqlName(column)}`);
    before.unshift({
      id: `${id} ratings`,
      code,
      repairs: "ALS needs ratings, so each row counts as 1.",
      adds: [column],
    });
  }
  return [...before, { id, code: stageCode(program, definition, repaired) }];
}

function asAmounts(stage: Stage, program: Program): SparkStage {
  const names = columnsNamed(stage, (spec) => "gives" in spec).map((name) =>
    sqlName(program.columnName(name)),
  );
  const amounts = names.map((name) => `${name} + 0.0D AS ${name}`);
  return {
    id: `${stage.id} amounts`,
    code: sqlStage(program, `* EXCEPT (${names.join(", ")}), ${amounts.join(", ")}`),
    repairs: "TargetEncoder marks its means as categories, which trees would misread. A sum loses that mark.",
  };
}

/** Each stage, with the stages that make Spark's do as Kindling's does. */
export function sparkStages(stages: readonly Stage[], ground: StageGround): SparkStage[][] {
  const { program } = ground;
  let { schema } = ground;
  return stages.map((stage) => {
    const { id, definition, params } = stage;
    const input = schema;
    schema = attempt(() => schemaAfter(stage, input)).value ?? input;
    if (definition.name === "ALS") return recommenderStages(stage, { ...ground, schema: input });
    const own = { id, code: stageCode(program, definition, params) };
    return definition.name === "TargetEncoder" ? [own, asAmounts(stage, program)] : [own];
  });
}

/** The columns of whole numbers that a recommender takes for ids. */
export function numberedIds(stages: readonly Stage[], schema: Schema): string[] {
  const ids = stages.flatMap(({ params }) => [params.userCol, params.itemCol]);
  return namesOfType(schema, ["integer", "double"]).filter((name) => ids.includes(name));
}

export function pipelineCode(program: Program, stages: Code): Code {
  return call(program.use("pyspark.ml", "Pipeline"), ...keywords({ stages }));
}
