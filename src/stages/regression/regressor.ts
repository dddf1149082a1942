// What all regressors have in common.
import { numberColumn } from "../../table/column.ts";
import type { Field } from "../../table/schema.ts";
import { withColumn, type Table } from "../../table/table.ts";

export interface Regressor {
  /** Of the training rows. */
  meanLabel: number;
}

interface Columns {
  labelCol: string;
  predictionCol: string;
}

export function predictionField({ predictionCol, labelCol }: Columns, model?: Regressor): Field {
  return {
    name: predictionCol,
    type: "double",
    predicts: { task: "regression", labelCol, baseline: model?.meanLabel },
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
