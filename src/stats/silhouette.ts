// How much nearer each row is to its own cluster than to the next, by Spark's squared or cosine distances.
import { sum } from "../base/collections.ts";
import type { Pace } from "../base/pace.ts";
import { ClusterSums, pointDot, squaredDistance, type Points } from "./points.ts";

const COSTS_PER_CHUNK = 1 << 16;

export interface Silhouettes {
  /** NaN with fewer than two clusters. */
  overall: number;
  byCluster: Float64Array;
}

/** `clusterOf` holds numbers below `count`. */
export async function silhouettes(
  points: Points,
  clusterOf: ArrayLike<number>,
  count: number,
  isCosine: boolean,
  pace: Pace,
): Promise<Silhouettes> {
  const { rowCount, weights, lengths } = points;
  const sums = new ClusterSums(points, count, isCosine);
  for (let row = 0; row < rowCount; row++) sums.add(row, clusterOf[row]);
  const means = Array.from({ length: count }, (_, cluster) => sums.mean(cluster));
  const present = [...means.keys()].filter((cluster) => sums.weights[cluster] > 0);
  const totals = new Float64Array(count);
  if (present.length < 2) return { overall: Number.NaN, byCluster: totals.fill(Number.NaN) };

  // The mean squared distance to a cluster's rows is that to its mean, plus its variance.
  const variances = new Float64Array(count);
  for (let row = 0; row < rowCount; row++) {
    const own = clusterOf[row];
    variances[own] += ((weights?.[row] ?? 1) * squaredDistance(points, row, means[own])) / sums.weights[own];
  }
  const meanDistance = (row: number, cluster: number): number =>
    isCosine
      ? 1 - pointDot(points, row, means[cluster].values) / lengths[row]
      : squaredDistance(points, row, means[cluster]) + variances[cluster];

  function scoreRows(start: number, end: number): void {
    for (let row = start; row < end; row++) {
      const own = clusterOf[row];
      const weight = weights?.[row] ?? 1;
      if (weight === 0 || sums.weights[own] === weight) continue;
      const within = (meanDistance(row, own) * sums.weights[own]) / (sums.weights[own] - weight);
      let beyond = Infinity;
      for (const other of present) {
        if (other !== own) beyond = Math.min(beyond, meanDistance(row, other));
      }
      if (within !== beyond) totals[own] += (weight * (beyond - within)) / Math.max(within, beyond);
    }
  }
  await pace.inChunks(rowCount, scoreRows, Math.ceil(COSTS_PER_CHUNK / count));
  return {
    overall: sum(totals) / sum(sums.weights),
    byCluster: totals.map((total, cluster) => total / sums.weights[cluster]),
  };
}
