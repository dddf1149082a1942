import type { Pace } from "../base/pace.ts";
import { finiteNumbers } from "../pipeline/labels.ts";
import { param, type ValuesOf } from "../pipeline/params.ts";
import { featuresCol, weightCol } from "../pipeline/shared-params.ts";
import { readPoints } from "../stages/clustering/clusterer.ts";
import { silhouettes, type Silhouettes } from "../stats/silhouette.ts";
import { NUMERIC } from "../table/schema.ts";
import type { Table } from "../table/table.ts";
import type { Measuring } from "./metric.ts";

const metrics = [
  {
    name: "silhouette",
    title: "Silhouette",
    help: "From -1 to 1: how much nearer the rows are to their own cluster than to the next.",
    higherIsBetter: true,
  },
] as const;

const params = {
  metricName: param.choice({
    label: "Metric",
    help: "What decides the winner.",
    options: ["silhouette"],
    default: "silhouette",
  }),
  featuresCol: { ...featuresCol, help: "The vector column that distances are measured in." },
  predictionCol: param.column({
    label: "Clusters",
    help: "The number of each row's cluster.",
    accepts: NUMERIC,
    default: "prediction",
  }),
  distanceMeasure: param.choice({
    label: "Distance",
    help: "What near means: the squared straight line, or the cosine.",
    options: ["squaredEuclidean", "cosine"],
    default: "squaredEuclidean",
  }),
  weightCol,
};

type Values = Omit<ValuesOf<typeof params>, "metricName">;

export interface ClusteredRows {
  /** The numbers that occur, ascending. */
  clusters: number[];
  /** By row, the place of its number among them. */
  clusterOf: Int32Array;
}

export function clusteredRows(table: Table, predictionCol: string): ClusteredRows {
  const numbers = finiteNumbers(table, predictionCol, "predictionCol");
  const clusters = [...new Set(numbers)].toSorted((left, right) => left - right);
  const places = new Map(clusters.map((cluster, place) => [cluster, place]));
  return { clusters, clusterOf: Int32Array.from(numbers, (cluster) => places.get(cluster) ?? 0) };
}

export async function silhouettesIn(values: Values, table: Table, pace: Pace): Promise<Silhouettes> {
  const { clusters, clusterOf } = clusteredRows(table, values.predictionCol);
  const points = await readPoints(values, table, pace);
  return silhouettes(points, clusterOf, clusters.length, values.distanceMeasure === "cosine", pace);
}

export const clusteringEvaluator = {
  name: "ClusteringEvaluator",
  task: "clustering",
  params,
  metrics,
  measure: async (values: Values, table: Table, { pace }: Measuring): Promise<Record<string, number>> => ({
    silhouette: (await silhouettesIn(values, table, pace)).overall,
  }),
} as const;
