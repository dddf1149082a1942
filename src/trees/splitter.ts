import type { Address } from "../math/kernels/kernels.ts";
import { newNode, type Node, type Split } from "./node.ts";
import type { RowStore } from "./row-store.ts";
import { Screener } from "./screener.ts";
import { meanOf, varianceOf, type Sums } from "./tree.ts";

// Places in the split kernel's result, in doubles.
const GAIN = 0;
const POSITION = 1;
const LAST_LEFT_BIN = 2;
const NODE_SUMS = 4;
const LEFT_SUMS = 8;
const RIGHT_SUMS = 12;

export interface SplitLimits {
  maxDepth: number;
  minInstancesPerNode: number;
  minWeightFractionPerNode: number;
  minInfoGain: number;
}

/** What growing needs from an impurity. */
export interface Splitter {
  /** Bytes that Spark would set aside to search these features. Its batches, and so its draws, depend on it. */
  sparkBytes(features: number[] | null): number;
  /** Splits the node if that pays, looking at the given features or at all. Returns the children to search next. */
  split(node: Node, features: number[] | null): Node[];
}

export class VarianceSplitter implements Splitter {
  private readonly screener: Screener | null;
  private readonly histogram: Address;
  private readonly features: Address;
  private readonly running: Address;
  private readonly order: Address;
  private readonly result: Address;
  private readonly totalBins: number;
  private readonly minWeight: number;

  constructor(
    private readonly store: RowStore,
    private readonly limits: SplitLimits,
  ) {
    const { arena, data } = store;
    this.histogram = arena.allocate(data.slots.length * store.stride);
    this.features = arena.allocate(4 * data.slots.length);
    this.running = arena.allocate(store.stride);
    this.order = arena.allocate(4 * store.mostBins);
    this.result = arena.allocate(8 * 16);
    this.totalBins = data.binCounts.reduce((total, count) => total + count);
    this.minWeight = limits.minWeightFractionPerNode * data.trainingWeight;
    this.screener = Screener.suits(store)
      ? new Screener(store, Math.max(limits.minInstancesPerNode, this.minWeight))
      : null;
  }

  sparkBytes(features: number[] | null): number {
    const { binCounts } = this.store.data;
    return (
      3 * 8 * (features ? features.reduce((total, feature) => total + binCounts[feature], 0) : this.totalBins)
    );
  }

  split(node: Node, features: number[] | null): Node[] {
    const open: Node[] = [];
    const split = this.search(node, this.listFeatures(node, features));
    if (split && node.depth < this.limits.maxDepth) {
      const parts = this.store.partition(node.rows, split);
      const left = newNode(node.depth + 1, parts.left, node.counts, split.leftSums);
      const right = newNode(node.depth + 1, parts.right, node.counts, split.rightSums);
      node.branch = { split, left, right };
      if (this.isOpen(left)) open.push(left);
      if (this.isOpen(right)) open.push(right);
    }
    this.screener?.handDown(node, open);
    return open;
  }

  private isOpen(node: Node): boolean {
    return node.depth < this.limits.maxDepth && Math.abs(varianceOf(node.sums)) >= Number.EPSILON;
  }

  /** Writes the features to search into the arena, and returns how many. */
  private listFeatures(node: Node, drawn: number[] | null): number {
    const shortlisted = drawn ? null : (this.screener?.shortlist(node, this.features) ?? null);
    if (shortlisted !== null) return shortlisted;
    const { u32 } = this.store.arena;
    const count = drawn ? drawn.length : this.store.data.slots.length;
    for (let index = 0; index < count; index++) u32[this.features / 4 + index] = drawn ? drawn[index] : index;
    return count;
  }

  private search(node: Node, featureCount: number): Split | null {
    const { store } = this;
    const { f64, u32, kernels } = store.arena;
    const result = this.result / 8;
    f64[result + NODE_SUMS] = node.sums.weight;
    f64[result + NODE_SUMS + 1] = node.sums.total;
    f64[result + NODE_SUMS + 2] = node.sums.squares;
    store.sumHistogram(node, this.features, featureCount, this.histogram);
    kernels.findBestSplit(
      this.histogram,
      store.stride,
      this.features,
      featureCount,
      store.binCounts,
      store.isCategorical,
      node.depth === 0,
      this.limits.minInstancesPerNode,
      this.minWeight,
      this.limits.minInfoGain,
      this.running,
      this.order,
      this.result,
    );
    if (node.depth === 0) {
      node.sums = sumsAt(f64, result + NODE_SUMS);
      node.prediction = meanOf(node.sums);
    }

    const position = f64[result + POSITION] | 0;
    if (position < 0) return null;
    const feature = u32[this.features / 4 + position] | 0;
    const lastLeftBin = f64[result + LAST_LEFT_BIN] | 0;
    const order = this.order / 4;
    return {
      feature,
      lastLeftBin,
      leftCategories: store.data.thresholds[feature]
        ? null
        : Array.from(u32.subarray(order, order + lastLeftBin + 1).toSorted()),
      gain: f64[result + GAIN],
      leftSums: sumsAt(f64, result + LEFT_SUMS),
      rightSums: sumsAt(f64, result + RIGHT_SUMS),
    };
  }
}

function sumsAt(memory: Float64Array, index: number): Sums {
  return { weight: memory[index], total: memory[index + 1], squares: memory[index + 2] };
}
