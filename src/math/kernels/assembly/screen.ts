// A screen is a light histogram over all features, for unweighted rows with one byte to a bin. It has 16 bytes
// for each bin: the number of rows and Σy. It only picks out features, so it may be summed in any order.
import { binAt, orderCategories } from "./categories";

function addToBin(stripe: usize, bin: u8, countAndSum: v128): void {
  const address = stripe + ((bin as usize) << 4);
  v128.store(address, f64x2.add(v128.load(address), countAndSum));
}

/** `counts` may be 0 for all ones. Returns Σy². */
export function sumScreen(
  bins: usize,
  width: usize,
  rows: usize,
  rowCount: usize,
  labels: usize,
  counts: usize,
  screen: usize,
  stride: usize,
): f64 {
  memory.fill(screen, 0, width * stride);
  const ones = f64x2.splat(1);
  let squares = f64x2.splat(0);
  for (let index: usize = 0; index < rowCount; index++) {
    const row = load<u32>(rows + (index << 2)) as usize;
    const label = v128.load_splat<f64>(labels + (row << 3));
    let countAndSum = f64x2.shuffle(ones, label, 0, 2);
    if (counts) countAndSum = f64x2.mul(countAndSum, f64x2.splat(load<u8>(counts + row) as f64));
    squares = f64x2.add(squares, f64x2.mul(countAndSum, label));

    let bin = bins + row * width;
    const end = bin + width;
    let stripe = screen;
    for (; bin + 4 <= end; bin += 4) {
      addToBin(stripe, load<u8>(bin), countAndSum);
      stripe += stride;
      addToBin(stripe, load<u8>(bin, 1), countAndSum);
      stripe += stride;
      addToBin(stripe, load<u8>(bin, 2), countAndSum);
      stripe += stride;
      addToBin(stripe, load<u8>(bin, 3), countAndSum);
      stripe += stride;
    }
    for (; bin < end; bin++) {
      addToBin(stripe, load<u8>(bin), countAndSum);
      stripe += stride;
    }
  }
  return f64x2.extract_lane(squares, 1);
}

/** Turns a parent's screen into that of the sibling of `child`. */
export function subtractScreen(parent: usize, child: usize, byteCount: usize): void {
  for (let offset: usize = 0; offset < byteCount; offset += 16) {
    v128.store(parent + offset, f64x2.sub(v128.load(parent + offset), v128.load(child + offset)));
  }
}

/** The largest (Σy)²/n of the left side plus that of the right, or -1. The gain grows with it. */
function bestMerit(stripe: usize, count: usize, order: usize, minRows: f64): f64 {
  let total = f64x2.splat(0);
  for (let bin: usize = 0; bin < count; bin++) total = f64x2.add(total, v128.load(stripe + (bin << 4)));

  let best: f64 = -1;
  let left = f64x2.splat(0);
  for (let rank: usize = 0; rank + 1 < count; rank++) {
    left = f64x2.add(left, v128.load(stripe + ((order ? (binAt(order, rank) as usize) : rank) << 4)));
    const right = f64x2.sub(total, left);
    const rows = f64x2.shuffle(left, right, 0, 2);
    if (v128.any_true(f64x2.lt(rows, f64x2.splat(minRows)))) continue;
    const sums = f64x2.shuffle(left, right, 1, 3);
    const merits = f64x2.div(f64x2.mul(sums, sums), rows);
    const merit = f64x2.extract_lane(merits, 0) + f64x2.extract_lane(merits, 1);
    if (merit > best) best = merit;
  }
  return best;
}

/**
 * Writes, in order, the features whose best split is within `slack` of the best of all, and returns how many.
 * `always` is listed whatever its merit. `merits` is room for one f64 a feature.
 */
export function shortlistFeatures(
  screen: usize,
  stride: usize,
  width: usize,
  binCounts: usize,
  isCategorical: usize,
  minRows: f64,
  slack: f64,
  always: usize,
  merits: usize,
  order: usize,
  shortlist: usize,
): usize {
  let best: f64 = 0;
  for (let feature: usize = 0; feature < width; feature++) {
    const stripe = screen + feature * stride;
    const count = load<u32>(binCounts + (feature << 2)) as usize;
    const hasCategories = load<u8>(isCategorical + feature) != 0;
    // Rounding may order tied categories otherwise, and then a least size allows other splits. So always look.
    let merit = f64.POSITIVE_INFINITY;
    if (!hasCategories || minRows <= 1 || count == 2) {
      if (hasCategories) orderCategories(stripe, 16, count, order);
      merit = bestMerit(stripe, count, hasCategories ? order : 0, minRows);
      if (merit > best) best = merit;
    }
    store<f64>(merits + (feature << 3), merit);
  }

  let listed: usize = 0;
  for (let feature: usize = 0; feature < width; feature++) {
    const merit = load<f64>(merits + (feature << 3));
    const isOut = merit < 0 || merit < best - slack;
    if (!isOut || feature == always) store<u32>(shortlist + (listed++ << 2), feature as u32);
  }
  return listed;
}
