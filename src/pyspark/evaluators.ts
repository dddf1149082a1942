// A search's evaluator, and the params that a threshold stands for.
import { without } from "../base/collections.ts";
import { lastClassifier, withThreshold } from "../cells/threshold.ts";
import { binaryEvaluator } from "../evaluation/binary-evaluator.ts";
import type { Evaluator, EvaluatorDefinition } from "../evaluation/evaluators.ts";
import type { Values } from "../pipeline/params.ts";
import type { Stage } from "../pipeline/stage.ts";
import { labelIndexer } from "../tuning/known-classes.ts";
import type { Candidate } from "../tuning/search-definition.ts";
import { call, chain, comprehension, keywords, literal, statement, type Code } from "./code.ts";
import type { LabelCoding } from "./labels.ts";
import type { Program } from "./program.ts";
import { paramCodes, pipelineCode, setter } from "./stages.ts";

/** Whether the label's indexer adds a last class for unseen values, which no row of it has. */
export function padsClasses(stages: readonly Stage[]): boolean {
  const labelCol = String(lastClassifier(stages)?.params.labelCol);
  const { id } = labelIndexer(stages, labelCol) ?? {};
  return stages.find((stage) => stage.id === id)?.params.handleInvalid === "keep";
}

/**
 * The positive class: its number where its name tells that, and else the name, which an indexer has left on the column.
 * Undefined where Spark's own evaluator will do.
 */
export function positiveCode(
  positive: string | undefined,
  isNamed: boolean,
  stages: readonly Stage[],
): Code | undefined {
  if (positive !== undefined && isNamed) return literal(positive);
  const isSecond = positive === undefined || positive === "true" || Number(positive) > 0;
  return isSecond && !padsClasses(stages) ? undefined : literal(Number(isSecond));
}

interface Evaluating {
  /** As `positiveCode` gives it. */
  positive?: Code;
  /** Python in place of the metric's name. */
  metricName?: Code;
  coding?: LabelCoding;
}

export function evaluatorCode(
  program: Program,
  { definition, params }: { definition: EvaluatorDefinition; params: Values },
  { positive, metricName = literal(params.metricName), coding }: Evaluating = {},
): Code {
  // Of the classes -1 and +1, the first is Spark's 0.
  const values =
    coding?.kind === "signs" && params.metricLabel === -1 ? { ...params, metricLabel: 0 } : params;
  const settings = keywords({
    ...paramCodes(program, definition, { ...values, metricName: undefined }),
    metricName,
  });
  if (positive === undefined || definition !== (binaryEvaluator as EvaluatorDefinition))
    return call(program.use("pyspark.ml.evaluation", definition.name), ...settings);
  return chain(call(program.helper("PositiveClassEvaluator"), ...settings), setter("positive", positive));
}

interface Scoring {
  definition: EvaluatorDefinition;
  params: Values;
  metrics: string[];
  positive?: Code;
}

/** A dictionary of the metrics, by their names. */
export function metricsCode(
  program: Program,
  rows: Code,
  { definition, params, metrics, positive }: Scoring,
): Code {
  const evaluator = evaluatorCode(program, { definition, params }, { metricName: "metric", positive });
  return comprehension(
    "{}",
    ["metric: ", chain(evaluator, call("evaluate", rows))],
    ["for metric in ", literal(metrics)],
  );
}

export function scoresLists({ evaluator, stages }: Candidate): boolean {
  return evaluator.definition.task === "ranking" && stages.at(-1)?.definition.family === "Recommendation";
}

/** A pipeline whose model gives what the candidate's evaluator takes. For a recommender, that may be lists. */
export function scoredPipeline(program: Program, stages: Code, candidate: Candidate): Code {
  if (!scoresLists(candidate)) return pipelineCode(program, stages);
  const k = setter("k", literal(candidate.evaluator.params.k));
  return chain(call(program.helper("ListingPipeline"), ...keywords({ stages })), k);
}

/** The lists of a recommender have Spark's usual names, whatever the evaluator's columns are. */
export function searchEvaluator(candidate: Candidate): Evaluator {
  const { evaluator } = candidate;
  if (!scoresLists(candidate)) return evaluator;
  return { ...evaluator, params: without(without(evaluator.params, "labelCol"), "predictionCol") };
}

/** Writes a threshold into the classifier of a PipelineModel. `stages` are those that it was fitted with. */
export function thresholdStatements(
  model: string,
  stages: readonly Stage[],
  threshold: number | undefined,
): string[] {
  const changed = withThreshold(stages, threshold);
  const place = changed.findIndex((stage, index) => stage !== stages[index]);
  if (place < 0) return [];
  const { thresholds } = changed[place].params;
  const setting = thresholds
    ? setter("thresholds", literal(thresholds))
    : setter("threshold", literal(threshold));
  return [statement(chain(`${model}.stages[${place - stages.length}]`, setting))];
}
