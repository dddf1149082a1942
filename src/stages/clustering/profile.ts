// What the clusters of a model are like on its training rows, and how other numbers of clusters would do.
import { isRecord, spreadRows, sum } from "../../base/collections.ts";
import type { Pace } from "../../base/pace.ts";
import { ClusterSums, squaredDistance, type Points } from "../../stats/points.ts";
import { silhouettes } from "../../stats/silhouette.ts";
import { findField, isTexts, requireField } from "../../table/schema.ts";
import { takeRows, type Table } from "../../table/table.ts";
import { isSlotNames, nameSlots, slotName, type SlotNames } from "../slot-names.ts";
import { isCosine, readPoints, type ClusterColumns } from "./clusterer.ts";

export const MOST_COMPARED_CLUSTERS = 20;
const MOST_FEATURES = 40;
const USUAL_LARGEST_K = 10;
const FEWEST_TRIAL_ROWS = 100;
const MOST_TRIAL_ROWS = 5000;
/** Multiplications that one pass of a trial may take for each cluster. */
const TRIAL_BUDGET = 100_000;

export interface Profile {
  /** By cluster. */
  sizes: number[];
  /** The root of the mean squared distance of a cluster's rows from their mean. */
  spreads: number[];
  /** Between the means of the first clusters. */
  distances: number[][];
  /** The features that are listed, and for each its mean in the first clusters and then in all rows, in its own units. */
  names: string[];
  means: number[][];
  featureCount: number;
  trialRows: number;
  /** Fits of other sizes to `trialRows` of the rows. */
  trials: { k: number; cost: number; silhouette: number }[];
}

export interface Profiled {
  /** In place of a profile, for a model from Spark: the names of the first slots that its centres use. */
  slotNames?: SlotNames;
  /** A search leaves it out in its folds. */
  profile: Profile | null;
}

export interface Clusterer {
  count: number;
  clusterOf: Int32Array;
  /** Multiplications for a row and a cluster, against those of k-means. */
  effort: number;
  /** Fits `k` clusters to a sample. */
  trial(sample: Points, k: number): Promise<{ cost: number; clusterOf: ArrayLike<number> }>;
}

function sumsOf(points: Points, { count, clusterOf }: Clusterer): ClusterSums {
  const sums = new ClusterSums(points, count);
  for (let row = 0; row < points.rowCount; row++) sums.add(row, clusterOf[row]);
  return sums;
}

async function ownUnits(
  values: ClusterColumns,
  table: Table,
  clusterer: Clusterer,
  pace: Pace,
): Promise<Pick<Profile, "names" | "means" | "featureCount">> {
  const { unscaled = "" } = requireField(table.schema, values.featuresCol);
  const featuresCol = findField(table.schema, unscaled)?.type === "vector" ? unscaled : values.featuresCol;
  const points = await readPoints({ featuresCol, weightCol: values.weightCol }, table, pace);
  const sums = sumsOf(points, clusterer);
  const shown = sums.sums.slice(0, MOST_COMPARED_CLUSTERS);
  const totalWeight = sum(sums.weights);
  const features = Array.from(points.slots, (slot, place) => {
    const overall = sum(sums.sums.map((totals) => totals[place])) / totalWeight;
    const means = shown.map((totals, cluster) => totals[place] / sums.weights[cluster]);
    const variance = sum(means.map((mean, cluster) => sums.weights[cluster] * ((mean - overall) ** 2 || 0)));
    return { slot, means: [...means, overall], variance };
  });
  const listed =
    features.length <= MOST_FEATURES
      ? features
      : features.toSorted((left, right) => right.variance - left.variance).slice(0, MOST_FEATURES);
  const names = await nameSlots(
    listed.map(({ slot }) => slot),
    table,
    featuresCol,
    pace,
  );
  return {
    names: listed.map(({ slot }) => slotName(names, slot)),
    means: listed.map(({ means }) => means),
    featureCount: features.length,
  };
}

async function tryOtherSizes(
  values: ClusterColumns & { k: number },
  table: Table,
  entriesPerRow: number,
  { effort, trial }: Clusterer,
  pace: Pace,
): Promise<Pick<Profile, "trialRows" | "trials">> {
  const affordable = Math.floor(TRIAL_BUDGET / (entriesPerRow * effort));
  if (affordable < FEWEST_TRIAL_ROWS) return { trialRows: 0, trials: [] };
  const rows = takeRows(table, spreadRows(table.rowCount, Math.min(affordable, MOST_TRIAL_ROWS)));
  const sample = await readPoints({ ...values, weightCol: "" }, rows, pace);
  const largest = Math.min(
    Math.max(USUAL_LARGEST_K, values.k + 2),
    MOST_COMPARED_CLUSTERS,
    sample.rowCount - 1,
  );
  const trials: Profile["trials"] = [];
  for (let k = 2; k <= largest; k++) {
    const { cost, clusterOf } = await trial(sample, k);
    const { overall } = await silhouettes(sample, clusterOf, k, isCosine(values), pace);
    trials.push({ k, cost: cost / sample.rowCount, silhouette: overall });
  }
  return { trialRows: sample.rowCount, trials };
}

export async function profileOf(
  values: ClusterColumns & { k: number },
  table: Table,
  points: Points,
  clusterer: Clusterer,
  pace: Pace,
): Promise<Profile> {
  const sums = sumsOf(points, clusterer);
  const means = sums.sums.map((_, cluster) => sums.mean(cluster));
  const squares = new Float64Array(clusterer.count);
  for (const [row, cluster] of clusterer.clusterOf.entries())
    squares[cluster] += (points.weights?.[row] ?? 1) * squaredDistance(points, row, means[cluster]);
  const compared = [...means.keys()].slice(0, MOST_COMPARED_CLUSTERS);
  function distance(left: number, right: number): number {
    if (sums.weights[left] * sums.weights[right] === 0) return Number.NaN;
    return Math.sqrt(
      sum(means[left].values.map((value, place) => (value - means[right].values[place]) ** 2)),
    );
  }
  return {
    sizes: [...sums.sizes],
    spreads: Array.from(squares, (square, cluster) => Math.sqrt(square / sums.weights[cluster])),
    distances: compared.map((left) => compared.map((right) => distance(left, right))),
    ...(await ownUnits(values, table, clusterer, pace)),
    ...(await tryOtherSizes(
      values,
      table,
      Math.max(1, points.values.length / points.rowCount),
      clusterer,
      pace,
    )),
  };
}

export function isProfiled({ profile, slotNames = {} }: Record<string, unknown>): boolean {
  return isProfile(profile) && isSlotNames(slotNames);
}

function isProfile(value: unknown): boolean {
  if (!isRecord(value)) return value === null;
  const { sizes, spreads, distances, names, means, trials } = value;
  const areNumbers = (list: unknown): boolean =>
    Array.isArray(list) && list.every((each) => typeof each === "number");
  return (
    [distances, means].every((rows) => Array.isArray(rows) && rows.every(areNumbers)) &&
    [sizes, spreads, [value.featureCount, value.trialRows]].every(areNumbers) &&
    isTexts(names) &&
    Array.isArray(trials) &&
    trials.every((trial) => isRecord(trial) && areNumbers([trial.k, trial.cost, trial.silhouette]))
  );
}
