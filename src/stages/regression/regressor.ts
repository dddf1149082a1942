// What all regressors have in common.
import { numberColumn } from "../../table/column.ts";
import type { Field } from "../../table/schema.ts";
import { withColumn, type Table } from "../../table/table.ts";

export interface Regressor {
  /** Of the training rows. NaN for a model from Spark, whose folder lacks it. */
  meanLabel: number;
}

interface Columns {
  labelCol: string;
  predictionCol: string;
}

export function knownMean(model: Regressor | undefined): number | undefined {
  return Number.isNaN(model?.meanLabel) ? undefined : model?.meanLabel;
}

export function predictionField({ predictionCol, labelCol }: Columns, model?: Regressor): Field {
  return {
    name: predictionCol,
    type: "double",
    predicts: { task: "regression", labelCol, baseline: knownMean(model) },
  };
}

export function withPredictions(
  model: Regressor,
  columns: Columns,
  table: Table,
  predictions: Float64Array,
): Table {
  return withColumn(table, predictionField(columns, model), numberColumn(predictions));
}
