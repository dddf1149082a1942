// A model's answers beside the truth, in one shape for searches, checks, explanations and comparisons.
import { Problem } from "../base/problem.ts";
import { finiteNumbers, rowWeights } from "../pipeline/labels.ts";
import type { Prediction, Schema } from "../table/schema.ts";
import type { Table } from "../table/table.ts";
import { binaryEvaluator } from "./binary-evaluator.ts";
import { confusionOf, overallMetrics } from "./class-metrics.ts";
import { classifiedRows, positiveClass, scoresOf } from "./classified-rows.ts";
import type { Metric } from "./metric.ts";
import { multiclassEvaluator } from "./multiclass-evaluator.ts";
import { areasOf, rank, type Ranking } from "./ranking.ts";
import { regressionEvaluator } from "./regression-evaluator.ts";
import { regressionMetrics } from "./regression-metrics.ts";

const LEAST_PROBABILITY = 1e-15;

export interface Judged {
  /** Set for a classification, whose labels and predictions are places in it. */
  classes?: string[];
  labels: Float64Array;
  /** Absent where there are only scores. */
  predicted?: Float64Array;
  /** Of two classes: the positive one, and its score. */
  positive?: number;
  scores?: Float64Array;
  /** The probability that each row's true class got. */
  chances?: Float64Array;
  weights?: Float64Array | null;
}

const KNOWN: readonly Metric[] = [regressionEvaluator, binaryEvaluator, multiclassEvaluator].flatMap(
  ({ metrics }): readonly Metric[] => metrics,
);

export function metricNamed(name: string): Metric {
  return (
    KNOWN.find((metric) => metric.name === name) ?? { name, title: name, help: "", higherIsBetter: true }
  );
}

export type Supervised = Exclude<Prediction, { task: "clustering" }> & { column: string };

/** The last prediction in a table, unless it is a clustering's or a recommender's. */
export function supervisedIn(schema: Schema): Supervised | undefined {
  const { name = "", predicts } = schema.findLast((field) => field.predicts) ?? {};
  if (!predicts || predicts.task === "clustering" || (predicts.task === "regression" && predicts.rates))
    return undefined;
  return { ...predicts, column: name };
}

export function notSupervised(): Problem {
  return new Problem(
    "This needs a model that predicts a number or a class.",
    "Choose a regression or a classifier.",
  );
}

export function requireSupervised(schema: Schema): Supervised {
  const found = supervisedIn(schema);
  if (found) return found;
  throw notSupervised();
}

function chancesOf(table: Table, column: string, labels: Float64Array): Float64Array {
  const chances = new Float64Array(labels.length);
  for (const number of new Set(labels)) {
    const scores = scoresOf(table, column, number, true);
    for (let row = 0; row < labels.length; row++) {
      if (labels[row] === number) chances[row] = scores[row];
    }
  }
  return chances;
}

export function judge(
  table: Table,
  how: { labelCol?: string; weightCol?: string; positive?: string } = {},
): Judged {
  const model = requireSupervised(table.schema);
  const { labelCol = model.labelCol, weightCol = "" } = how;
  if (model.task === "regression") {
    return {
      labels: finiteNumbers(table, labelCol, "labelCol"),
      predicted: finiteNumbers(table, model.column, "predictionCol"),
      weights: rowWeights(table, weightCol),
    };
  }
  const rows = classifiedRows(table, { labelCol, predictionCol: model.column, weightCol }, model);
  const judged: Judged = { ...rows, classes: rows.classes.map(({ name }) => name) };
  const scoreCol = model.probabilityCol || model.rawPredictionCol;
  if (model.probabilityCol) judged.chances = chancesOf(table, model.probabilityCol, rows.labels);
  if (rows.classes.length !== 2) return judged;
  const positive = positiveClass(rows, how.positive);
  return { ...judged, positive, scores: scoreCol ? scoresOf(table, scoreCol, positive, false) : undefined };
}

/** The given rows, which may repeat. */
export function judgedAt(judged: Judged, rows: Uint32Array): Judged {
  const taken = { ...judged };
  for (const key of ["labels", "predicted", "scores", "chances", "weights"] as const) {
    const values = judged[key];
    if (!values) continue;
    const picked = new Float64Array(rows.length);
    for (let place = 0; place < rows.length; place++) picked[place] = values[rows[place]];
    taken[key] = picked;
  }
  return taken;
}

export function rankingOf({ labels, positive, weights = null }: Judged, scores: Float64Array): Ranking {
  return rank({ scores, isPositive: (row) => labels[row] === positive, weights });
}

function logLossOf(chances: Float64Array, weights: Float64Array | null): number {
  let [loss, total] = [0, 0];
  for (let row = 0; row < chances.length; row++) {
    const weight = weights ? weights[row] : 1;
    loss -= weight * Math.log(Math.max(LEAST_PROBABILITY, chances[row]));
    total += weight;
  }
  return loss / total;
}

/** The usual metrics that the rows allow, by Spark's names. The first is the one to go by. */
export function usualMetrics(judged: Judged): Record<string, number> {
  const { classes, labels, predicted, scores, chances, weights = null } = judged;
  if (!classes) {
    const { rmse, mae, r2 } = regressionMetrics({ labels, predictions: predicted ?? labels, weights });
    return { rmse, mae, r2 };
  }
  const overall =
    predicted &&
    overallMetrics(confusionOf({ classes: classes.map((name) => ({ name })), labels, predicted, weights }));
  return {
    ...(scores && areasOf(rankingOf(judged, scores))),
    ...(overall && { accuracy: overall.accuracy, f1: overall.f1 }),
    ...(chances && { logLoss: logLossOf(chances, weights) }),
  };
}

/** The first of the usual metrics that is defined. */
export function leadingScore(judged: Judged): { metric: Metric; value: number } {
  const entries = Object.entries(usualMetrics(judged));
  const [name, value] = entries.find(([, score]) => Number.isFinite(score)) ?? entries[0];
  return { metric: metricNamed(name), value };
}
