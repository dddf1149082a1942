import type { Pace } from "../base/pace.ts";
import { withArena, type Arena } from "../math/kernels/arena.ts";
import type { Address } from "../math/kernels/kernels.ts";
import type { VectorColumn } from "../table/column.ts";
import type { Slot } from "../table/schema.ts";
import { readSlot } from "../table/vector.ts";
import type { Tree } from "./tree.ts";

/** Small enough that a block of features stays in the cache while every tree walks it. */
const BLOCK_ROWS = 512;
const NODE_BYTES = 32;
/** Rows × trees between two checkpoints. */
const WALKS_PER_CHUNK = 8_000_000;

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

function layOutCategories(arena: Arena, leftCategories: number[], arity: number): Address {
  const address = arena.allocate(4 + arity + 1);
  arena.u32[address / 4] = arity;
  arena.u8.fill(0, address + 4, address + 4 + arity);
  for (const category of leftCategories) arena.u8[address + 4 + category] = 1;
  // Spark lists the smaller side, and sends every other value to the larger.
  arena.u8[address + 4 + arity] = leftCategories.length > Math.floor(arity / 2) ? 1 : 0;
  return address;
}

/** Writes a tree as `assembly/predict.ts` reads it, and notes in `block` where each feature's values will be. */
function layOutTree(arena: Arena, tree: Tree, reading: Reading, block: Map<number, Address>): Address {
  const root = arena.allocate(NODE_BYTES * tree.feature.length);
  const values = reading.valuesOf(tree);
  for (let node = 0; node < tree.feature.length; node++) {
    const feature = tree.feature[node];
    const isLeaf = feature < 0;
    if (!isLeaf && !block.has(feature)) block.set(feature, arena.allocate(8 * BLOCK_ROWS));
    const left = tree.leftCategories[node];
    const categories = left
      ? layOutCategories(arena, left, reading.slots[feature].categories?.length ?? 0)
      : 0;

    const { f64, u32 } = arena;
    const address = root + NODE_BYTES * node;
    f64[address / 8] = tree.threshold[node];
    f64[address / 8 + 1] = values[node];
    u32[address / 4 + 4] = block.get(feature) ?? 0;
    u32[address / 4 + 5] = isLeaf ? address : address + NODE_BYTES;
    u32[address / 4 + 6] = isLeaf ? address : root + NODE_BYTES * tree.right[node];
    u32[address / 4 + 7] = categories;
  }
  return root;
}

function readChunk(
  reading: Reading,
  features: VectorColumn,
  start: number,
  end: number,
  results: Float64Array[],
): void {
  const { trees, treeWeights, after, restarts } = reading;
  withArena((arena) => {
    const block = new Map<number, Address>();
    const roots = trees.map((tree) => layOutTree(arena, tree, reading, block));
    const places = arena.allocate(4 * BLOCK_ROWS);
    const sums = arena.allocate(8 * BLOCK_ROWS);

    for (let first = start; first < end; first += BLOCK_ROWS) {
      const count = Math.min(BLOCK_ROWS, end - first);
      for (const [slot, address] of block)
        readSlot(features, slot, first, first + count, arena.doubles(address, count));
      const blockSums = arena.doubles(sums, count).fill(0);
      let tree = 0;
      for (const [index, treeCount] of after.entries()) {
        for (; tree < treeCount; tree++) {
          arena.kernels.addTreeValues(roots[tree], treeWeights?.[tree] ?? 1, count, places, sums);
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
