// The evaluate cell, for clusters.
import { z } from "zod";
import type { Pace } from "../base/pace.ts";
import { clusteredRows, silhouettesIn } from "../evaluation/clustering-evaluator.ts";
import { findField } from "../table/schema.ts";
import type { Table } from "../table/table.ts";
import type { Produced } from "./cell-type.ts";
import { clusterMap, clusterMapFields, mappedRows } from "./cluster-map.ts";
import { evaluatedColumns, type EvaluateCell } from "./evaluate-fields.ts";
import { anyNumber } from "../insight/figures.ts";

export const MOST_LISTED = 200;

export const clusterDetails = z.object({
  task: z.literal("clustering"),
  metrics: z.object({ silhouette: anyNumber, cosineSilhouette: anyNumber.optional() }),
  clusters: z.array(z.object({ cluster: z.number(), rows: z.number(), silhouette: anyNumber })),
  map: clusterMapFields.optional(),
});

export type ClusterDetails = z.infer<typeof clusterDetails>;

export async function evaluateClusters(
  cell: EvaluateCell,
  table: Table,
  pace: Pace,
): Promise<Omit<Produced<never, ClusterDetails>, "outputs">> {
  const columns = evaluatedColumns(cell, table.schema);
  const predicts = findField(table.schema, columns.predictionCol)?.predicts;
  const straight = await silhouettesIn({ ...columns, distanceMeasure: "squaredEuclidean" }, table, pace);
  const isCosine =
    predicts?.task === "clustering" && predicts.isCosine && predicts.featuresCol === columns.featuresCol;
  const cosine = isCosine
    ? await silhouettesIn({ ...columns, distanceMeasure: "cosine" }, table, pace)
    : undefined;
  const metrics = { silhouette: straight.overall, ...(cosine && { cosineSilhouette: cosine.overall }) };

  const { clusters: numbers, clusterOf } = clusteredRows(table, columns.predictionCol);
  const sizes = new Uint32Array(numbers.length);
  for (const place of clusterOf) sizes[place]++;
  const clusters = numbers.slice(0, MOST_LISTED).map((cluster, place) => ({
    cluster,
    rows: sizes[place],
    silhouette: (cosine ?? straight).byCluster[place],
  }));
  return {
    summary: { metrics, clusters },
    notes: Number.isNaN(straight.overall)
      ? ["The silhouette is undefined, since all rows are in one cluster."]
      : [],
    details: async () => ({
      task: "clustering",
      metrics,
      clusters,
      map: await clusterMap(mappedRows(table), { ...columns, rowCount: table.rowCount }, pace),
    }),
  };
}
