import {
  evaluatedColumns,
  ranksByScoreAlone,
  taskOf,
  type EvaluateCell,
} from "../../cells/evaluate-fields.ts";
import { DEFAULT_LIST_LENGTH } from "../../cells/evaluate-lists.ts";
import { binaryEvaluator } from "../../evaluation/binary-evaluator.ts";
import { classifierBehind } from "../../evaluation/classified-rows.ts";
import { clusteringEvaluator } from "../../evaluation/clustering-evaluator.ts";
import type { EvaluatorDefinition } from "../../evaluation/evaluators.ts";
import { multiclassEvaluator } from "../../evaluation/multiclass-evaluator.ts";
import { rankingEvaluator } from "../../evaluation/ranking-evaluator.ts";
import { regressionEvaluator } from "../../evaluation/regression-evaluator.ts";
import type { Values } from "../../pipeline/params.ts";
import { findField, requireField, type Schema } from "../../table/schema.ts";
import { defineWriter, type WrittenTable } from "../cell-writer.ts";
import {
  assign,
  call,
  chain,
  comment,
  comprehension,
  dict,
  keywords,
  literal,
  statement,
  type Code,
} from "../code.ts";
import { evaluatorCode, padsClasses, positiveCode } from "../evaluators.ts";
import { holdsSigns } from "../labels.ts";
import type { Program } from "../program.ts";
import { columnList } from "../reading.ts";

interface Scoring {
  definition: EvaluatorDefinition;
  params: Values;
  metrics: string[];
  positive?: Code;
}

/** A dictionary of the metrics, by their names. */
export function metricsCode(
  program: Program,
  rows: Code,
  { definition, params, metrics, positive }: Scoring,
): Code {
  const evaluator = evaluatorCode(program, { definition, params }, { metricName: "metric", positive });
  return comprehension(
    "{}",
    ["metric: ", chain(evaluator, call("evaluate", rows))],
    ["for metric in ", literal(metrics)],
  );
}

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

function classStatements(
  program: Program,
  cell: EvaluateCell,
  { variable, schema, sample, scoredBy = [] }: WrittenTable,
  report: string,
): string[] {
  const { labelCol, predictionCol, weightCol, scoreCol } = evaluatedColumns(cell, schema);
  const hasPredictions = !ranksByScoreAlone(cell, schema);
  const model = classifierBehind(schema, predictionCol);
  const label = requireField(schema, labelCol);
  const isNumbered =
    model !== undefined && ["integer", "double"].includes(label.type) && !holdsSigns(sample, labelCol);
  const statements: string[] = [];
  let rows = variable;
  if (!isNumbered) {
    // A label of text is numbered as the indexer has numbered it for the model.
    const isSource = model !== undefined && findField(schema, model.labelCol)?.source === labelCol;
    const columns = hasPredictions && !isSource ? [labelCol, predictionCol] : [labelCol];
    const like = keywords({ like: isSource ? program.column(model.labelCol) : undefined });
    rows = program.variable(report, "rows");
    statements.push(
      assign(rows, call(program.helper("number_classes"), variable, columnList(program, columns), ...like)),
    );
  }

  const hasChances = scoreCol !== "" && scoreCol === model?.probabilityCol;
  const metrics = [
    "accuracy",
    "f1",
    "weightedPrecision",
    "weightedRecall",
    ...(hasChances ? ["logLoss"] : []),
  ];
  const params = { labelCol, predictionCol, weightCol, probabilityCol: hasChances ? scoreCol : undefined };
  statements.push(
    assign(
      report,
      hasPredictions
        ? metricsCode(program, rows, { definition: multiclassEvaluator, params, metrics })
        : "{}",
    ),
  );
  if (scoreCol === "") return statements;

  const isNamed = label.type === "string" || label.source !== undefined;
  const areas = metricsCode(program, rows, {
    definition: binaryEvaluator,
    params: { labelCol, rawPredictionCol: scoreCol, weightCol, numBins: 0 },
    metrics: ["areaUnderROC", "areaUnderPR"],
    positive: positiveCode(cell.positive?.toString(), isNamed, scoredBy),
  });
  if (requireField(schema, scoreCol).type !== "vector")
    return [...statements, statement([`${report} |= `, areas])];
  const size = padsClasses(scoredBy) ? 3 : 2;
  return [
    ...statements,
    comment(
      `With two classes, the areas under the whole curves${hasChances ? " of the probabilities, since raw scores may be no ranking" : ""}.`,
    ),
    statement([`if len(${rows}.first()[`, program.column(scoreCol), `]) == ${size}:`]),
    statement([`${report} |= `, areas], 1),
  ];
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
