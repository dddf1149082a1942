// An evaluate cell for classes. Spark's evaluators take them only as numbers from 0.
import { evaluatedColumns, ranksByScoreAlone, type EvaluateCell } from "../../cells/evaluate-fields.ts";
import { binaryEvaluator } from "../../evaluation/binary-evaluator.ts";
import { classifierBehind } from "../../evaluation/classified-rows.ts";
import { multiclassEvaluator } from "../../evaluation/multiclass-evaluator.ts";
import { findField, NUMERIC, requireField, type Schema } from "../../table/schema.ts";
import type { WrittenTable } from "../cell-writer.ts";
import { assign, call, chain, comment, keywords, literal, statement, type Code } from "../code.ts";
import { metricsCode, padsClasses, positiveCode } from "../evaluators.ts";
import { holdsSigns } from "../labels.ts";
import type { Program } from "../program.ts";
import { columnList } from "../reading.ts";

/** Whether a score of one number stands for the class that the cell names, and not for the second. */
function scoresPositive(cell: EvaluateCell, schema: Schema): boolean {
  const isNumber = findField(schema, cell.scoreCol ?? "")?.type !== "vector";
  const isIndexed = requireField(schema, evaluatedColumns(cell, schema).labelCol).source !== undefined;
  return ranksByScoreAlone(cell, schema) && cell.positive !== undefined && isNumber && !isIndexed;
}

/** The rows with their classes numbered. Undefined where they are so already. */
function numberedRows(
  program: Program,
  cell: EvaluateCell,
  { variable, schema, sample }: WrittenTable,
): Code | undefined {
  const { labelCol, predictionCol } = evaluatedColumns(cell, schema);
  const { type } = requireField(schema, labelCol);
  if (scoresPositive(cell, schema)) {
    const name = String(cell.positive);
    const value = NUMERIC.includes(type) ? Number(name) : type === "boolean" ? name === "true" : name;
    const isPositive = chain(
      ["(", program.col(labelCol), " == ", literal(value), ")"],
      call("cast", '"double"'),
    );
    return chain(variable, call("withColumn", program.column(labelCol), isPositive));
  }
  const model = classifierBehind(schema, predictionCol);
  if (model && NUMERIC.includes(type) && !holdsSigns(sample, labelCol)) return undefined;
  // A label of text is numbered as the indexer has numbered it for the model.
  const isSource = model !== undefined && findField(schema, model.labelCol)?.source === labelCol;
  const columns = isSource || ranksByScoreAlone(cell, schema) ? [labelCol] : [labelCol, predictionCol];
  const like = keywords({ like: isSource ? program.column(model.labelCol) : undefined });
  return call(program.helper("number_classes"), variable, columnList(program, columns), ...like);
}

export function classStatements(
  program: Program,
  cell: EvaluateCell,
  input: WrittenTable,
  report: string,
): string[] {
  const { schema, scoredBy = [] } = input;
  const { labelCol, predictionCol, weightCol, scoreCol } = evaluatedColumns(cell, schema);
  const numbered = numberedRows(program, cell, input);
  const rows = numbered ? program.variable(report, "rows") : input.variable;
  const hasChances = scoreCol !== "" && scoreCol === classifierBehind(schema, predictionCol)?.probabilityCol;
  const ofPredictions = (): Code =>
    metricsCode(program, rows, {
      definition: multiclassEvaluator,
      params: { labelCol, predictionCol, weightCol, probabilityCol: hasChances ? scoreCol : undefined },
      metrics: ["accuracy", "f1", "weightedPrecision", "weightedRecall", ...(hasChances ? ["logLoss"] : [])],
    });
  const statements = [
    ...(numbered ? [assign(rows, numbered)] : []),
    assign(report, ranksByScoreAlone(cell, schema) ? "{}" : ofPredictions()),
  ];
  if (scoreCol === "") return statements;

  const label = requireField(schema, labelCol);
  const isNamed = label.type === "string" || label.source !== undefined;
  const areas = metricsCode(program, rows, {
    definition: binaryEvaluator,
    params: { labelCol, rawPredictionCol: scoreCol, weightCol, numBins: 0 },
    metrics: ["areaUnderROC", "areaUnderPR"],
    positive: scoresPositive(cell, schema)
      ? undefined
      : positiveCode(cell.positive?.toString(), isNamed, scoredBy),
  });
  if (requireField(schema, scoreCol).type !== "vector")
    return [...statements, statement([`${report} |= `, areas])];
  const why = hasChances ? ", by probability, since raw scores may be no ranking" : "";
  return [
    ...statements,
    comment(`For two classes: the areas under the whole curves${why}.`),
    statement([
      `if len(${rows}.first()[`,
      program.column(scoreCol),
      `]) == ${padsClasses(scoredBy) ? 3 : 2}:`,
    ]),
    statement([`${report} |= `, areas], 1),
  ];
}
