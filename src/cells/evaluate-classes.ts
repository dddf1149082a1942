// The evaluate cell, for a classifier.
import { rowsWhere, sum } from "../base/collections.ts";
import type { Pace } from "../base/pace.ts";
import { Problem } from "../base/problem.ts";
import { formatNumber, joinWords, quote, tidy } from "../base/words.ts";
import {
  classScores,
  confusionOf,
  logLoss,
  metricsByLabel,
  overallMetrics,
  type Confusion,
} from "../evaluation/class-metrics.ts";
import {
  classifiedRows,
  classifierBehind,
  positiveClass,
  scoresOf,
  type Classified,
} from "../evaluation/classified-rows.ts";
import { cutsOf, scaleOf, type Cut } from "../evaluation/cuts.ts";
import { areasOf, rank, rocPoints, type Ranking } from "../evaluation/ranking.ts";
import { calibrationOf, scoreBins, topHits } from "../evaluation/score-charts.ts";
import { requireField, type ClassPrediction } from "../table/schema.ts";
import { numbersOf, type Table } from "../table/table.ts";
import type { ClassDetails, TwoClasses } from "./class-details.ts";
import { evaluatedColumns, ranksByScoreAlone, type EvaluateCell } from "./evaluate-fields.ts";
import type { Produced } from "./cell-type.ts";

const MOST_CURVES = 100;
const POINTS_PER_CURVE = 60;

interface Reading extends Classified {
  model?: ClassPrediction;
  /** Undefined unless there are two classes. */
  positive?: 0 | 1;
  /** Set where the predictions were made here, from a score above this. */
  cut?: number;
  /** Undefined where there are no scores. */
  scoring?: {
    column: string;
    isProbability: boolean;
    isVector: boolean;
    scoresFor(number: number): Float64Array;
  };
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
  const scoring = scoringOf(table, scoreCol, undefined);
  if (rows.classes.length !== 2 || !scoring)
    throw new Problem(
      `A score can rank two classes, but ${quote(labelCol)} has ${rows.classes.length} here.`,
      "Choose another label, or derive one.",
    );
  const positive = positiveClass(rows, cell.positive?.toString()) as 0 | 1;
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
  if (rows.classes.length === 2)
    return { ...rows, model, scoring, positive: positiveClass(rows, cell.positive?.toString()) as 0 | 1 };
  if (cell.positive === undefined) return { ...rows, model, scoring };
  throw new Problem(`positive needs two classes, but there are ${rows.classes.length}.`, "Remove it.", {
    fixes: [{ kind: "param", label: "Remove positive", param: "positive", value: undefined }],
  });
}

function rankingFor({ labels, weights }: Classified, scores: Float64Array, number: number): Ranking {
  return rank({ scores, isPositive: (row) => labels[row] === number, weights });
}

function matrixMetrics(matrix: Confusion, positive: number | undefined): Record<string, number> {
  const overall = overallMetrics(matrix);
  return {
    ...overall,
    errorRate: overall.hammingLoss,
    ...(positive !== undefined && metricsByLabel(classScores(matrix)[positive])),
  };
}

function baselineOf({ classes, model, positive }: Reading, matrix: Confusion): ClassDetails["baseline"] {
  const supports = matrix.map((row) => sum(row));
  const sizes = model?.classes?.counts.some(Boolean) ? model.classes.counts : supports;
  const guess = sizes.indexOf(Math.max(...sizes));
  const guessed = supports.map((support) => supports.map((_, number) => (number === guess ? support : 0)));
  const areas = positive !== undefined && {
    areaUnderROC: 0.5,
    areaUnderPR: supports[positive] / sum(supports),
  };
  return { name: classes[guess].name, metrics: { ...matrixMetrics(guessed, positive), ...areas } };
}

/** The model's threshold is the second class's. */
function ownCut(
  { model, scoring, predicted }: Reading,
  matrix: Confusion,
  positive: number,
): Cut | undefined {
  if (model?.threshold === undefined || scoring?.column !== (model.probabilityCol || model.rawPredictionCol))
    return undefined;
  return {
    threshold: positive === 1 ? model.threshold : tidy(Number(scoring.isProbability) - model.threshold),
    rows: predicted.reduce((count, number) => count + Number(number === positive), 0),
    positives: matrix[positive][positive],
    negatives: matrix[1 - positive][positive],
  };
}

function twoClassesOf(ranking: Ranking, isProbability: boolean, own: Cut | undefined): TwoClasses {
  const scale = scaleOf(ranking, isProbability);
  return {
    isProbability,
    scale,
    totals: { positives: ranking.positives.at(-1) ?? 0, negatives: ranking.negatives.at(-1) ?? 0 },
    cuts: cutsOf(ranking, scale),
    own,
    bins: scoreBins(ranking, scale),
    calibration: isProbability ? calibrationOf(ranking) : [],
    top: topHits(ranking),
  };
}

async function curvesOf(reading: Reading, matrix: Confusion, pace: Pace): Promise<ClassDetails["curves"]> {
  const { scoring, classes } = reading;
  const curves: ClassDetails["curves"] = [];
  if (!scoring?.isVector || classes.length <= 2 || classes.length > MOST_CURVES) return curves;
  for (const number of classes.keys()) {
    if (sum(matrix[number]) === 0) continue;
    await pace.checkpoint();
    const ranking = rankingFor(reading, scoring.scoresFor(number), number);
    curves.push({
      number,
      area: areasOf(ranking).areaUnderROC,
      points: rocPoints(ranking, POINTS_PER_CURVE),
    });
  }
  return curves;
}

function notesOn({ classes, model, positive, cut }: Reading, matrix: Confusion): string[] {
  const absent = positive === undefined ? undefined : classes.find((_, number) => sum(matrix[number]) === 0);
  const unseen = classes.filter(({ name }) => model?.classes && !model.classes.names.includes(name));
  return [
    ...(cut === undefined
      ? []
      : [
          `There are only scores, so a row counts as positive above ${formatNumber(cut)}. The areas do not depend on that.`,
        ]),
    ...(absent
      ? [
          `No row here is of the class ${quote(absent.name)}, so there are no curves. A stratified split keeps both classes.`,
        ]
      : []),
    ...(unseen.length > 0
      ? [
          `The model never saw the class ${joinWords(
            unseen.map(({ name }) => quote(name)),
            "or",
            4,
          )}.`,
        ]
      : []),
  ];
}

export function evaluateClasses(
  cell: EvaluateCell,
  table: Table,
  pace: Pace,
): Omit<Produced<never, ClassDetails>, "outputs"> {
  const reading = read(cell, table);
  const { positive, scoring } = reading;
  const classes = reading.classes.map(({ name }) => name);
  const confusion = confusionOf(reading);
  const ranking =
    positive !== undefined && scoring
      ? rankingFor(reading, scoring.scoresFor(positive), positive)
      : undefined;
  const metrics: Record<string, number> = {
    ...(ranking && areasOf(ranking)),
    ...matrixMetrics(confusion, positive),
    ...(scoring?.isVector && scoring.isProbability && { logLoss: logLoss(reading, table, scoring.column) }),
  };

  async function details(): Promise<ClassDetails> {
    const hasCurves = ranking && scoring && positive !== undefined && !Number.isNaN(metrics.areaUnderROC);
    return {
      task: "classification",
      labelCol: evaluatedColumns(cell, table.schema).labelCol,
      rows: table.rowCount,
      classes,
      positive,
      confusion,
      metrics,
      baseline: baselineOf(reading, confusion),
      two: hasCurves
        ? twoClassesOf(ranking, scoring.isProbability, ownCut(reading, confusion, positive))
        : undefined,
      curves: await curvesOf(reading, confusion, pace),
    };
  }
  const summary = {
    metrics,
    classes,
    ...(positive !== undefined && { positive: classes[positive] }),
    confusion,
  };
  return { summary, notes: notesOn(reading, confusion), details };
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
