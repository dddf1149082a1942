// Figures for each slot of a vector column, at a cost that follows its non-zeros.
import { rowRange } from "../base/collections.ts";
import type { Pace } from "../base/pace.ts";
import type { VectorColumn } from "../table/column.ts";
import { packRows, placeFinder } from "../table/packed-rows.ts";
import { rowReader, sparseRowsOf } from "../table/sparse-rows.ts";

/** Up to this size it is not worth a pass to find the slots that occur. */
const NARROW = 4096;
const ROWS_PER_CHUNK = 4096;

/** Entry i of each list is about `slots[i]`. Any slot that is not listed holds only zeros. */
export interface SlotStatistics {
  slots: Int32Array;
  mean: Float64Array;
  /** These two are the sample's. */
  variance: Float64Array;
  std: Float64Array;
  /** These pass over NaN. */
  min: Float64Array;
  max: Float64Array;
  /** The rows in which the slot is above, below, and other than zero. NaN counts in the last alone. */
  positives: Float64Array;
  negatives: Float64Array;
  nonZeros: Float64Array;
}

async function slotsToTally(column: VectorColumn, rowCount: number, pace: Pace): Promise<Int32Array> {
  if (column.size <= NARROW || column.kind === "dense") return Int32Array.from(rowRange(0, column.size));
  return (await packRows(await sparseRowsOf(column, rowCount, pace), pace)).slots;
}

/** As Spark's summarizer: Welford's update over the non-zeros, with the zeros brought in at the end. */
export async function slotStatistics(
  column: VectorColumn,
  rowCount: number,
  pace: Pace,
): Promise<SlotStatistics> {
  const slots = await slotsToTally(column, rowCount, pace);
  const placeOf = placeFinder(slots, column.size);
  const [mean, squares, variance, min, max, positives, negatives, nonZeros] = Array.from(
    { length: 8 },
    () => new Float64Array(slots.length),
  );
  min.fill(Number.MAX_VALUE);
  max.fill(-Number.MAX_VALUE);

  function add(slot: number, value: number): void {
    const place = placeOf(slot);
    const difference = value - mean[place];
    mean[place] += difference / ++nonZeros[place];
    squares[place] += (value - mean[place]) * difference;
    if (value < min[place]) min[place] = value;
    if (value > max[place]) max[place] = value;
    if (value > 0) positives[place]++;
    if (value < 0) negatives[place]++;
  }
  const read = rowReader(column);
  function addRows(start: number, end: number): void {
    for (let row = start; row < end; row++) read(row, add);
  }
  await pace.inChunks(rowCount, addRows, ROWS_PER_CHUNK);

  for (let place = 0; place < slots.length; place++) {
    const zeros = rowCount - nonZeros[place];
    const ofZeros = (mean[place] ** 2 * nonZeros[place] * zeros) / rowCount;
    variance[place] = rowCount > 1 ? Math.max(0, (squares[place] + ofZeros) / (rowCount - 1)) : 0;
    mean[place] *= nonZeros[place] / rowCount;
    if (zeros === 0) continue;
    min[place] = Math.min(0, min[place]);
    max[place] = Math.max(0, max[place]);
  }
  return { slots, mean, variance, std: variance.map(Math.sqrt), min, max, positives, negatives, nonZeros };
}
