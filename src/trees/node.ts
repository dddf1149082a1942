import type { Address } from "../math/kernels/kernels.ts";
import type { BinnedRows } from "./binning.ts";
import { meanOf, varianceOf, type Sums, type Tree } from "./tree.ts";

/** A stretch of row numbers in the arena. A node's children share its stretch, left first. */
export interface RowRange {
  address: Address;
  count: number;
}

/** The rows that one tree learns from, and how often each was drawn (0 where each counts once). */
export interface Bag {
  rows: RowRange;
  counts: Address;
}

export interface Split {
  feature: number;
  /** Of a continuous feature. */
  lastLeftBin: number;
  /** Of a categorical feature. */
  leftCategories: number[] | null;
  gain: number;
  leftSums: Sums;
  rightSums: Sums;
}

/** Scaffolding, which lives only while a tree grows. */
export interface Node {
  depth: number;
  rows: RowRange;
  counts: Address;
  sums: Sums;
  /** The node's screen, or 0, and the largest Σy² that went into it. See `screener.ts`. */
  screen: Address;
  scale: number;
  prediction: number;
  branch: { split: Split; left: Node; right: Node } | null;
}

export function newNode(depth: number, rows: RowRange, counts: Address, sums: Sums): Node {
  return { depth, rows, counts, sums, screen: 0, scale: 0, prediction: meanOf(sums), branch: null };
}

/** Merges sibling leaves that predict the same, from the bottom up. Returns how many nodes are left. */
function prune(node: Node): number {
  if (!node.branch) return 1;
  const { left, right } = node.branch;
  const nodeCount = 1 + prune(left) + prune(right);
  if (nodeCount > 3 || left.prediction !== right.prediction) return nodeCount;
  node.branch = null;
  node.prediction = left.prediction;
  return 1;
}

/** Prunes a grown tree and copies it into flat arrays. */
export function finishTree(root: Node, thresholds: BinnedRows["thresholds"]): Tree {
  const size = prune(root);
  // One buffer, since a model crosses threads and each buffer costs far more than its bytes.
  const buffer = new ArrayBuffer(48 * size);
  const doubles = (place: number): Float64Array => new Float64Array(buffer, 8 * size * place, size);
  const tree: Tree = {
    depth: 0,
    threshold: doubles(0),
    prediction: doubles(1),
    impurity: doubles(2),
    gain: doubles(3),
    weight: doubles(4),
    feature: new Int32Array(buffer, 40 * size, size).fill(-1),
    right: new Int32Array(buffer, 44 * size, size),
    leftCategories: [],
  };

  function write({ branch, sums, prediction, depth }: Node): void {
    tree.depth = Math.max(tree.depth, depth);
    const index = tree.leftCategories.length;
    tree.leftCategories.push(branch?.split.leftCategories ?? null);
    tree.prediction[index] = prediction;
    tree.impurity[index] = varianceOf(sums);
    tree.weight[index] = sums.weight;
    if (!branch) return;
    const { feature, lastLeftBin, gain } = branch.split;
    tree.feature[index] = feature;
    tree.threshold[index] = thresholds[feature]?.[lastLeftBin] ?? 0;
    tree.gain[index] = gain;
    write(branch.left);
    tree.right[index] = tree.leftCategories.length;
    write(branch.right);
  }

  write(root);
  return tree;
}
