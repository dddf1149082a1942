// The scores of one candidate on held-out rows.
import type { Pace } from "../base/pace.ts";
import { attempt, Problem } from "../base/problem.ts";
import { inEvaluator, type Evaluator } from "../evaluation/evaluators.ts";
import { judge, usualMetrics } from "../evaluation/judged-rows.ts";
import type { Measuring } from "../evaluation/metric.ts";
import { asRecommender } from "../stages/recommendation/top-picks.ts";
import { concatColumns } from "../table/concat.ts";
import type { Table } from "../table/table.ts";

export interface Scores {
  value: number;
  /** Further metrics, by name. */
  others: Record<string, number>;
}

function requireScoredRows(rows: Table, { learner }: Measuring): void {
  if (rows.rowCount > 0) return;
  if (asRecommender(learner?.stage)) {
    throw new Problem(
      'Every validation row has a user or an item that the model never saw, and coldStartStrategy "drop" left it out.',
      "Check userCol and itemCol: an id must come up in several rows.",
    );
  }
  throw new Problem(
    "The pipeline skipped every validation row.",
    'Check the stages whose handleInvalid is "skip".',
  );
}

export async function measureFold(
  { definition, params, metric }: Evaluator,
  rows: Table,
  measuring: Measuring,
): Promise<Scores> {
  requireScoredRows(rows, measuring);
  let measured: Record<string, number>;
  try {
    measured = await definition.measure(params, rows, measuring);
  } catch (error) {
    throw inEvaluator(error);
  }
  let further = measured;
  if (definition.task === "regression") further = { rmse: measured.rmse, mae: measured.mae, r2: measured.r2 };
  if (definition.task === "classification") {
    const how = {
      labelCol: String(params.labelCol),
      weightCol: String(params.weightCol),
      positive: measuring.positive,
    };
    // These are extras: a pipeline that does not allow them is still scored.
    further = attempt(() => usualMetrics(judge(rows, how))).value ?? {};
  }
  const others = Object.entries(further).filter(([name]) => name !== metric.name);
  return { value: measured[metric.name], others: Object.fromEntries(others) };
}

/** The columns that scoring reads. Others, such as a vocabulary's counts, may differ from split to split. */
export function scoredColumns({ params }: Evaluator, { schema }: Table): string[] {
  const predictions = schema.flatMap(({ name, predicts }) =>
    predicts ? [name, ...Object.values(predicts)] : [],
  );
  const named = new Set([...Object.values(params), ...predictions]);
  return schema.map(({ name }) => name).filter((name) => named.has(name));
}

/** Tables of the same columns, one below the other. */
export async function pooled(tables: Table[], pace: Pace): Promise<Table> {
  const { schema } = tables[0];
  const columns = [];
  for (const [index, field] of schema.entries()) {
    const pieces = tables.map((table) => ({ rowCount: table.rowCount, column: table.columns[index] }));
    columns.push(await concatColumns(pieces, field, pace));
  }
  return { schema, columns, rowCount: tables.reduce((count, table) => count + table.rowCount, 0) };
}
