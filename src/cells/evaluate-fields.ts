// The fields of an evaluate cell, and the columns that follow from them and from the model.
import { z } from "zod";
import { classifierBehind } from "../evaluation/classified-rows.ts";
import { TIME_PARTS } from "../stats/grouping.ts";
import { findField, NUMERIC, type Schema } from "../table/schema.ts";

export const evaluateFields = z.strictObject({
  input: z.string(),
  task: z.enum(["regression", "classification", "clustering", "ranking"]).optional(),
  labelCol: z.string().optional(),
  predictionCol: z.string().optional(),
  weightCol: z.string().optional(),
  /** What the distances of clusters are measured in. */
  featuresCol: z.string().optional(),
  /** How many of a ranked list's first items are judged. */
  k: z.int().min(1).optional(),
  /** The column to chart by, and for a date or a timestamp the part of it. */
  by: z.string().optional(),
  byPart: z.enum(TIME_PARTS).optional(),
  /** What the curves rank by: a vector with a score for each class, or the second class's score. */
  scoreCol: z.string().optional(),
  /** The name of the positive class, of two. */
  positive: z.union([z.string(), z.number(), z.boolean()]).optional(),
});

export type EvaluateCell = z.infer<typeof evaluateFields>;

export type EvaluatedColumns = Record<
  "labelCol" | "predictionCol" | "weightCol" | "scoreCol" | "featuresCol",
  string
>;

export function evaluatedColumns(cell: EvaluateCell, schema: Schema): EvaluatedColumns {
  const predictionCol =
    cell.predictionCol ?? schema.findLast((field) => field.predicts)?.name ?? "prediction";
  const predicts = findField(schema, predictionCol)?.predicts;
  const labelCol = cell.labelCol ?? (predicts?.labelCol || "label");
  const featuresCol =
    cell.featuresCol ?? (predicts?.task === "clustering" ? predicts.featuresCol : "features");
  const { probabilityCol = "", rawPredictionCol = "" } = classifierBehind(schema, predictionCol) ?? {};
  const scoreCol =
    cell.scoreCol ?? [probabilityCol, rawPredictionCol].find((name) => findField(schema, name)) ?? "";
  return { labelCol, predictionCol, weightCol: cell.weightCol ?? "", scoreCol, featuresCol };
}

/** Whether there is a score but no predicted class, as with a regressor's output or another system's. */
export function ranksByScoreAlone(cell: EvaluateCell, schema: Schema): boolean {
  if (!cell.scoreCol || (cell.task ?? "classification") !== "classification") return false;
  const { predictionCol } = evaluatedColumns(cell, schema);
  const field = findField(schema, predictionCol);
  if (predictionCol === cell.scoreCol) return true;
  return cell.predictionCol === undefined && (!field || field.predicts?.task === "regression");
}

export function taskOf(cell: EvaluateCell, schema: Schema): NonNullable<EvaluateCell["task"]> {
  if (ranksByScoreAlone(cell, schema)) return "classification";
  const field = findField(schema, evaluatedColumns(cell, schema).predictionCol);
  if (field?.type === "array") return cell.task ?? "ranking";
  const byType = field && !NUMERIC.includes(field.type) ? "classification" : "regression";
  return cell.task ?? field?.predicts?.task ?? byType;
}
