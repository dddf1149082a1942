// A classifier's results as the cell gives them, from figures that were worked out here or on a cluster.
import { sum } from "../base/collections.ts";
import { formatNumber, joinWords, quote, tidy } from "../base/words.ts";
import { classScores, metricsByLabel, overallMetrics, type Confusion } from "../evaluation/class-metrics.ts";
import type { Classified } from "../evaluation/classified-rows.ts";
import { cutsOf, scaleOf, type Cut } from "../evaluation/cuts.ts";
import { areasOf, rocPoints, type Areas, type Ranking } from "../evaluation/ranking.ts";
import { calibrationOf, scoreBins, topHits } from "../evaluation/score-charts.ts";
import type { ClassPrediction } from "../table/schema.ts";
import type { Produced } from "./cell-type.ts";
import type { ClassDetails, TwoClasses } from "./class-details.ts";

const MOST_CURVES = 100;
const POINTS_PER_CURVE = 60;

export interface ClassReading extends Pick<Classified, "classes"> {
  model?: ClassPrediction;
  /** Undefined unless there are two classes. */
  positive?: 0 | 1;
  /** Set where the predictions were made here, from a score above this. */
  cut?: number;
  /** Undefined where there are no scores. */
  scoring?: { column: string; isProbability: boolean; isVector: boolean };
}

export interface ClassFigures extends ClassReading {
  labelCol: string;
  rowCount: number;
  confusion: Confusion;
  areas?: Areas;
  logLoss?: number;
  predictedRows(number: number): number;
  /** One class against the rest. Asked only where there are scores. */
  rankingOf(number: number): Promise<Ranking>;
}

function matrixMetrics(matrix: Confusion, positive: number | undefined): Record<string, number> {
  const overall = overallMetrics(matrix);
  return {
    ...overall,
    errorRate: overall.hammingLoss,
    ...(positive !== undefined && metricsByLabel(classScores(matrix)[positive])),
  };
}

function baselineOf({ classes, model, positive }: ClassReading, matrix: Confusion): ClassDetails["baseline"] {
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
  { model, scoring, confusion: matrix, predictedRows }: ClassFigures,
  positive: number,
): Cut | undefined {
  if (model?.threshold === undefined || scoring?.column !== (model.probabilityCol || model.rawPredictionCol))
    return undefined;
  return {
    threshold: positive === 1 ? model.threshold : tidy(Number(scoring.isProbability) - model.threshold),
    rows: predictedRows(positive),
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

async function curvesOf({
  scoring,
  classes,
  confusion,
  rankingOf,
}: ClassFigures): Promise<ClassDetails["curves"]> {
  const curves: ClassDetails["curves"] = [];
  if (!scoring?.isVector || classes.length <= 2 || classes.length > MOST_CURVES) return curves;
  for (const number of classes.keys()) {
    if (sum(confusion[number]) === 0) continue;
    const ranking = await rankingOf(number);
    curves.push({
      number,
      area: areasOf(ranking).areaUnderROC,
      points: rocPoints(ranking, POINTS_PER_CURVE),
    });
  }
  return curves;
}

function notesOn({ classes, model, positive, cut }: ClassReading, matrix: Confusion): string[] {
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

export function reportClasses(figures: ClassFigures): Omit<Produced<never, ClassDetails>, "outputs"> {
  const { positive, scoring, confusion, areas, logLoss } = figures;
  const classes = figures.classes.map(({ name }) => name);
  const metrics: Record<string, number> = {
    ...areas,
    ...matrixMetrics(confusion, positive),
    ...(logLoss !== undefined && { logLoss }),
  };

  async function details(): Promise<ClassDetails> {
    const hasCurves = scoring && positive !== undefined && !Number.isNaN(metrics.areaUnderROC);
    return {
      task: "classification",
      labelCol: figures.labelCol,
      rows: figures.rowCount,
      classes,
      positive,
      confusion,
      metrics,
      baseline: baselineOf(figures, confusion),
      two: hasCurves
        ? twoClassesOf(await figures.rankingOf(positive), scoring.isProbability, ownCut(figures, positive))
        : undefined,
      curves: await curvesOf(figures),
    };
  }
  const summary = {
    metrics,
    classes,
    ...(positive !== undefined && { positive: classes[positive] }),
    confusion,
  };
  return { summary, notes: notesOn(figures, confusion), details };
}
