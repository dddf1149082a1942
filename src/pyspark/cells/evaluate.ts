import { evaluatedColumns, taskOf, type EvaluateCell } from "../../cells/evaluate-fields.ts";
import { DEFAULT_LIST_LENGTH } from "../../cells/evaluate-lists.ts";
import { clusteringEvaluator } from "../../evaluation/clustering-evaluator.ts";
import type { EvaluatorDefinition } from "../../evaluation/evaluators.ts";
import { rankingEvaluator } from "../../evaluation/ranking-evaluator.ts";
import { regressionEvaluator } from "../../evaluation/regression-evaluator.ts";
import { requireField, type Schema } from "../../table/schema.ts";
import { defineWriter } from "../cell-writer.ts";
import { assign, call, chain, dict, literal, statement, type Code } from "../code.ts";
import { evaluatorCode, metricsCode } from "../evaluators.ts";
import type { Program } from "../program.ts";
import { classStatements } from "./evaluate-classes.ts";

/** Spark's RankingEvaluator takes lists of doubles alone, so items go by their hash. */
function hashedLists(program: Program, rows: string, columns: string[]): Code {
  const hashed = (name: string): Code => {
    const item = chain(
      program.sql("shiftright", program.sql("xxhash64", 'value.cast("string")'), "11"),
      call("cast", '"double"'),
    );
    return program.sql("transform", program.sql("coalesce", program.column(name), program.sql("array")), [
      "lambda value: ",
      item,
    ]);
  };
  return chain(rows, call("withColumns", dict(columns.map((name) => [program.column(name), hashed(name)]))));
}

/** For every task but classification. */
export function plainMetrics(program: Program, cell: EvaluateCell, rows: string, schema: Schema): Code {
  const { labelCol, predictionCol, weightCol, featuresCol } = evaluatedColumns(cell, schema);
  const task = taskOf(cell, schema);
  const namesOf = ({ metrics }: EvaluatorDefinition): string[] => metrics.map(({ name }) => name);
  if (task === "ranking") {
    const params = { labelCol, predictionCol, k: cell.k ?? DEFAULT_LIST_LENGTH };
    const lists = hashedLists(program, rows, [labelCol, predictionCol]);
    return metricsCode(program, lists, {
      definition: rankingEvaluator,
      params,
      metrics: namesOf(rankingEvaluator),
    });
  }
  if (task === "clustering") {
    const { predicts } = requireField(schema, predictionCol);
    const isCosine =
      predicts?.task === "clustering" && predicts.isCosine && predicts.featuresCol === featuresCol;
    const silhouette = (distanceMeasure: string): Code => {
      const params = { metricName: "silhouette", featuresCol, predictionCol, weightCol, distanceMeasure };
      return chain(
        evaluatorCode(program, { definition: clusteringEvaluator, params }),
        call("evaluate", rows),
      );
    };
    const cosine: [Code, Code][] = isCosine ? [[literal("cosineSilhouette"), silhouette("cosine")]] : [];
    return dict([[literal("silhouette"), silhouette("squaredEuclidean")], ...cosine]);
  }
  const { type, predicts } = requireField(schema, predictionCol);
  const asDouble = call(
    "withColumn",
    program.column(predictionCol),
    chain(program.col(predictionCol), call("cast", '"double"')),
  );
  return metricsCode(program, type === "double" || predicts ? rows : chain(rows, asDouble), {
    definition: regressionEvaluator,
    params: { labelCol, predictionCol, weightCol },
    metrics: ["rmse", "mse", "r2", "mae", "var"],
  });
}

export const evaluateWriter = defineWriter<EvaluateCell>({
  write(cell, { program, table }) {
    const input = table("input");
    const report = program.variable(cell.name);
    const measuring =
      taskOf(cell, input.schema) === "classification"
        ? classStatements(program, cell, input, report)
        : [assign(report, plainMetrics(program, cell, input.variable, input.schema))];
    const printing = statement(call("print", literal(`${cell.name}:`), report));
    return { statements: [`${input.variable}.cache()`, ...measuring, printing] };
  },
});
