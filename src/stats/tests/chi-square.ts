// Pearson's chi-square tests, with no continuity correction, as in Spark.
import { sum } from "../../base/collections.ts";
import { chiSquareTail } from "../../math/distributions.ts";

/** Below this expected count, the chi-square distribution fits the statistic poorly. */
export const FEWEST_EXPECTED = 5;

export interface TestResult {
  statistic: number;
  degreesOfFreedom: number;
  pValue: number;
}

export interface ChiSquare<Expected> extends TestResult {
  expected: Expected;
}

function resultOf(statistic: number, degreesOfFreedom: number): TestResult {
  if (degreesOfFreedom <= 0) return { statistic: 0, degreesOfFreedom: 0, pValue: 1 };
  return { statistic, degreesOfFreedom, pValue: chiSquareTail(statistic, degreesOfFreedom) };
}

const misfit = (observed: number, expected: number): number => (observed - expected) ** 2 / expected;

/** `shares` may be in any unit. A category must not be both unseen and unexpected. */
export function goodnessOfFit(observed: number[], shares: number[]): ChiSquare<number[]> {
  const factor = sum(observed) / sum(shares);
  const expected = shares.map((share) => share * factor);
  return {
    ...resultOf(sum(observed.map((count, at) => misfit(count, expected[at]))), observed.length - 1),
    expected,
  };
}

/** Takes the rows of a table in which no row or column is all zeros. */
export function independence(counts: number[][]): ChiSquare<number[][]> {
  const rowTotals = counts.map(sum);
  const columnTotals = counts[0].map((_, column) => sum(counts.map((row) => row[column])));
  const total = sum(rowTotals);
  const expected = rowTotals.map((ofRow) => columnTotals.map((ofColumn) => (ofRow * ofColumn) / total));
  const statistic = sum(
    counts.map((row, at) => sum(row.map((count, column) => misfit(count, expected[at][column])))),
  );
  return { ...resultOf(statistic, (rowTotals.length - 1) * (columnTotals.length - 1)), expected };
}
