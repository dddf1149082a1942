// What the stages that put each row into a cluster have in common.
import { isRecord } from "../../base/collections.ts";
import type { Pace } from "../../base/pace.ts";
import { Problem } from "../../base/problem.ts";
import { plural, quote } from "../../base/words.ts";
import { rowWeights } from "../../pipeline/labels.ts";
import { param } from "../../pipeline/params.ts";
import { featuresCol, predictionCol, seed, weightCol } from "../../pipeline/shared-params.ts";
import {
  centreOf,
  cosineDistance,
  pointsOf,
  squaredDistance,
  type Centre,
  type Cost,
  type Points,
} from "../../stats/points.ts";
import { numberColumn } from "../../table/column.ts";
import { placeFinder } from "../../table/packed-rows.ts";
import type { Field } from "../../table/schema.ts";
import { withColumn, type Table } from "../../table/table.ts";
import { packedFeatures } from "../feature-rows.ts";
import { areSlotsOf } from "../linear/coefficients.ts";
import { requireWidth } from "../width.ts";

const ROWS_PER_CHUNK = 4096;

export const k = param.integer({
  label: "Clusters",
  help: "How many groups to find. Try several values to compare their silhouettes.",
  min: 2,
  default: 2,
  starter: 3,
  worthTrying: [2, 3, 4, 6, 8],
  common: true,
  brief: "{} clusters",
});

export const distanceMeasure = param.choice({
  label: "Distance",
  help: "What near means: euclidean is the straight line, and cosine compares directions, as suits words.",
  options: ["euclidean", "cosine"],
  default: "euclidean",
  common: true,
});

export const clusterParams = {
  seed: { ...seed, help: "The same seed starts from the same centres.", common: true },
  featuresCol,
  weightCol,
  predictionCol: {
    ...predictionCol,
    help: "The name of the new column of cluster numbers.",
    gives: "integer" as const,
  },
};

export interface ClusterColumns {
  featuresCol: string;
  weightCol: string;
  predictionCol: string;
  distanceMeasure?: string;
}

export const isCosine = (values: { distanceMeasure?: string }): boolean =>
  values.distanceMeasure === "cosine";
export const costFor = (values: { distanceMeasure?: string }): Cost =>
  isCosine(values) ? cosineDistance : squaredDistance;

export async function readPoints(
  values: Omit<ClusterColumns, "predictionCol">,
  table: Table,
  pace: Pace,
): Promise<Points> {
  const points = pointsOf(
    await packedFeatures(table, values.featuresCol, pace),
    rowWeights(table, values.weightCol),
  );
  const empty = isCosine(values) ? points.lengths.filter((length) => length === 0).length : 0;
  if (empty === 0) return points;
  throw new Problem(
    `distanceMeasure: ${quote(values.featuresCol)} is all zeros in ${plural(empty, "row")}, and such a row has no cosine.`,
    "Filter those rows out, or use the Euclidean distance.",
    { param: "distanceMeasure" },
  );
}

/** Centres as a model keeps them, over the slots that occurred in its training rows. */
export interface StoredCentres {
  size: number;
  slots: Int32Array;
  /** By place. */
  centres: Float64Array[];
}

export function storeCentres({ size, slots }: Points, centres: Centre[]): StoredCentres {
  return { size, slots, centres: centres.map(({ values }) => values) };
}

export function isStoredCentres(value: unknown): value is StoredCentres & Record<string, unknown> {
  if (!isRecord(value)) return false;
  const { size, slots, centres } = value;
  return (
    areSlotsOf(slots, size) &&
    Array.isArray(centres) &&
    centres.length > 0 &&
    centres.every((centre) => centre instanceof Float64Array && centre.length === slots.length)
  );
}

/** With every slot, as Spark gives them. */
export function fullCentres({ size, slots, centres }: StoredCentres): number[][] {
  const placeOf = placeFinder(slots, size);
  return centres.map((centre) => Array.from({ length: size }, (_, slot) => centre[placeOf(slot)] ?? 0));
}

function centresAmong(points: Points, { size, slots, centres }: StoredCentres): Centre[] {
  const [storedPlace, pointPlace] = [placeFinder(slots, size), placeFinder(points.slots, size)];
  return centres.map((centre) => {
    const outside = centre.filter((_, place) => pointPlace(slots[place]) < 0);
    return centreOf(
      Float64Array.from(points.slots, (slot) => centre[storedPlace(slot)] ?? 0),
      centreOf(outside).square,
    );
  });
}

export function clusterField(values: ClusterColumns): Field {
  return {
    name: values.predictionCol,
    type: "integer",
    predicts: { task: "clustering", featuresCol: values.featuresCol, isCosine: isCosine(values) },
  };
}

/** Gives a row's cluster, where `centres` are the model's. */
export type Chooser = (points: Points, row: number, centres: Centre[], cost: Cost) => number;

export async function clustersOf(
  model: StoredCentres,
  values: ClusterColumns,
  points: Points,
  choose: Chooser,
  pace: Pace,
): Promise<Int32Array> {
  const centres = centresAmong(points, model);
  const cost = costFor(values);
  const clusters = new Int32Array(points.rowCount);
  function placeRows(start: number, end: number): void {
    for (let row = start; row < end; row++) clusters[row] = choose(points, row, centres, cost);
  }
  await pace.inChunks(points.rowCount, placeRows, ROWS_PER_CHUNK);
  return clusters;
}

export async function withClusters(
  model: StoredCentres,
  values: ClusterColumns,
  table: Table,
  choose: Chooser,
  pace: Pace,
): Promise<Table> {
  requireWidth(table, values.featuresCol, model.size);
  const points = await readPoints({ ...values, weightCol: "" }, table, pace);
  return withColumn(
    table,
    clusterField(values),
    numberColumn(await clustersOf(model, values, points, choose, pace)),
  );
}
