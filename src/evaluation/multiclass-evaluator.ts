import { param, type ValuesOf } from "../pipeline/params.ts";
import { labelCol, weightCol } from "../pipeline/shared-params.ts";
import type { Table } from "../table/table.ts";
import { classScores, confusionOf, logLoss, metricsByLabel, overallMetrics } from "./class-metrics.ts";
import { CLASS_TYPES, classifiedRows, classifierBehind } from "./classified-rows.ts";
import type { Metric } from "./metric.ts";

const higher = (name: string, title: string, help: string): Metric => ({
  name,
  title,
  help,
  higherIsBetter: true,
});
const lower = (name: string, title: string, help: string): Metric => ({
  name,
  title,
  help,
  higherIsBetter: false,
});

const metrics = [
  higher("f1", "F1", "Precision and recall in one number, averaged over the classes by their size."),
  higher("accuracy", "Accuracy", "The share of rows whose class is right."),
  lower("logLoss", "Log loss", "How little probability the true class got. Confident mistakes count most."),
  lower("hammingLoss", "Error rate", "The share of rows whose class is wrong. Spark calls it hammingLoss."),
  higher("weightedPrecision", "Weighted precision", "Each class's precision, averaged by size."),
  higher("weightedRecall", "Weighted recall", "Each class's recall, averaged by size."),
  higher("weightedFMeasure", "Weighted F-measure", "Each class's F-measure, averaged by size."),
  higher("weightedTruePositiveRate", "Weighted true positive rate", "The same as the weighted recall."),
  lower(
    "weightedFalsePositiveRate",
    "Weighted false positive rate",
    "Each class's false positive rate, averaged by size.",
  ),
  higher("precisionByLabel", "Precision", "Of the rows predicted to be of the class, the share that are."),
  higher("recallByLabel", "Recall", "Of the rows of the class, the share that are found."),
  higher("fMeasureByLabel", "F-measure", "The class's precision and recall in one number."),
  higher("truePositiveRateByLabel", "True positive rate", "The same as the class's recall."),
  lower(
    "falsePositiveRateByLabel",
    "False positive rate",
    "Of the other rows, the share taken for the class.",
  ),
];

const params = {
  metricName: param.choice({
    label: "Metric",
    help: "What decides the winner.",
    options: metrics.map(({ name }) => name),
    default: "f1",
  }),
  labelCol: { ...labelCol, label: "Actual", help: "The true classes.", accepts: CLASS_TYPES },
  predictionCol: param.column({
    label: "Predicted",
    help: "The predicted classes.",
    accepts: CLASS_TYPES,
    default: "prediction",
  }),
  probabilityCol: param.column({
    label: "Probabilities",
    help: "Each class's probability, for the log loss.",
    accepts: ["vector"],
    default: "probability",
  }),
  weightCol,
  metricLabel: param.number({
    label: "Class",
    help: "The class that is measured, by its label or its index.",
    min: -1,
    default: 0,
  }),
  beta: param.number({
    label: "Weight of recall",
    help: "Above 1 recall counts more than precision.",
    above: 0,
    default: 1,
  }),
  eps: param.number({
    label: "Least probability",
    help: "Keeps the log loss finite.",
    above: 0,
    below: 0.5,
    default: 1e-15,
  }),
};

type Values = ValuesOf<typeof params>;

export const multiclassEvaluator = {
  name: "MulticlassClassificationEvaluator",
  task: "classification" as const,
  params,
  metrics,
  unread: ({ metricName }: Values): string[] => (metricName === "logLoss" ? [] : ["probabilityCol"]),

  measure(values: Values, table: Table): Record<string, number> {
    const { metricName, metricLabel, beta } = values;
    const rows = classifiedRows(table, values, classifierBehind(table.schema, values.predictionCol));
    if (metricName === "logLoss") return { logLoss: logLoss(rows, table, values.probabilityCol, values.eps) };
    const matrix = confusionOf(rows);
    const byValue = rows.classes.findIndex(({ value }) => value === metricLabel);
    return {
      ...overallMetrics(matrix, beta),
      ...metricsByLabel(classScores(matrix, beta)[byValue < 0 ? metricLabel : byValue]),
    };
  },
};
