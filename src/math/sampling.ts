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

/** The rows that `RDD.sample` draws with replacement, each as often as it is drawn. `fraction` must be below 40. */
export function rddResample(rowCount: number, fraction: number, seed: number | bigint): number[] {
  const partitionSeed = new JavaRandom(seed).nextLong();
  const rows: number[] = [];
  if (fraction > LARGEST_GAP_FRACTION) {
    const draw = poissonDraws(fraction, partitionSeed);
    for (let row = 0; row < rowCount; row++) {
      for (let left = draw(); left > 0; left--) rows.push(row);
    }
    return rows;
  }

  const random = new XorShiftRandom(partitionSeed);
  const miss = Math.exp(-fraction);
  const nextGap = (): number =>
    Math.floor(Math.log(Math.max(random.nextDouble(), SMALLEST_GAP_DRAW)) / -fraction);
  for (let row = nextGap(); row < rowCount; row += nextGap() + 1) {
    let product = miss + (1 - miss) * random.nextDouble();
    do {
      rows.push(row);
      product *= random.nextDouble();
    } while (product > miss);
  }
  return rows;
}

/** A share of the rows that nearly always gives at least `size` of them. */
function ampleFraction(rowCount: number, size: number, withReplacement: boolean): number {
  if (withReplacement) {
    const deviations = size < 6 ? 12 : size < 16 ? 9 : 6;
    return (size + deviations * Math.sqrt(size)) / rowCount;
  }
  const slack = -Math.log(1e-4) / rowCount;
  const share = size / rowCount;
  return Math.min(1, share + slack + Math.sqrt(slack * slack + 2 * slack * share));
}

/** The rows of `RDD.takeSample`: a sample that is too large, shuffled and cut. */
export function takeSample(rowCount: number, size: number, seed: number, withReplacement = false): number[] {
  const random = new JavaRandom(seed);
  const fraction = ampleFraction(rowCount, size, withReplacement);
  const draw = withReplacement ? rddResample : rddSample;
  let rows = !withReplacement && size >= rowCount ? [...Array(rowCount).keys()] : undefined;
  while (!rows) {
    const drawn = [...draw(rowCount, fraction, random.nextInt())];
    if (drawn.length >= size) rows = drawn;
  }
  for (let last = rows.length - 1; last > 0; last--) {
    const other = random.nextBelow(last + 1);
    [rows[last], rows[other]] = [rows[other], rows[last]];
  }
  return rows.slice(0, size);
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
