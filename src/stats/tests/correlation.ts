import { lowerBound, rowsWhere, sum } from "../../base/collections.ts";
import type { Pace } from "../../base/pace.ts";
import { twoSidedTail } from "../../math/distributions.ts";
import { dot } from "../../math/vectors.ts";
import { sortNumbers } from "../sort-numbers.ts";

import type { TestResult } from "./chi-square.ts";

export type CorrelationMethod = "pearson" | "spearman";

/** Equal values share the mean of their ranks. */
async function ranksOf(values: Float64Array, pace: Pace): Promise<Float64Array> {
  const sorted = values.slice();
  await sortNumbers(sorted, pace);
  const meanRanks = new Float64Array(sorted.length);
  for (let first = 0, end = 0; first < sorted.length; first = end) {
    while (sorted[end] === sorted[first]) end++;
    meanRanks[first] = (first + end) / 2;
  }
  return values.map((value) => meanRanks[lowerBound(sorted, value)]);
}

/** About their mean, with a length of 1. All NaN if they are constant. */
async function standardised(
  values: Float64Array,
  method: CorrelationMethod,
  pace: Pace,
): Promise<Float64Array> {
  const scores = method === "spearman" ? await ranksOf(values, pace) : values;
  const shifted = scores.map((score) => score - scores[0]);
  const mean = sum(shifted) / shifted.length;
  const gaps = shifted.map((score) => score - mean);
  const length = Math.sqrt(dot(gaps, gaps));
  return gaps.map((gap) => gap / length);
}

/** The p-value is by Student's t. */
export function correlationTest(coefficient: number, count: number): TestResult {
  const statistic = count < 2 ? Number.NaN : Math.max(-1, Math.min(1, coefficient));
  const degreesOfFreedom = Math.max(0, count - 2);
  const t = statistic * Math.sqrt(degreesOfFreedom / (1 - statistic * statistic));
  return { statistic, degreesOfFreedom, pValue: twoSidedTail(t, degreesOfFreedom) };
}

function tested(left: Float64Array, right: Float64Array): TestResult {
  return correlationTest(dot(left, right), left.length);
}

/** Each pair is taken over the rows in which both are finite. */
export async function correlations(
  columns: Float64Array[],
  method: CorrelationMethod,
  pace: Pace,
): Promise<TestResult[][]> {
  const whole: (Float64Array | null)[] = [];
  for (const values of columns)
    whole.push(values.every(Number.isFinite) ? await standardised(values, method, pace) : null);

  async function pairOf(row: number, column: number): Promise<TestResult> {
    const [left, right] = [whole[row], whole[column]];
    if (left && right) return tested(left, right);
    const shared = rowsWhere(columns[row].length, (at) =>
      Number.isFinite(columns[row][at] + columns[column][at]),
    );
    const within = (values: Float64Array): Promise<Float64Array> =>
      standardised(
        new Float64Array(shared).map((at) => values[at]),
        method,
        pace,
      );
    return tested(await within(columns[row]), await within(columns[column]));
  }

  const results = columns.map((): TestResult[] => []);
  for (let row = 0; row < columns.length; row++) {
    for (let column = 0; column <= row; column++) {
      await pace.checkpoint();
      const result = await pairOf(row, column);
      results[row][column] = row === column ? { ...result, statistic: 1 } : result;
      results[column][row] = results[row][column];
    }
  }
  return results;
}
