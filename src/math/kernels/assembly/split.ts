// Finds the split of a histogram that most lowers the variance. Spark has no tolerance for ties, so rounding
// picks among equal gains: each operation here is done in Spark's order.
//
// `result` holds doubles: [0] gain, [1] position of the feature or -1, [2] last bin on the left,
// [4, 8) the node's sums, [8, 12) the left child's, [12, 16) the right child's.

import { binAt, orderCategories } from "./categories";

const NODE: usize = 32;
const LEFT: usize = 64;
const RIGHT: usize = 96;

function variance(sums: usize): f64 {
  const weight = load<f64>(sums);
  const total = load<f64>(sums, 8);
  return weight == 0 ? 0 : (load<f64>(sums, 16) - (total * total) / weight) / weight;
}

/** Writes running sums over the bins, taken in `order` unless that is 0. */
function accumulate(stripe: usize, count: usize, order: usize, running: usize): void {
  let low = f64x2.splat(0);
  let high = f64x2.splat(0);
  for (let rank: usize = 0; rank < count; rank++) {
    const bin = stripe + ((order ? (binAt(order, rank) as usize) : rank) << 5);
    low = f64x2.add(low, v128.load(bin));
    high = f64x2.add(high, v128.load(bin, 16));
    v128.store(running + (rank << 5), low);
    v128.store(running + (rank << 5), high, 16);
  }
}

function storeChildren(left: usize, total: usize, result: usize): void {
  for (let half: usize = 0; half < 32; half += 16) {
    v128.store(result + LEFT + half, v128.load(left + half));
    v128.store(result + RIGHT + half, f64x2.sub(v128.load(total + half), v128.load(left + half)));
  }
}

/** Spark takes a root's sums as left plus right of the first split that it looks at. */
function storeRootSums(left: usize, total: usize, result: usize): void {
  storeChildren(left, total, result);
  for (let half: usize = 0; half < 32; half += 16) {
    v128.store(
      result + NODE + half,
      f64x2.add(v128.load(result + LEFT + half), v128.load(result + RIGHT + half)),
    );
  }
}

/** Lane 0 is the left side and lane 1 the right. */
function sides(left: usize, total: usize): v128 {
  const leftValue = load<f64>(left);
  return f64x2(leftValue, load<f64>(total) - leftValue);
}

/** Returns whether a split of this feature beat the gain in `result`, and was written there. */
function searchFeature(
  running: usize,
  count: usize,
  minRows: f64,
  minWeight: f64,
  minGain: f64,
  result: usize,
): bool {
  const impurity = variance(result + NODE);
  const total = running + ((count - 1) << 5);
  let bestGain = load<f64>(result);
  let best: usize = 0;
  let rowsSoFar: f64 = 0;
  for (let left = running; left < total; left += 32) {
    // An empty bin repeats the split before it, and the first of equals wins.
    if (load<f64>(left, 24) == rowsSoFar) continue;
    rowsSoFar = load<f64>(left, 24);

    const weights = sides(left, total);
    const tooFew = f64x2.lt(sides(left + 24, total + 24), f64x2.splat(minRows));
    if (v128.any_true(v128.or(tooFew, f64x2.lt(weights, f64x2.splat(minWeight))))) continue;

    const sums = sides(left + 8, total + 8);
    const spread = f64x2.sub(sides(left + 16, total + 16), f64x2.div(f64x2.mul(sums, sums), weights));
    const variances = v128.and(f64x2.div(spread, weights), f64x2.ne(weights, f64x2.splat(0)));
    const bothWeights = f64x2.extract_lane(weights, 0) + f64x2.extract_lane(weights, 1);
    const kept = f64x2.mul(f64x2.div(weights, f64x2.splat(bothWeights)), variances);
    const gain = impurity - f64x2.extract_lane(kept, 0) - f64x2.extract_lane(kept, 1);
    if (gain > bestGain && gain >= minGain) {
      bestGain = gain;
      best = left;
    }
  }
  if (!best) return false;
  store<f64>(result, bestGain);
  store<f64>(result, ((best - running) >> 5) as f64, 16);
  storeChildren(best, total, result);
  return true;
}

/**
 * `binCounts` (u32) and `isCategorical` (u8) are by feature. The caller writes the node's sums to `result`,
 * except at a root. After a categorical split, `order` lists the categories, left ones first.
 */
export function findBestSplit(
  histogram: usize,
  stride: usize,
  features: usize,
  featureCount: usize,
  binCounts: usize,
  isCategorical: usize,
  isRoot: bool,
  minRows: f64,
  minWeight: f64,
  minGain: f64,
  running: usize,
  order: usize,
  result: usize,
): void {
  store<f64>(result, 0);
  store<f64>(result, -1, 8);
  let needsSums = isRoot;
  if (isRoot) memory.copy(result + NODE, histogram, 32);

  let bestStripe: usize = 0;
  let bestCategoryCount: usize = 0;
  for (let position: usize = 0; position < featureCount; position++) {
    const feature = load<u32>(features + (position << 2)) as usize;
    const count = load<u32>(binCounts + (feature << 2)) as usize;
    if (count < 2) continue;
    const stripe = histogram + position * stride;
    const hasCategories = load<u8>(isCategorical + feature) != 0;
    if (hasCategories) orderCategories(stripe, 32, count, order);
    accumulate(stripe, count, hasCategories ? order : 0, running);
    if (needsSums) storeRootSums(running, running + ((count - 1) << 5), result);
    needsSums = false;
    if (searchFeature(running, count, minRows, minWeight, minGain, result)) {
      store<f64>(result, position as f64, 8);
      bestStripe = stripe;
      bestCategoryCount = hasCategories ? count : 0;
    }
  }
  if (bestCategoryCount) orderCategories(bestStripe, 32, bestCategoryCount, order);
}
