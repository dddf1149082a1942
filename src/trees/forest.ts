import { withArena } from "../math/kernels/arena.ts";
import { drawBags, rowDraws, type Bagging } from "./bagging.ts";
import type { BinnedRows } from "./binning.ts";
import { featuresPerNode } from "./feature-subset.ts";
import { growTrees } from "./grow.ts";
import { finishTree } from "./node.ts";
import { RowStore } from "./row-store.ts";
import { VarianceSplitter, type SplitLimits } from "./splitter.ts";
import type { Tree } from "./tree.ts";

/** Trees that grow together each hold a list of rows. Past this many rows × trees they grow in waves. */
const MOST_ROWS_IN_BAGS = 200_000_000;

export interface TreeSettings extends SplitLimits {
  featureSubsetStrategy: string;
  subsamplingRate: number;
  maxMemoryInMB: number;
  seed: number;
}

export type ForestSettings = TreeSettings & Bagging & { numTrees: number };

export function growForest(
  data: BinnedRows,
  settings: ForestSettings,
  onProgress: (share: number) => void,
): Tree[] {
  const { numTrees, maxMemoryInMB } = settings;
  const featureCount = data.slots.length;
  const perNode = featuresPerNode(settings.featureSubsetStrategy, featureCount, numTrees);
  const waveSize = Math.max(1, Math.floor(MOST_ROWS_IN_BAGS / data.trainingCount));
  let trees: Tree[] = [];

  while (trees.length < numTrees) {
    const treeCount = Math.min(waveSize, numTrees - trees.length);
    const seed = BigInt(settings.seed) + BigInt(trees.length);
    const grownBefore = trees.length;
    const wave = withArena((arena) => {
      const splitter = new VarianceSplitter(new RowStore(arena, data), settings);
      const bags = drawBags(arena, data.trainingCount, treeCount, rowDraws(settings, seed));
      const rowsPerTree = Math.max(1, bags[0].rows.count * settings.maxDepth);
      let rowsSearched = 0;
      const roots = growTrees(
        bags,
        splitter,
        { featureCount, featuresPerNode: perNode, maxMemoryInMB, seed },
        (rows) => {
          rowsSearched += rows;
          onProgress((grownBefore + Math.min(treeCount, rowsSearched / rowsPerTree)) / numTrees);
        },
      );
      return roots.map((root) => finishTree(root, data.thresholds));
    });
    trees = trees.concat(wave);
  }
  return trees;
}
