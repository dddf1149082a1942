// What logistic regression and the support vector machine have in common.
import { isRecord } from "../../base/collections.ts";
import type { Pace } from "../../base/pace.ts";
import type { Fault } from "../../base/problem.ts";
import { formatCount, formatNumber, joinWords, plural } from "../../base/words.ts";
import type { Course } from "../../math/optimisers/descent.ts";
import { classLabels, isClasses, type ClassLabels } from "../../pipeline/classes.ts";
import { rowWeights } from "../../pipeline/labels.ts";
import type { View } from "../../pipeline/stage.ts";
import { placeFinder } from "../../table/packed-rows.ts";
import type { Classes } from "../../table/schema.ts";
import type { Table } from "../../table/table.ts";
import { convergenceDoubts, courseWords, isCourse, objectiveViews } from "../convergence.ts";
import { packedFeatures } from "../feature-rows.ts";
import { isCoefficients, type Coefficients } from "../linear/coefficients.ts";
import { scaleRows, type ScaledRows } from "../linear/scaled-rows.ts";
import { isRankings, rankedSlots, rankingViews, rankSlots, type Rankings } from "../ranking.ts";
import { isSlotNames, nameSlots, type SlotNames } from "../slot-names.ts";
import { oneClassDoubts } from "./one-class.ts";

export interface LinearExamples extends ClassLabels {
  rows: ScaledRows;
}

export interface LinearClassifier {
  classes: Classes;
  /** One margin, for class 1, or one for each class. */
  coefficients: Coefficients;
  course: Course;
  /** By coefficient times the feature's standard deviation, which does not depend on its units. */
  strongest: Rankings;
  names: SlotNames;
}

interface Columns {
  labelCol: string;
  featuresCol: string;
  weightCol: string;
}

export function largestCoefficients({
  slots,
  values,
  intercepts: { length: width },
}: Coefficients): Rankings {
  return rankSlots(slots, width, (place, each) => values[place * width + each]);
}

/** All of a linear classifier's `training` but `train`. */
export const linearTraining = {
  preparedFrom: ["labelCol", "featuresCol", "weightCol"],

  async prepare(columns: Columns, table: Table, pace: Pace): Promise<LinearExamples> {
    const labels = classLabels(table, columns.labelCol);
    const weights = rowWeights(table, columns.weightCol);
    const features = await packedFeatures(table, columns.featuresCol, pace);
    return { ...labels, rows: await scaleRows(features, weights, pace) };
  },

  relabel: (examples: LinearExamples, labels: ClassLabels): LinearExamples => ({ ...examples, ...labels }),

  cost: ({ maxIter }: { maxIter: number }): number => maxIter + 1,

  async annotate(
    model: LinearClassifier,
    columns: Columns,
    table: Table,
    pace: Pace,
  ): Promise<LinearClassifier> {
    const shown = rankedSlots([...largestCoefficients(model.coefficients), ...model.strongest]);
    return { ...model, names: await nameSlots(shown, table, columns.featuresCol, pace) };
  },
};

export function linearClassifier(
  { classes, rows }: LinearExamples,
  coefficients: Coefficients,
  { history, wasCutShort }: Course,
): LinearClassifier {
  const { slots, values, intercepts } = coefficients;
  const placeOf = placeFinder(rows.slots, rows.size);
  const strongest = rankSlots(
    slots,
    intercepts.length,
    (place, each) => values[place * intercepts.length + each] * rows.spreads[placeOf(slots[place])],
  );
  return { classes, coefficients, course: { history, wasCutShort }, strongest, names: {} };
}

export function isLinearClassifier(value: unknown): value is LinearClassifier {
  if (!isRecord(value) || !isClasses(value.classes) || !isCoefficients(value.coefficients)) return false;
  const width = value.coefficients.intercepts.length;
  const classCount = value.classes.names.length;
  return (
    (width === 1 ? classCount === 2 : width === classCount) &&
    isCourse(value.course) &&
    isRankings(value.strongest, width) &&
    isSlotNames(value.names)
  );
}

/** Spark's rawPrediction for two classes: each margin, after its negative. */
export function opposedMargins(margins: Float64Array): Float64Array {
  const raw = new Float64Array(2 * margins.length);
  for (let row = 0; row < margins.length; row++) {
    raw[2 * row] = -margins[row];
    raw[2 * row + 1] = margins[row];
  }
  return raw;
}

export function linearDoubts(
  { classes, course }: LinearClassifier,
  { labelCol, maxIter, regParam }: { labelCol: string; maxIter: number; regParam: number },
): Fault[] {
  const lonely = oneClassDoubts(labelCol, classes);
  if (lonely.length > 0) return lonely;
  return convergenceDoubts(course, maxIter, regParam === 0 ? "set regParam above 0" : "");
}

export function linearViews({ classes, coefficients, course, strongest, names }: LinearClassifier): View[] {
  const { size, slots, intercepts } = coefficients;
  const constants =
    intercepts.length === 1
      ? `The intercept is ${formatNumber(intercepts[0])}.`
      : `The intercepts are ${joinWords(Array.from(intercepts, formatNumber), "and", 5)}.`;
  const used = `It uses ${formatCount(slots.length)} of ${plural(size, "feature")}.`;
  const charts = [
    { title: "Coefficients", measure: "Coefficient", rankings: largestCoefficients(coefficients) },
    { title: "Effects", measure: "Coefficient × standard deviation", rankings: strongest },
  ];
  return [
    { kind: "note", text: `${used} ${constants} ${courseWords(course)}` },
    ...rankingViews(charts, classes.names, names),
    ...objectiveViews(course),
  ];
}
