// A search's evaluator, and the params that a threshold stands for.
import { withThreshold } from "../cells/threshold.ts";
import { binaryEvaluator } from "../evaluation/binary-evaluator.ts";
import type { Evaluator, EvaluatorDefinition } from "../evaluation/evaluators.ts";
import type { Values } from "../pipeline/params.ts";
import type { Stage } from "../pipeline/stage.ts";
import { call, chain, keywords, literal, statement, type Code } from "./code.ts";
import type { LabelCoding } from "./labels.ts";
import type { Program } from "./program.ts";
import { paramCodes, setter } from "./stages.ts";

/** A class's number where its name tells that, and else the name, which an indexer has left on the column. */
export function positiveCode(positive: string, isNamed: boolean): Code {
  return literal(isNamed ? positive : Number(positive === "true" || Number(positive) > 0));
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
  if (positive === undefined || positive === "1" || definition !== (binaryEvaluator as EvaluatorDefinition))
    return call(program.use("pyspark.ml.evaluation", definition.name), ...settings);
  return chain(call(program.helper("PositiveClassEvaluator"), ...settings), setter("positive", positive));
}

export function scoresLists({ definition }: Evaluator, stages: readonly Stage[]): boolean {
  return definition.task === "ranking" && stages.at(-1)?.definition.family === "Recommendation";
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
