import type { Pace } from "../base/pace.ts";
import { rowsByDraw } from "../math/sampling.ts";
import { takeRows, type Table } from "../table/table.ts";
import { sortedRows } from "./sort.ts";

/** Spark's `randomSplit` on one partition: sort by every column, then draw once for each row. Both parts are views. */
export async function randomSplit(
  table: Table,
  [trainWeight, testWeight]: readonly number[],
  seed: number,
  pace: Pace,
): Promise<{ train: Table; test: Table }> {
  const order = await sortedRows(table, pace);
  const { inside, outside } = rowsByDraw(table.rowCount, seed, 0, trainWeight / (trainWeight + testWeight));
  for (const places of [inside, outside]) {
    await pace.inChunks(places.length, (start, end) => {
      for (let index = start; index < end; index++) places[index] = order[places[index]];
    });
  }
  return { train: takeRows(table, inside), test: takeRows(table, outside) };
}
