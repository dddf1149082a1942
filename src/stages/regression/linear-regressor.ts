// What linear regression and the generalised linear model have in common.
import { isRecord, sum } from "../../base/collections.ts";
import type { Pace } from "../../base/pace.ts";
import type { Fault } from "../../base/problem.ts";
import { momentsOf, type Moments } from "../../math/moments.ts";
import type { Course } from "../../math/optimisers/descent.ts";
import { finiteNumbers, rowWeights } from "../../pipeline/labels.ts";
import { placeFinder } from "../../table/packed-rows.ts";
import type { Table } from "../../table/table.ts";
import { convergenceDoubts, isCourse } from "../convergence.ts";
import { packedFeatures } from "../feature-rows.ts";
import { MOST_ROWS } from "../feature/views.ts";
import { coefficientsFrom, isCoefficients, type Coefficients } from "../linear/coefficients.ts";
import type { Solution } from "../linear/normal-equations.ts";
import {
  findRedundancy,
  isRedundancy,
  redundancyFaults,
  slotsToName,
  type Redundancy,
} from "../linear/redundancy.ts";
import { scaleRows, type ScaledRows } from "../linear/scaled-rows.ts";
import { isRankings, rankedSlots, rankSlots, type Rankings } from "../ranking.ts";
import { isSlotNames, nameSlots, type SlotNames } from "../slot-names.ts";
import { isFitSummary, type FitSummary } from "./fit-summary.ts";
import type { Regressor } from "./regressor.ts";

export interface Amounts {
  rows: ScaledRows;
  labels: Float64Array;
}

export interface LinearRegressor extends Regressor {
  coefficients: Coefficients;
  course: Course;
  /** By slot and then for the intercept, at a dispersion of 1. NaN where the rows do not settle a coefficient. */
  variances: Float64Array | null;
  redundancy: Redundancy;
  /** By coefficient times the feature's standard deviation. */
  strongest: Rankings;
  names: SlotNames;
  /** A search leaves it out in its folds. */
  summary: FitSummary | null;
}

interface Columns {
  labelCol: string;
  featuresCol: string;
  weightCol: string;
}

export async function prepareAmounts(columns: Columns, table: Table, pace: Pace): Promise<Amounts> {
  const labels = finiteNumbers(table, columns.labelCol, "labelCol");
  const weights = rowWeights(table, columns.weightCol);
  return {
    labels,
    rows: await scaleRows(await packedFeatures(table, columns.featuresCol, pace), weights, pace),
  };
}

const knownMoments = new WeakMap<Amounts, Moments>();

/** The candidates of a search that meet on a worker share one pass over the rows. */
export function momentsFor(amounts: Amounts): Moments {
  const moments = knownMoments.get(amounts) ?? momentsOf(amounts.rows, amounts.labels, amounts.rows.weights);
  knownMoments.set(amounts, moments);
  return moments;
}

export function coefficientsOf(rows: ScaledRows, { slopes, intercept }: Solution): Coefficients {
  const problem = { rows, width: 1, fitIntercept: true, isCentred: false, standardization: true };
  const variables = new Float64Array(slopes.length + 1).fill(intercept);
  variables.set(slopes);
  return coefficientsFrom(problem, variables);
}

function variancesBySlot(
  { size, slots }: ScaledRows,
  byPlace: Float64Array,
  { constant, collinear }: Redundancy,
): Float64Array {
  const variances = new Float64Array(size + 1);
  for (const [place, slot] of [...slots, size].entries()) variances[slot] = byPlace[place];
  const tangled = collinear.flatMap(({ slot, sources, withIntercept }) =>
    sources.concat(slot, withIntercept ? size : []),
  );
  for (const slot of [...constant, ...tangled]) variances[slot] = Number.NaN;
  return variances;
}

export function linearRegressor(
  { rows, labels }: Amounts,
  solution: Solution,
  moments: Moments | null,
  { fitIntercept, regParam }: { fitIntercept: boolean; regParam: number },
): LinearRegressor {
  const coefficients = coefficientsOf(rows, solution);
  const redundancy = findRedundancy(rows, moments, fitIntercept);
  const variances = solution.variances();
  // A penalty settles collinear coefficients.
  const unsettled = regParam > 0 ? { ...redundancy, collinear: [] } : redundancy;
  return {
    coefficients,
    course: solution.course,
    variances: variances && variancesBySlot(rows, variances, unsettled),
    redundancy,
    strongest: rankSlots(rows.slots, 1, (place) => (rows.spreads[place] > 0 ? solution.slopes[place] : 0)),
    names: {},
    summary: null,
    meanLabel: sum(labels) / labels.length,
  };
}

export function coefficientFinder({ size, slots, values }: Coefficients): (slot: number) => number {
  const placeOf = placeFinder(slots, size);
  return (slot) => values[placeOf(slot)] ?? 0;
}

/** The slots of the table of coefficients: all, or else the strongest, or else the largest. */
export function listedSlots({ coefficients: { size, slots, values }, strongest }: LinearRegressor): number[] {
  if (size <= MOST_ROWS) return [...Array(size).keys()];
  return rankedSlots(strongest[0].length > 0 ? strongest : rankSlots(slots, 1, (place) => values[place]));
}

export function namesFor(
  model: LinearRegressor,
  table: Table,
  featuresCol: string,
  pace: Pace,
): Promise<SlotNames> {
  return nameSlots(
    [...new Set([...listedSlots(model), ...slotsToName(model.redundancy)])],
    table,
    featuresCol,
    pace,
  );
}

export function isLinearRegressor(value: unknown): value is LinearRegressor {
  if (!isRecord(value) || !isCoefficients(value.coefficients)) return false;
  const { coefficients, variances } = value;
  return (
    coefficients.intercepts.length === 1 &&
    (variances === null ||
      (variances instanceof Float64Array && variances.length === coefficients.size + 1)) &&
    typeof value.meanLabel === "number" &&
    isCourse(value.course) &&
    isRedundancy(value.redundancy) &&
    isRankings(value.strongest, 1) &&
    isSlotNames(value.names) &&
    (value.summary === null || isFitSummary(value.summary))
  );
}

/** Under a penalty, redundant features do no harm, and the model's panel alone tells of them. */
export function regressorDoubts(
  { course, redundancy, names }: LinearRegressor,
  { maxIter, regParam }: { maxIter: number; regParam: number },
): Fault[] {
  if (regParam > 0) return convergenceDoubts(course, maxIter);
  return [
    ...redundancyFaults(redundancy, names),
    ...convergenceDoubts(course, maxIter, "set regParam above 0"),
  ];
}
