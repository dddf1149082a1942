import { Problem } from "../base/problem.ts";
import { param, type ValuesOf } from "../pipeline/params.ts";
import { labelCol, weightCol } from "../pipeline/shared-params.ts";
import type { Table } from "../table/table.ts";
import {
  CLASS_TYPES,
  classifiedRows,
  classifierBehind,
  classWords,
  positiveClass,
  SCORE_TYPES,
  scoresOf,
} from "./classified-rows.ts";
import type { Measuring } from "./metric.ts";
import { multiclassEvaluator } from "./multiclass-evaluator.ts";
import { areasOf, rank } from "./ranking.ts";

const metrics = [
  {
    name: "areaUnderROC",
    title: "ROC AUC",
    help: "The chance that a positive row scores higher than a negative one.",
    higherIsBetter: true,
  },
  {
    name: "areaUnderPR",
    title: "PR AUC",
    help: "The mean precision over all recalls. It suits a rare positive class.",
    higherIsBetter: true,
  },
] as const;

const params = {
  metricName: param.choice({
    label: "Metric",
    help: "What decides the winner.",
    options: metrics.map(({ name }) => name),
    default: "areaUnderROC",
  }),
  labelCol: { ...labelCol, label: "Actual", help: "The true classes.", accepts: CLASS_TYPES },
  rawPredictionCol: param.column({
    label: "Scores",
    help: "What the rows are ranked by.",
    accepts: SCORE_TYPES,
    default: "rawPrediction",
  }),
  weightCol,
  numBins: param.integer({
    label: "Points on the curve",
    help: "The curve is thinned to about this many. With 0 it is whole.",
    min: 0,
    default: 1000,
  }),
};

type Values = ValuesOf<typeof params>;

export const binaryEvaluator = {
  name: "BinaryClassificationEvaluator",
  task: "classification" as const,
  params,
  metrics,

  measure(values: Values, table: Table, { positive: positiveName }: Measuring): Record<string, number> {
    const rows = classifiedRows(table, values, classifierBehind(table.schema, values.rawPredictionCol));
    if (rows.classes.length > 2) {
      const evaluator = { stage: multiclassEvaluator.name, params: { labelCol: values.labelCol } };
      throw new Problem(
        `An area under a curve needs two classes, but there are ${rows.classes.length}: ${classWords(rows)}.`,
        "Score by F1 or accuracy.",
        {
          fixes: [{ kind: "field", label: "Score by F1", path: ["search", "evaluator"], value: evaluator }],
        },
      );
    }
    const positive = positiveClass(rows, positiveName);
    const scores = scoresOf(table, values.rawPredictionCol, positive, false);
    const ranking = rank({
      scores,
      isPositive: (row) => rows.labels[row] === positive,
      weights: rows.weights,
    });
    return { ...areasOf(ranking, values.numBins) };
  },
};
