import { Problem } from "../base/problem.ts";
import { finiteNumbers, rowWeights } from "../pipeline/labels.ts";
import { param, type ValuesOf } from "../pipeline/params.ts";
import { labelCol, weightCol } from "../pipeline/shared-params.ts";
import { coldStartFault } from "../stages/recommendation/recommender.ts";
import { NUMERIC } from "../table/schema.ts";
import type { Table } from "../table/table.ts";
import { regressionMetrics, type RegressionMetrics, type Scored } from "./regression-metrics.ts";

const metrics = [
  {
    name: "rmse",
    title: "RMSE",
    help: "The typical error, with large ones counting extra.",
    higherIsBetter: false,
  },
  { name: "mae", title: "MAE", help: "The mean size of the error.", higherIsBetter: false },
  {
    name: "r2",
    title: "R²",
    help: "The share of the label's variance that is explained.",
    higherIsBetter: true,
  },
  { name: "mse", title: "MSE", help: "The mean squared error.", higherIsBetter: false },
  {
    name: "var",
    title: "Explained variance",
    help: "How widely the predictions spread around the mean label, in squared units.",
    higherIsBetter: true,
  },
] as const;

const params = {
  metricName: param.choice({
    label: "Metric",
    help: "What decides the winner.",
    options: metrics.map(({ name }) => name),
    default: "rmse",
  }),
  labelCol: { ...labelCol, label: "Actual", help: "The true values." },
  predictionCol: param.column({
    label: "Predicted",
    help: "The predictions.",
    accepts: NUMERIC,
    default: "prediction",
  }),
  weightCol,
  throughOrigin: param.flag({
    label: "Through the origin",
    help: "Whether R² compares with guessing zero, and not the mean.",
    default: false,
  }),
};

type Values = ValuesOf<typeof params>;

export function scoredRows(
  columns: Pick<Values, "labelCol" | "predictionCol" | "weightCol">,
  table: Table,
): Scored {
  const unseen = coldStartFault(table, columns.predictionCol);
  if (unseen) throw Problem.from(unseen);
  return {
    labels: finiteNumbers(table, columns.labelCol, "labelCol"),
    predictions: finiteNumbers(table, columns.predictionCol, "predictionCol"),
    weights: rowWeights(table, columns.weightCol),
  };
}

export const regressionEvaluator = {
  name: "RegressionEvaluator",
  task: "regression" as const,
  params,
  metrics,
  measure: (values: Values, table: Table): RegressionMetrics =>
    regressionMetrics(scoredRows(values, table), values.throughOrigin),
};
