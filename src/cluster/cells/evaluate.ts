import { Problem } from "../../base/problem.ts";
import { clusterMap, MOST_POINTS } from "../../cells/cluster-map.ts";
import { MOST_LISTED, type ClusterDetails } from "../../cells/evaluate-clusters.ts";
import { evaluatedColumns, taskOf, type EvaluateCell } from "../../cells/evaluate-fields.ts";
import { DEFAULT_LIST_LENGTH } from "../../cells/evaluate-lists.ts";
import { onCell } from "../../cells/evaluate.ts";
import { plainMetrics } from "../../pyspark/cells/evaluate.ts";
import { literal } from "../../pyspark/code.ts";
import { requireField } from "../../table/schema.ts";
import type { CellRunner, Frame, Ran, Running } from "../cell-runner.ts";
import { someRows, tableOf } from "../frames.ts";
import { weightCode } from "../tally.ts";
import { evaluateClasses } from "./evaluate-classes.ts";
import { evaluateRegression } from "./evaluate-regression.ts";

export type Evaluation = (
  cell: EvaluateCell,
  frame: Frame,
  running: Running,
) => Promise<Omit<Ran, "outputs">>;

const evaluateClusters: Evaluation = async (cell, frame, { session, program, pace }) => {
  const { variable, schema, rowCount } = frame;
  const columns = evaluatedColumns(cell, schema);
  const { featuresCol, predictionCol, weightCol } = columns;
  const metrics = await session.ask<ClusterDetails["metrics"]>(plainMetrics(program, cell, variable, schema));
  const read = [program.column(featuresCol), program.column(predictionCol), weightCode(session, weightCol)];
  const question = session.library(
    "evaluating",
    "silhouettes",
    variable,
    ...read,
    literal("cosineSilhouette" in metrics),
  );
  const clusters = (await session.ask<ClusterDetails["clusters"]>(question)).slice(0, MOST_LISTED);
  async function details(): Promise<ClusterDetails> {
    const fields = [featuresCol, predictionCol].map((name) => requireField(schema, name));
    const sample = tableOf(await someRows(session, { ...frame, schema: fields }, MOST_POINTS, "all"));
    return {
      task: "clustering",
      metrics,
      clusters,
      map: await clusterMap(sample, { ...columns, rowCount }, pace),
    };
  }
  return { summary: { metrics, clusters }, details };
};

const evaluateLists: Evaluation = async (cell, { variable, schema, rowCount }, { session, program }) => {
  const metrics = await session.ask<Record<string, number>>(plainMetrics(program, cell, variable, schema));
  const { k = DEFAULT_LIST_LENGTH } = cell;
  return { summary: { metrics }, details: async () => ({ task: "ranking", k, lists: rowCount, metrics }) };
};

const EVALUATIONS = {
  regression: evaluateRegression,
  classification: evaluateClasses,
  clustering: evaluateClusters,
  ranking: evaluateLists,
};

export const runEvaluate: CellRunner<EvaluateCell> = async (cell, running) => {
  const frame = running.frame("input");
  if (frame.rowCount === 0)
    throw new Problem("There are no rows to evaluate.", "Leave more rows for testing.");
  try {
    return { outputs: {}, ...(await EVALUATIONS[taskOf(cell, frame.schema)](cell, frame, running)) };
  } catch (error) {
    throw onCell(error);
  }
};
