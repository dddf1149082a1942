import { amend, Problem } from "../base/problem.ts";
import { quote, suggest } from "../base/words.ts";
import { resolveParams } from "../pipeline/check-params.ts";
import type { Params, Values } from "../pipeline/params.ts";
import type { Prediction } from "../table/schema.ts";
import type { Table } from "../table/table.ts";
import { binaryEvaluator } from "./binary-evaluator.ts";
import { clusteringEvaluator } from "./clustering-evaluator.ts";
import type { Measuring, Metric } from "./metric.ts";
import { multiclassEvaluator } from "./multiclass-evaluator.ts";
import { rankingEvaluator } from "./ranking-evaluator.ts";
import { regressionEvaluator } from "./regression-evaluator.ts";

export interface EvaluatorDefinition {
  /** Spark's class name. */
  name: string;
  task: Prediction["task"] | "ranking";
  /** Has `metricName`. */
  params: Params;
  metrics: readonly Metric[];
  /** The column params that these values have no use for. */
  unread?(params: Values, prediction: Prediction): string[];
  /** Gives at least the metric that `metricName` names. */
  measure(
    params: Values,
    table: Table,
    measuring: Measuring,
  ): Record<string, number> | Promise<Record<string, number>>;
}

export interface EvaluatorSpec {
  stage: string;
  params?: Values;
}

export interface Evaluator {
  definition: EvaluatorDefinition;
  params: Values;
  metric: Metric;
}

export const EVALUATORS: readonly EvaluatorDefinition[] = [
  regressionEvaluator,
  binaryEvaluator,
  multiclassEvaluator,
  clusteringEvaluator,
  rankingEvaluator,
];

export function findEvaluator(stage: string): EvaluatorDefinition | undefined {
  return EVALUATORS.find(({ name }) => name === stage);
}

/** Says that an error arose in a search's evaluator, and points its fixes there. */
export function inEvaluator(error: unknown): unknown {
  return amend(error, ({ message, fixes = [] }) => ({
    message: `The evaluator: ${message}`,
    param: undefined,
    fixes: fixes.map((fix) =>
      fix.kind === "param" && !fix.ofClass
        ? {
            kind: "field",
            label: fix.label,
            path:
              fix.param === "positive"
                ? ["search", "positive"]
                : ["search", "evaluator", "params", fix.param],
            value: fix.value,
          }
        : fix,
    ),
  }));
}

export function resolveEvaluator({ stage, params: given = {} }: EvaluatorSpec): Evaluator {
  const definition = findEvaluator(stage);
  if (!definition) {
    const known = EVALUATORS.map(({ name }) => name);
    throw new Problem(`Kindling has no evaluator ${quote(stage)}.`, suggest(stage, known));
  }
  try {
    const params = resolveParams(definition, given, "evaluator");
    const metric = definition.metrics.find(({ name }) => name === params.metricName) ?? definition.metrics[0];
    return { definition, params, metric };
  } catch (error) {
    throw inEvaluator(error);
  }
}
