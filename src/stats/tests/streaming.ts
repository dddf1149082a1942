// A t test between two groups after every batch of rows, as Spark's StreamingTest makes it.
import { twoSidedTail } from "../../math/distributions.ts";
import type { TestResult } from "./chi-square.ts";

export interface Tally {
  count: number;
  mean: number;
  /** Of the gaps from the mean. */
  squares: number;
}

/** The control group, and then the experiment's. */
export type Batch = [Tally, Tally];

export interface StreamSettings {
  method: "welch" | "student";
  /** How many of the first batches are dropped. */
  peacePeriod: number;
  /** How many of the latest batches are tested. With 0, all. */
  windowSize: number;
}

export interface BatchResult extends TestResult {
  /** Counts from 1. */
  batch: number;
  /** What Spark reports, which for Welch's test is not what its p-value rests on. */
  sparkDegreesOfFreedom: number;
  means: number[];
  counts: number[];
}

const NO_ROWS: Tally = { count: 0, mean: 0, squares: 0 };

export function noBatches(count: number): Batch[] {
  return Array.from({ length: count }, () => [NO_ROWS, NO_ROWS]);
}

export function merged(left: Tally, right: Tally): Tally {
  if (left.count === 0) return right;
  const count = left.count + right.count;
  const gap = right.mean - left.mean;
  return {
    count,
    mean: left.mean + (gap * right.count) / count,
    squares: left.squares + right.squares + (gap * gap * left.count * right.count) / count,
  };
}

function satterthwaite([left, right]: number[], [control, experiment]: Batch): number {
  return (left + right) ** 2 / (left ** 2 / (control.count - 1) + right ** 2 / (experiment.count - 1));
}

/** Spark divides the squares by the count, and not by one less. */
function compare(groups: Batch, method: StreamSettings["method"]): Omit<BatchResult, "batch"> {
  const [control, experiment] = groups;
  const variances = groups.map(({ squares, count }) => squares / count);
  const pooledFreedom = control.count + experiment.count - 2;
  const pooled = ((control.count - 1) * variances[0] + (experiment.count - 1) * variances[1]) / pooledFreedom;
  const isWelch = method === "welch";
  const errors = groups.map(({ count }, side) => (isWelch ? variances[side] : pooled) / count);
  const statistic = (experiment.mean - control.mean) / Math.sqrt(errors[0] + errors[1]);
  const degreesOfFreedom = isWelch ? satterthwaite(errors, groups) : pooledFreedom;
  const sparkErrors = errors.map((error, side) => error * variances[side]);
  return {
    statistic,
    degreesOfFreedom,
    pValue: Math.abs(statistic) === Infinity ? 0 : twoSidedTail(statistic, degreesOfFreedom),
    sparkDegreesOfFreedom: isWelch ? satterthwaite(sparkErrors, groups) : pooledFreedom,
    means: groups.map(({ mean }) => mean),
    counts: groups.map(({ count }) => count),
  };
}

/** A batch after which either group has fewer than two rows gives no result. */
export function streamingTest(
  batches: Batch[],
  { method, peacePeriod, windowSize }: StreamSettings,
): BatchResult[] {
  const add = (left: Batch, right: Batch): Batch => [merged(left[0], right[0]), merged(left[1], right[1])];
  const results: BatchResult[] = [];
  let groups: Batch = [NO_ROWS, NO_ROWS];
  for (let end = peacePeriod + 1; end <= batches.length; end++) {
    groups =
      windowSize === 0
        ? add(groups, batches[end - 1])
        : batches.slice(Math.max(peacePeriod, end - windowSize), end).reduce(add);
    if (groups.every(({ count }) => count >= 2)) results.push({ batch: end, ...compare(groups, method) });
  }
  return results;
}
