import type { Pace } from "../base/pace.ts";
import { withArena, type Arena } from "../math/kernels/arena.ts";
import type { Address } from "../math/kernels/kernels.ts";
import type { VectorColumn } from "../table/column.ts";
import type { Slot } from "../table/schema.ts";
import { readSlot } from "../table/vector.ts";
import { splitArity, type Tree } from "./tree.ts";

/** Small enough that a block of features stays in the cache while every tree walks it. */
const BLOCK_ROWS = 512;
const NODE_BYTES = 40;
/** Rows × trees between two checkpoints. */
const WALKS_PER_CHUNK = 4_000_000;

export interface Reading {
  trees: Tree[];
  slots: Slot[];
  /** The number that each node stands for. */
  valuesOf: (tree: Tree) => Float64Array;
  treeWeights?: number[];
  /** One result is taken after each of these numbers of trees, ascending. */
  after: number[];
  /** Whether the sum starts again from zero after each result. */
  restarts?: boolean;
}

/** Writes trees as `assembly/predict.ts` reads them. */
class TreeLayout {
  /** Where the block will hold each feature that a tree tests. */
  readonly block = new Map<number, Address>();
  private readonly zeros: Address;

  constructor(
    private readonly arena: Arena,
    private readonly slots: Slot[],
  ) {
    this.zeros = arena.copyIn(new Float64Array(BLOCK_ROWS));
  }

  add(tree: Tree, values: Float64Array): Address {
    const root = this.arena.allocate(NODE_BYTES * tree.feature.length);
    for (let node = 0; node < tree.feature.length; node++) {
      const feature = tree.feature[node];
      const isLeaf = feature < 0;
      const left = tree.leftCategories[node];
      const featureValues = isLeaf ? this.zeros : this.placeOf(feature);
      const table = left ? this.addTable(left, splitArity(this.slots[feature])) : this.zeros;

      const { f64, u32 } = this.arena;
      const address = root + NODE_BYTES * node;
      f64[address / 8] = left ? Number.NaN : tree.threshold[node];
      f64[address / 8 + 1] = values[node];
      u32[address / 4 + 4] = featureValues;
      u32[address / 4 + 5] = isLeaf ? address : address + NODE_BYTES;
      u32[address / 4 + 6] = isLeaf ? address : root + NODE_BYTES * tree.right[node];
      u32[address / 4 + 7] = table;
      u32[address / 4 + 8] = left ? -1 : 0;
    }
    return root;
  }

  private placeOf(feature: number): Address {
    const address = this.block.get(feature) ?? this.arena.allocate(8 * BLOCK_ROWS);
    this.block.set(feature, address);
    return address;
  }

  private addTable(leftCategories: number[], arity: number): Address {
    const address = this.arena.allocate(arity + 1);
    const { u8 } = this.arena;
    u8.fill(0, address, address + arity);
    for (const category of leftCategories) u8[address + category] = 1;
    // Spark lists the smaller side, and sends every other value to the larger.
    u8[address + arity] = leftCategories.length > Math.floor(arity / 2) ? 1 : 0;
    return address;
  }
}

function readChunk(
  reading: Reading,
  features: VectorColumn,
  start: number,
  end: number,
  results: Float64Array[],
): void {
  const { trees, slots, treeWeights, after, restarts } = reading;
  withArena((arena) => {
    const layout = new TreeLayout(arena, slots);
    const roots = trees.map((tree) => layout.add(tree, reading.valuesOf(tree)));
    const places = arena.allocate(4 * BLOCK_ROWS);
    const sums = arena.allocate(8 * BLOCK_ROWS);

    for (let first = start; first < end; first += BLOCK_ROWS) {
      const count = Math.min(BLOCK_ROWS, end - first);
      for (const [slot, address] of layout.block) {
        readSlot(features, slot, first, first + count, arena.doubles(address, count));
        if (splitArity(slots[slot]) > 0) arena.kernels.toCategories(address, count, splitArity(slots[slot]));
      }
      const blockSums = arena.doubles(sums, count).fill(0);
      let tree = 0;
      for (const [index, treeCount] of after.entries()) {
        for (; tree < treeCount; tree++) {
          arena.kernels.addTreeValues(
            roots[tree],
            trees[tree].depth,
            treeWeights?.[tree] ?? 1,
            count,
            places,
            sums,
          );
        }
        results[index].set(blockSums, first);
        if (restarts) blockSums.fill(0);
      }
    }
  });
}

/** Sends every row down the trees, and returns weighted sums of the leaves' values: one array for each of `after`. */
export async function readTrees(
  reading: Reading,
  features: VectorColumn,
  rowCount: number,
  pace: Pace,
): Promise<Float64Array[]> {
  const results = reading.after.map(() => new Float64Array(rowCount));
  const chunkRows = Math.ceil(WALKS_PER_CHUNK / (reading.trees.length + features.size));
  await pace.inChunks(rowCount, (start, end) => readChunk(reading, features, start, end, results), chunkRows);
  return results;
}
