// The evaluate cell, for a regression.
import { sum } from "../base/collections.ts";
import type { Pace } from "../base/pace.ts";
import { amend, Problem, type Fix } from "../base/problem.ts";
import { quote } from "../base/words.ts";
import { regressionCharts } from "../evaluation/regression-charts.ts";
import { scoredRows } from "../evaluation/regression-evaluator.ts";
import { regressionMetrics, type RegressionMetrics, type Scored } from "../evaluation/regression-metrics.ts";
import { findHour, groupRows, timePartsOf, type GroupBy } from "../stats/grouping.ts";
import { findField, requireField, type Field, type Schema } from "../table/schema.ts";
import type { Table } from "../table/table.ts";
import type { Produced } from "./cell-type.ts";
import type { EvaluateDetails } from "./evaluate-details.ts";
import { evaluatedColumns, type EvaluateCell, type EvaluatedColumns } from "./evaluate-fields.ts";

export function chartableFields(schema: Schema): Field[] {
  return schema.filter(({ type }) => type !== "vector");
}

export function checkCharted({ by, byPart }: EvaluateCell, schema: Schema): void {
  if (by === undefined) return;
  try {
    const field = requireField(schema, by, [...new Set(chartableFields(schema).map(({ type }) => type))]);
    if (byPart && !timePartsOf(field).includes(byPart))
      throw new Problem(`${quote(by)} has no ${byPart}.`, "Chart by another column.");
  } catch (error) {
    const fixes: Fix[] = [{ kind: "field", label: "Let Kindling choose", path: ["by"], value: undefined }];
    throw amend(error, ({ message }) => ({ message: `by: ${message}`, fixes }));
  }
}

export function chooseGrouping(
  { by, byPart }: EvaluateCell,
  columns: EvaluatedColumns,
  table: Table,
): GroupBy | undefined {
  if (by !== undefined) return { column: by, part: byPart };
  const others = chartableFields(table.schema).filter(({ name }) => !Object.values(columns).includes(name));
  return findHour(table, others) ?? (others.length > 0 ? { column: others[0].name } : undefined);
}

export function trainingMeanOf(
  { predictionCol, labelCol }: EvaluatedColumns,
  schema: Schema,
): number | undefined {
  const predicts = findField(schema, predictionCol)?.predicts;
  return predicts?.task === "regression" && predicts.labelCol === labelCol ? predicts.baseline : undefined;
}

function baselineOf(scored: Scored, trainingMean: number | undefined): EvaluateDetails["baseline"] {
  const guess = trainingMean ?? sum(scored.labels) / scored.labels.length;
  const predictions = new Float64Array(scored.labels.length).fill(guess);
  return {
    metrics: regressionMetrics({ ...scored, predictions }),
    isTrainingMean: trainingMean !== undefined,
  };
}

async function describe(
  cell: EvaluateCell,
  table: Table,
  metrics: RegressionMetrics,
  pace: Pace,
): Promise<EvaluateDetails> {
  const columns = evaluatedColumns(cell, table.schema);
  const scored = scoredRows(columns, table);
  const groupBy = chooseGrouping(cell, columns, table);
  return {
    labelCol: columns.labelCol,
    rows: table.rowCount,
    metrics,
    baseline: baselineOf(scored, trainingMeanOf(columns, table.schema)),
    groupBy,
    ...(await regressionCharts(scored, groupBy ? await groupRows(table, groupBy, pace) : null, pace)),
  };
}

export function regressionNotes(cell: EvaluateCell, schema: Schema, { r2 }: RegressionMetrics): string[] {
  const notes = Number.isFinite(r2) ? [] : ["R² is undefined, since the label is the same in every row."];
  const predicts = findField(schema, evaluatedColumns(cell, schema).predictionCol)?.predicts;
  if (predicts?.task === "regression" && predicts.rates?.isImplicit)
    notes.push(
      "An implicit model predicts interest from 0 to 1, so these errors say little. Score its lists in a Recommend cell.",
    );
  return notes;
}

export function evaluateRegression(
  cell: EvaluateCell,
  table: Table,
  pace: Pace,
): Omit<Produced<never, EvaluateDetails>, "outputs"> {
  const metrics = regressionMetrics(scoredRows(evaluatedColumns(cell, table.schema), table));
  const notes = regressionNotes(cell, table.schema, metrics);
  return { summary: { metrics }, notes, details: () => describe(cell, table, metrics, pace) };
}
