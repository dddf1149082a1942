// Spark's ways of drawing rows and features, on one partition.
import { rowsWhere } from "../base/collections.ts";
import { JavaRandom, XorShiftRandom } from "./random.ts";
import { Well19937c } from "./well19937c.ts";

const LARGEST_GAP_FRACTION = 0.4;
const SMALLEST_GAP_DRAW = 5e-11;

/** Splits row numbers by `rand(seed)`: those whose draw is in `[lower, upper)`, and the rest. */
export function rowsByDraw(
  rowCount: number,
  seed: number,
  lower: number,
  upper: number,
): { inside: Uint32Array; outside: Uint32Array } {
  const random = new XorShiftRandom(seed);
  const rows = new Uint32Array(rowCount);
  let insideCount = 0;
  let outsideStart = rowCount;
  for (let row = 0; row < rowCount; row++) {
    const draw = random.nextDouble();
    if (draw >= lower && draw < upper) rows[insideCount++] = row;
    else rows[--outsideStart] = row;
  }
  rows.subarray(insideCount).reverse();
  return { inside: rows.subarray(0, insideCount), outside: rows.subarray(insideCount) };
}

/** The rows that `RDD.sample` keeps, without replacement. */
export function rddSample(rowCount: number, fraction: number, seed: number): Uint32Array {
  const random = new XorShiftRandom(new JavaRandom(seed).nextLong());
  if (fraction > LARGEST_GAP_FRACTION) return rowsWhere(rowCount, () => random.nextDouble() <= fraction);

  const logMiss = Math.log1p(-fraction);
  const nextGap = (): number =>
    Math.floor(Math.log(Math.max(random.nextDouble(), SMALLEST_GAP_DRAW)) / logMiss);
  const rows: number[] = [];
  for (let row = nextGap(); row < rowCount; row += nextGap() + 1) rows.push(row);
  return Uint32Array.from(rows);
}

/** `size` of the numbers below `count`, in the order that Spark's reservoir leaves them. */
export function reservoirSample(count: number, size: number, seed: bigint): number[] {
  const random = new XorShiftRandom(seed);
  const reservoir: number[] = [];
  for (let item = 0; item < size; item++) reservoir.push(item);
  for (let item = size; item < count; item++) {
    const place = Math.floor(random.nextDouble() * (item + 1));
    if (place < size) reservoir[place] = item;
  }
  return reservoir;
}

/** Draws from Commons Math's Poisson distribution, for a small mean. */
export function poissonDraws(mean: number, seed: bigint): () => number {
  const random = new Well19937c(seed);
  const floor = Math.exp(-mean);
  return () => {
    let count = 0;
    for (let product = random.nextDouble(); product >= floor; product *= random.nextDouble()) count++;
    return count;
  };
}

/** Draws 1 with the given chance, and otherwise 0. */
export function bernoulliDraws(chance: number, seed: bigint): () => number {
  const random = new XorShiftRandom(seed);
  return () => (random.nextDouble() < chance ? 1 : 0);
}
