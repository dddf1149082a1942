// Some of the rows on their two principal components, each with its cluster.
import { z } from "zod";
import { spreadRows } from "../base/collections.ts";
import type { Pace } from "../base/pace.ts";
import { clusteredRows } from "../evaluation/clustering-evaluator.ts";
import { transformAll } from "../pipeline/pipeline.ts";
import type { FittedStage } from "../pipeline/stage.ts";
import { packedFeatures } from "../stages/feature-rows.ts";
import { principalPlane } from "../stats/principal-plane.ts";
import { takeRows, type Table } from "../table/table.ts";

export const MOST_POINTS = 3000;

export const clusterMapFields = z.object({
  /** Of the variance, along each of the two components. */
  shares: z.array(z.number()).length(2),
  clusters: z.array(z.number()),
  /** `group` is a place in `clusters`. */
  points: z.array(z.object({ x: z.number(), y: z.number(), group: z.int().nonnegative() })),
  rowCount: z.number(),
});

export type ClusterMap = z.infer<typeof clusterMapFields>;

export const mappedRows = (table: Table): Table => takeRows(table, spreadRows(table.rowCount, MOST_POINTS));

/** `rowCount` is that of all rows, of which `sample` has some. */
export async function clusterMap(
  sample: Table,
  { featuresCol, predictionCol, rowCount }: { featuresCol: string; predictionCol: string; rowCount: number },
  pace: Pace,
): Promise<ClusterMap> {
  const { clusters, clusterOf } = clusteredRows(sample, predictionCol);
  const [first, second] = await principalPlane(await packedFeatures(sample, featuresCol, pace), pace);
  const rounded = (score: number): number => Number(score.toPrecision(5));
  const points = Array.from(clusterOf, (group, row) => ({
    x: rounded(first.scores[row]),
    y: rounded(second.scores[row]),
    group,
  }));
  return { shares: [first.share, second.share], clusters, points, rowCount };
}

/** Undefined unless the model ends in clusters. */
export async function trainingMap(
  stages: readonly FittedStage[],
  input: Table,
  pace: Pace,
): Promise<ClusterMap | undefined> {
  if (!stages.some(({ definition }) => definition.family === "Clustering")) return undefined;
  const sample = await transformAll(stages, mappedRows(input), pace);
  const { name = "", predicts } = sample.schema.findLast((field) => field.predicts) ?? {};
  if (predicts?.task !== "clustering") return undefined;
  return clusterMap(
    sample,
    { featuresCol: predicts.featuresCol, predictionCol: name, rowCount: input.rowCount },
    pace,
  );
}
