// A classifier's results, from counts and binned scores that Spark works out.
import { sum } from "../../base/collections.ts";
import { reportClasses, type ClassReading } from "../../cells/class-report.ts";
import { positiveIn, requireTwoLabels } from "../../cells/evaluate-classes.ts";
import { evaluatedColumns, ranksByScoreAlone, type EvaluateCell } from "../../cells/evaluate-fields.ts";
import { confusionOf } from "../../evaluation/class-metrics.ts";
import { classifiedRows, classifierBehind, type Classified } from "../../evaluation/classified-rows.ts";
import type { Areas, Ranking } from "../../evaluation/ranking.ts";
import { call, chain, list, literal, tuple, type Code } from "../../pyspark/code.ts";
import { requireField, type ClassPrediction } from "../../table/schema.ts";
import type { Frame, Ran, Running } from "../cell-runner.ts";
import type { Session } from "../session.ts";
import { tally, weightCode } from "../tally.ts";

type Scoring = NonNullable<ClassReading["scoring"]>;

/** A number is the second class's score, as in `scoresOf`. */
function scoreCode({ program }: Session, { column, isVector, isProbability }: Scoring, number: number): Code {
  if (!isVector)
    return number === 1 ? program.col(column) : [`${Number(isProbability)} - `, program.col(column)];
  const scores = call(program.use("pyspark.ml.functions", "vector_to_array"), program.column(column));
  return program.sql("coalesce", program.sql("get", scores, literal(number)), program.sql("lit", "0.0"));
}

async function scoringOf(
  session: Session,
  frame: Frame,
  column: string,
  model?: ClassPrediction,
): Promise<Scoring | undefined> {
  if (column === "") return undefined;
  const scoring = {
    column,
    isVector: requireField(frame.schema, column).type === "vector",
    isProbability: false,
  };
  if (column === model?.probabilityCol || column === model?.rawPredictionCol)
    return { ...scoring, isProbability: column === model.probabilityCol };
  const score = scoreCode(session, scoring, scoring.isVector ? 0 : 1);
  const [min, max] = await session.ask<number[]>(
    session.library("evaluating", "extent", frame.variable, score),
  );
  return { ...scoring, isProbability: min >= 0 && max <= 1 };
}

export async function evaluateClasses(
  cell: EvaluateCell,
  frame: Frame,
  { session, program }: Running,
): Promise<Omit<Ran, "outputs">> {
  const { variable, schema, rowCount } = frame;
  const { labelCol, predictionCol, weightCol, scoreCol } = evaluatedColumns(cell, schema);
  const hasOnlyScores = ranksByScoreAlone(cell, schema);
  const model = hasOnlyScores ? undefined : classifierBehind(schema, predictionCol);
  const fields = [...new Set(hasOnlyScores ? [labelCol] : [labelCol, predictionCol])].map((name) =>
    requireField(schema, name),
  );
  let counted = await tally(session, variable, fields, weightCol);
  const read = { labelCol, predictionCol: hasOnlyScores ? undefined : predictionCol, weightCol: "" };
  let rows: Classified = classifiedRows(counted.table, read, model);
  if (hasOnlyScores) requireTwoLabels(rows, labelCol);
  const positive = positiveIn(rows, cell);
  const scoring = await scoringOf(session, frame, scoreCol, model);

  // Each row's class number, by how its label is written.
  const written = new Map(counted.values.map(([label], entry) => [label, rows.labels[entry]]));
  const pairs = list([...written].map(([label, number]) => tuple(literal(label), literal(number))));
  const numbers = await session.define(
    "numbers",
    session.library("evaluating", "class_numbers", program.column(labelCol), pairs),
  );
  const weight = weightCode(session, weightCol);
  const scoreOf = (number: number): Code =>
    scoreCode(
      session,
      scoring as Scoring,
      hasOnlyScores && !scoring?.isVector ? Number(number === positive) : number,
    );
  const about = <T>(name: string, number: number): Promise<T> =>
    session.ask<T>(
      session.library("evaluating", name, variable, `${numbers} == ${number}`, scoreOf(number), weight),
    );

  let cut: number | undefined;
  if (hasOnlyScores && positive !== undefined) {
    const negatives = sum(counted.counts.filter((_, entry) => rows.labels[entry] !== positive));
    const nth = session.library(
      "evaluating",
      "nth_lowest",
      variable,
      scoreOf(positive),
      literal(negatives / rowCount),
    );
    cut = scoring?.isProbability ? 0.5 : await session.ask<number>(nth);
    const isAbove = ["(", scoreOf(positive), ") > ", literal(cut)];
    const judged = chain(
      variable,
      call("withColumns", ['{"__class": ', numbers, ', "__above": ', isAbove, "}"]),
    );
    counted = await tally(
      session,
      judged,
      [
        { name: "__class", type: "integer" },
        { name: "__above", type: "boolean" },
      ],
      weightCol,
    );
    const labels = Float64Array.from(counted.values, ([number]) => Number(number));
    rows = {
      ...rows,
      labels,
      predicted: Float64Array.from(counted.values, ([, above]) => (above ? positive : 1 - positive)),
    };
  }

  const confusion = confusionOf({ ...rows, weights: Float64Array.from(counted.weights) });
  const hasBoth = confusion.every((row) => sum(row) > 0);
  const unranked = { areaUnderROC: Number.NaN, areaUnderPR: Number.NaN };
  const hasChances = scoring?.isVector && scoring.isProbability;
  const logLoss = session.library(
    "evaluating",
    "log_loss",
    variable,
    numbers,
    program.column(scoreCol),
    weight,
  );
  return reportClasses({
    classes: rows.classes,
    model,
    positive,
    cut,
    scoring,
    labelCol,
    rowCount,
    confusion,
    ...(scoring &&
      positive !== undefined && { areas: hasBoth ? await about<Areas>("areas", positive) : unranked }),
    logLoss: hasChances ? await session.ask<number>(logLoss) : undefined,
    predictedRows: (number) => sum(counted.counts.filter((_, entry) => rows.predicted[entry] === number)),
    async rankingOf(number) {
      const lists = await about<Record<keyof Ranking, number[]>>("ranking", number);
      const [scores, positives, negatives, counts] = [
        lists.scores,
        lists.positives,
        lists.negatives,
        lists.rows,
      ].map((each) => Float64Array.from(each));
      return { scores, positives, negatives, rows: counts };
    },
  });
}
