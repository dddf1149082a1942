import { sum } from "../base/collections.ts";
import type { Tree } from "./tree.ts";

function normalised(values: Float64Array): Float64Array {
  const total = sum(values);
  return total === 0 ? values : values.map((value) => value / total);
}

/** Each feature's share of gain × weight. In a forest every tree has an equal say; in boosting it has not. */
export function featureImportances(
  trees: Tree[],
  featureCount: number,
  treesAreEqual: boolean,
): Float64Array {
  const totals = new Float64Array(featureCount);
  for (const tree of trees) {
    const gains = tree.gain.map((gain, node) => gain * tree.weight[node]);
    const shares = treesAreEqual ? normalised(gains) : gains;
    for (const [node, feature] of tree.feature.entries()) {
      if (feature >= 0) totals[feature] += shares[node];
    }
  }
  return normalised(totals);
}
