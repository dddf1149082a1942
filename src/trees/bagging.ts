import type { Arena } from "../math/kernels/arena.ts";
import type { Address } from "../math/kernels/kernels.ts";
import { bernoulliDraws, poissonDraws } from "../math/sampling.ts";
import type { Bag } from "./node.ts";

export interface Bagging {
  subsamplingRate: number;
  bootstrap: boolean;
}

/** How often the next row is drawn, or null where every row counts once. */
export function rowDraws({ subsamplingRate, bootstrap }: Bagging, seed: bigint): (() => number) | null {
  // Spark adds the number of the partition, and one.
  if (bootstrap) return poissonDraws(subsamplingRate, seed + 1n);
  return subsamplingRate < 1 ? bernoulliDraws(subsamplingRate, seed + 1n) : null;
}

/** Draws row by row, trees innermost, as Spark does. Rows that were not drawn are left out of a bag. */
export function drawBags(
  arena: Arena,
  rowCount: number,
  treeCount: number,
  draw: (() => number) | null,
): Bag[] {
  const counts: Address[] = Array.from({ length: treeCount }, () => (draw ? arena.allocate(rowCount) : 0));
  const sizes = Array<number>(treeCount).fill(draw ? 0 : rowCount);
  if (draw) {
    const { u8 } = arena;
    for (let row = 0; row < rowCount; row++) {
      for (let tree = 0; tree < treeCount; tree++) {
        const count = draw();
        u8[counts[tree] + row] = count;
        if (count > 0) sizes[tree]++;
      }
    }
  }

  return sizes.map((size, tree) => {
    const address = arena.allocate(4 * size);
    const { u8, u32 } = arena;
    let next = address / 4;
    for (let row = 0; row < rowCount; row++) {
      if (!draw || u8[counts[tree] + row] > 0) u32[next++] = row;
    }
    return { rows: { address, count: size }, counts: counts[tree] };
  });
}
