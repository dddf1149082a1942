// The evaluate cell, for a classifier.
import { rowsWhere } from "../base/collections.ts";
import type { Pace } from "../base/pace.ts";
import { Problem } from "../base/problem.ts";
import { quote } from "../base/words.ts";
import { confusionOf, logLoss } from "../evaluation/class-metrics.ts";
import {
  classifiedRows,
  classifierBehind,
  positiveClass,
  scoresOf,
  type Classified,
} from "../evaluation/classified-rows.ts";
import { areasOf, rank, type Ranking } from "../evaluation/ranking.ts";
import { requireField, type ClassPrediction } from "../table/schema.ts";
import { numbersOf, type Table } from "../table/table.ts";
import type { Produced } from "./cell-type.ts";
import type { ClassDetails } from "./class-details.ts";
import { reportClasses, type ClassReading } from "./class-report.ts";
import { evaluatedColumns, ranksByScoreAlone, type EvaluateCell } from "./evaluate-fields.ts";

interface Reading extends Classified, ClassReading {
  scoring?: ClassReading["scoring"] & { scoresFor(number: number): Float64Array };
}

export function requireTwoLabels({ classes }: Pick<Classified, "classes">, labelCol: string): void {
  if (classes.length === 2) return;
  throw new Problem(
    `A score can rank two classes, but ${quote(labelCol)} has ${classes.length} here.`,
    "Choose another label, or derive one.",
  );
}

/** Undefined unless there are two classes. */
export function positiveIn(rows: Classified, { positive }: EvaluateCell): 0 | 1 | undefined {
  if (rows.classes.length === 2) return positiveClass(rows, positive?.toString()) as 0 | 1;
  if (positive === undefined) return undefined;
  throw new Problem(`positive needs two classes, but there are ${rows.classes.length}.`, "Remove it.", {
    fixes: [{ kind: "param", label: "Remove positive", param: "positive", value: undefined }],
  });
}

function scoringOf(table: Table, column: string, model: ClassPrediction | undefined): Reading["scoring"] {
  if (column === "") return undefined;
  const isVector = requireField(table.schema, column).type === "vector";
  const sample = (): Float64Array =>
    isVector ? scoresOf(table, column, 0, false) : numbersOf(table, column);
  const isProbability =
    column === model?.probabilityCol ||
    (column !== model?.rawPredictionCol && sample().every((score) => score >= 0 && score <= 1));
  return {
    column,
    isProbability,
    isVector,
    scoresFor: (number) => scoresOf(table, column, number, isProbability),
  };
}

/** A higher score stands for the positive class. As many rows are predicted positive as truly are, or from 0.5 for probabilities. */
function readScores(cell: EvaluateCell, table: Table): Reading {
  const { labelCol, weightCol, scoreCol } = evaluatedColumns(cell, table.schema);
  const rows = classifiedRows(table, { labelCol, weightCol });
  const scoring = scoringOf(table, scoreCol, undefined) as NonNullable<Reading["scoring"]>;
  requireTwoLabels(rows, labelCol);
  const positive = positiveIn(rows, cell) as 0 | 1;
  const scoresFor = (number: number): Float64Array =>
    scoring.scoresFor(scoring.isVector ? number : Number(number === positive));
  const scores = scoresFor(positive);
  const negatives = rows.labels.filter((label) => label !== positive).length;
  const cut = scoring.isProbability ? 0.5 : scores.toSorted()[negatives - 1];
  const predicted = scores.map((score) => (score > cut ? positive : 1 - positive));
  return { ...rows, predicted, positive, cut, scoring: { ...scoring, scoresFor } };
}

function read(cell: EvaluateCell, table: Table): Reading {
  if (ranksByScoreAlone(cell, table.schema)) return readScores(cell, table);
  const columns = evaluatedColumns(cell, table.schema);
  const model = classifierBehind(table.schema, columns.predictionCol);
  const rows = classifiedRows(table, columns, model);
  const scoring = scoringOf(table, columns.scoreCol, model);
  return { ...rows, model, scoring, positive: positiveIn(rows, cell) };
}

function rankingFor({ labels, weights }: Classified, scores: Float64Array, number: number): Ranking {
  return rank({ scores, isPositive: (row) => labels[row] === number, weights });
}

export function evaluateClasses(
  cell: EvaluateCell,
  table: Table,
  pace: Pace,
): Omit<Produced<never, ClassDetails>, "outputs"> {
  const reading = read(cell, table);
  const { positive, scoring, predicted } = reading;
  const rankBy = (number: number): Ranking =>
    rankingFor(reading, scoring?.scoresFor(number) ?? new Float64Array(), number);
  const ranking = positive !== undefined && scoring ? rankBy(positive) : undefined;
  return reportClasses({
    ...reading,
    labelCol: evaluatedColumns(cell, table.schema).labelCol,
    rowCount: table.rowCount,
    confusion: confusionOf(reading),
    areas: ranking && areasOf(ranking),
    logLoss: scoring?.isVector && scoring.isProbability ? logLoss(reading, table, scoring.column) : undefined,
    predictedRows: (wanted) => predicted.reduce((count, number) => count + Number(number === wanted), 0),
    async rankingOf(number) {
      await pace.checkpoint();
      return ranking ?? rankBy(number);
    },
  });
}

/** A cell of the confusion matrix. Without `threshold`, by the model's own predictions. */
export interface MatrixPlace {
  actual: number;
  predicted: number;
  threshold?: number;
}

export function rowsInMatrix(
  cell: EvaluateCell,
  table: Table,
  { actual, predicted, threshold }: MatrixPlace,
): Uint32Array {
  const { labels, positive = 1, scoring, ...reading } = read(cell, table);
  const scores = threshold === undefined ? undefined : scoring?.scoresFor(positive);
  const isPredicted = (row: number): boolean =>
    scores
      ? scores[row] > (threshold ?? 0) === (predicted === positive)
      : reading.predicted[row] === predicted;
  return rowsWhere(table.rowCount, (row) => labels[row] === actual && isPredicted(row));
}
