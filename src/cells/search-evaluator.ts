// The evaluator of a search: which one fits a pipeline, and whether it can read what that gives.
import { Problem, type Fix } from "../base/problem.ts";
import { quote } from "../base/words.ts";
import { binaryEvaluator } from "../evaluation/binary-evaluator.ts";
import { clusteringEvaluator } from "../evaluation/clustering-evaluator.ts";
import { findEvaluator, inEvaluator, type Evaluator, type EvaluatorSpec } from "../evaluation/evaluators.ts";
import { multiclassEvaluator } from "../evaluation/multiclass-evaluator.ts";
import { rankingEvaluator } from "../evaluation/ranking-evaluator.ts";
import { regressionEvaluator } from "../evaluation/regression-evaluator.ts";
import { checkColumns } from "../pipeline/check-params.ts";
import type { Values } from "../pipeline/params.ts";
import type { StageSpec } from "../pipeline/stage.ts";
import { findStage } from "../stages/registry.ts";
import type { Schema } from "../table/schema.ts";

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
export function withScoreColumns(spec: EvaluatorSpec, schema: Schema | undefined): EvaluatorSpec {
  const model = schema?.findLast((field) => field.predicts)?.predicts;
  if (model?.task !== "classification" || findEvaluator(spec.stage)?.task !== "classification") return spec;
  const { probabilityCol, rawPredictionCol, ranksByProbability } = model;
  const [param, column] =
    spec.stage === binaryEvaluator.name
      ? ["rawPredictionCol", (ranksByProbability && probabilityCol) || rawPredictionCol || probabilityCol]
      : ["probabilityCol", probabilityCol];
  return column === "" ? spec : { ...spec, params: { [param]: column, ...spec.params } };
}

export function checkEvaluator({ definition, params }: Evaluator, schema: Schema): void {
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
