// From the `search` of a fit cell, as it is written, to a search that is checked and complete.
import { z } from "zod";
import { Problem, type Fix } from "../base/problem.ts";
import { quote, suggest } from "../base/words.ts";
import {
  findEvaluator,
  inEvaluator,
  resolveEvaluator,
  type Evaluator,
  type EvaluatorSpec,
} from "../evaluation/evaluators.ts";
import { binaryEvaluator } from "../evaluation/binary-evaluator.ts";
import { clusteringEvaluator } from "../evaluation/clustering-evaluator.ts";
import { multiclassEvaluator } from "../evaluation/multiclass-evaluator.ts";
import { rankingEvaluator } from "../evaluation/ranking-evaluator.ts";
import { regressionEvaluator } from "../evaluation/regression-evaluator.ts";
import { checkColumns } from "../pipeline/check-params.ts";
import type { Values } from "../pipeline/params.ts";
import { schemaAfterAll } from "../pipeline/pipeline.ts";
import type { Stage, StageSpec } from "../pipeline/stage.ts";
import { findStage, resolveStage } from "../stages/registry.ts";
import type { Schema } from "../table/schema.ts";
import type { Validation } from "../tuning/folds.ts";
import {
  checkGrid,
  expandGrid,
  firstCandidate,
  parseGridKey,
  withCandidate,
  type Grid,
} from "../tuning/grid.ts";
import type { Search } from "../tuning/search.ts";
import { paramFields } from "./stage-fields.ts";
import { DEFAULT_SEED } from "./split.ts";

export const DEFAULT_FOLDS = 3;
const MOST_FOLDS = 1000;

export const searchFields = z.strictObject({
  grid: z.record(z.string(), z.array(z.unknown())).optional(),
  evaluator: z.strictObject({ stage: z.string(), params: paramFields }).optional(),
  from: z.string().optional(),
  numFolds: z.int().optional(),
  trainRatio: z.number().optional(),
  /** Whether each fold has its share of every class. */
  stratified: z.boolean().optional(),
  /** The name of the positive class, for an area under a curve. */
  positive: z.union([z.string(), z.number(), z.boolean()]).optional(),
  seed: z.int().optional(),
});

export type SearchFields = z.infer<typeof searchFields>;

function searchFix(label: string, field: string, value: unknown): { fixes: Fix[] } {
  return { fixes: [{ kind: "field", label, path: ["search", field], value }] };
}

function validationOf({ numFolds, trainRatio, seed = DEFAULT_SEED }: SearchFields): Validation {
  if (trainRatio === undefined) {
    const folds = numFolds ?? DEFAULT_FOLDS;
    if (folds >= 2 && folds <= MOST_FOLDS) return { numFolds: folds, seed };
    const fix = searchFix("Use 3 folds", "numFolds", DEFAULT_FOLDS);
    throw new Problem(`numFolds must be from 2 to ${MOST_FOLDS}, not ${folds}.`, "Try 3.", fix);
  }
  if (numFolds !== undefined) {
    const fix = searchFix("Keep the folds", "trainRatio", undefined);
    throw new Problem("The search has both numFolds and trainRatio.", "Keep one of them.", fix);
  }
  if (trainRatio > 0 && trainRatio < 1) return { trainRatio, seed };
  const fix = searchFix("Train on 75%", "trainRatio", 0.75);
  throw new Problem(`trainRatio must be above 0 and below 1, not ${trainRatio}.`, "Try 0.75.", fix);
}

function countFittedOnce({ from, grid = {} }: SearchFields, specs: readonly StageSpec[]): number {
  if (from === undefined) return 0;
  const ids = specs.map(({ id }) => id);
  const fix = searchFix("Fit every stage in each fold", "from", undefined);
  if (!ids.includes(from))
    throw new Problem(
      `from names ${quote(from)}, which is no stage of the pipeline.`,
      suggest(from, ids),
      fix,
    );
  const early = Object.keys(grid).find((key) => ids.indexOf(parseGridKey(key).stageId) < ids.indexOf(from));
  if (early === undefined) return ids.indexOf(from);
  throw new Problem(
    `The grid tries ${quote(early)}, but the stages before ${quote(from)} are fitted only once.`,
    "Start the folds at an earlier stage.",
    fix,
  );
}

function specOf({ name }: { name: string }, params: Values): EvaluatorSpec {
  return {
    stage: name,
    params: Object.fromEntries(Object.entries(params).filter(([, value]) => value !== undefined)),
  };
}

/** The evaluator that fits the pipeline's last learner, for a search that names none. */
export function evaluatorFor(specs: readonly StageSpec[]): EvaluatorSpec {
  const learner = specs.findLast(({ stage }) => findStage(stage)?.params.predictionCol);
  const family = learner && findStage(learner.stage)?.family;
  const own = learner?.params ?? {};
  if (family === "Clustering") {
    const distanceMeasure = String(own.distanceMeasure).toLowerCase() === "cosine" ? "cosine" : undefined;
    return specOf(clusteringEvaluator, {
      featuresCol: own.featuresCol,
      predictionCol: own.predictionCol,
      distanceMeasure,
    });
  }
  if (family === "Recommendation") {
    if (own.implicitPrefs === true || own.ratingCol === "")
      return specOf(rankingEvaluator, { metricName: "ndcgAtK" });
    return specOf(regressionEvaluator, {
      labelCol: own.ratingCol ?? "rating",
      predictionCol: own.predictionCol,
    });
  }
  const setsColumns = ({ params = {} }: StageSpec): boolean =>
    "labelCol" in params || "predictionCol" in params;
  const { labelCol, predictionCol } = specs.findLast(setsColumns)?.params ?? {};
  return specOf(family === "Classification" ? multiclassEvaluator : regressionEvaluator, {
    labelCol,
    predictionCol,
  });
}

/** Where no scores are named, the model's own: its probabilities, if its raw scores are no ranking. */
function withScoreColumns(spec: EvaluatorSpec, schema: Schema | undefined): EvaluatorSpec {
  const model = schema?.findLast((field) => field.predicts)?.predicts;
  if (model?.task !== "classification" || findEvaluator(spec.stage)?.task !== "classification") return spec;
  const { probabilityCol, rawPredictionCol, ranksByProbability } = model;
  const [param, column] =
    spec.stage === binaryEvaluator.name
      ? ["rawPredictionCol", (ranksByProbability && probabilityCol) || rawPredictionCol || probabilityCol]
      : ["probabilityCol", probabilityCol];
  return column === "" ? spec : { ...spec, params: { [param]: column, ...spec.params } };
}

function checkEvaluator({ definition, params }: Evaluator, schema: Schema): void {
  const prediction = schema.findLast((field) => field.predicts);
  if (!prediction?.predicts) {
    throw new Problem(
      "The pipeline predicts nothing, so the search has nothing to score.",
      "Add a learner to the pipeline.",
    );
  }
  try {
    const unread = definition.unread?.(params, prediction.predicts) ?? [];
    const read = Object.entries(definition.params).filter(([name]) => !unread.includes(name));
    checkColumns(Object.fromEntries(read), params, schema);
  } catch (error) {
    const learned: Values = { labelCol: prediction.predicts.labelCol, predictionCol: prediction.name };
    const param = error instanceof Problem ? (error.fault.param ?? "") : "";
    if (!(error instanceof Problem) || !learned[param]) throw inEvaluator(error);
    const value = learned[param];
    const fixes: Fix[] = [{ kind: "param", label: `Use ${String(value)}`, param, value }];
    throw inEvaluator(new Problem(error.fault.message, `The pipeline's is ${quote(value)}.`, { fixes }));
  }
}

/** The first candidate, and each other value in its place: enough to find a mistake while a person types. */
function sampleGrid(grid: Grid): Values[] {
  const first = firstCandidate(grid);
  const variations = Object.entries(grid).flatMap(([key, values]) =>
    values.slice(1).map((value) => ({ ...first, [key]: value })),
  );
  return [first, ...variations];
}

export function resolveSearch(
  fields: SearchFields,
  specs: readonly StageSpec[],
  input: Schema | undefined,
  extent: "all candidates" | "a sample",
): Search {
  const { grid = {} } = fields;
  checkGrid(grid, specs);
  const first = withCandidate(specs, firstCandidate(grid));
  const output = input && schemaAfterAll(first.map(resolveStage), input);
  const evaluator = resolveEvaluator(withScoreColumns(fields.evaluator ?? evaluatorFor(first), output));
  if (fields.positive !== undefined && evaluator.definition !== binaryEvaluator) {
    const fix = searchFix("Remove positive", "positive", undefined);
    throw new Problem(
      "positive goes only with an area under a curve.",
      "Remove it, or set the evaluator's metricLabel.",
      fix,
    );
  }
  const candidates = (extent === "a sample" ? sampleGrid(grid) : expandGrid(grid)).map((params) => {
    const stages: Stage[] = withCandidate(specs, params).map(resolveStage);
    if (input) checkEvaluator(evaluator, schemaAfterAll(stages, input));
    return { params, stages };
  });
  return {
    candidates,
    evaluator,
    validation: { ...validationOf(fields), stratified: fields.stratified },
    positive: fields.positive?.toString(),
    fittedOnce: countFittedOnce(fields, specs),
  };
}
