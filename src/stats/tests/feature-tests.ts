// Each feature against a label. The cost follows the non-zeros, so hashed words can be tested too.
import { sum } from "../../base/collections.ts";
import type { Pace } from "../../base/pace.ts";
import { Problem } from "../../base/problem.ts";
import { formatCount } from "../../base/words.ts";
import { fTail } from "../../math/distributions.ts";
import type { PackedRows } from "../../table/packed-rows.ts";
import { FEWEST_EXPECTED, independence, type TestResult } from "./chi-square.ts";
import { rowsByGroup, type Groups } from "../groups.ts";

/** Spark's limit. */
export const MOST_CATEGORIES = 10_000;
const FEATURES_PER_CHUNK = 16;

/** The non-zeros of one feature. */
export interface Feature {
  rows: Uint32Array;
  values: Float64Array;
}

export type FeatureTest = (feature: Feature, place: number) => TestResult & { isThin?: boolean };

export const ALL_ZEROS: Feature = { rows: new Uint32Array(), values: new Float64Array() };

export async function testEach(
  packed: PackedRows,
  test: FeatureTest,
  pace: Pace,
): Promise<ReturnType<FeatureTest>[]> {
  const { rowCount, offsets, places, values, slots } = packed;
  const rowOf = new Uint32Array(places.length);
  for (let row = 0; row < rowCount; row++) rowOf.fill(row, offsets[row], offsets[row + 1]);
  const { rows: entries, starts } = rowsByGroup({
    groupOf: new Uint32Array(places),
    firstRows: new Uint32Array(slots.length),
  });
  const results: ReturnType<FeatureTest>[] = [];
  function testPlaces(start: number, end: number): void {
    for (let place = start; place < end; place++) {
      const own = entries.subarray(starts[place], starts[place + 1]);
      const feature = {
        rows: own.map((entry) => rowOf[entry]),
        values: new Float64Array(own).map((entry) => values[entry]),
      };
      results.push(test(feature, place));
    }
  }
  await pace.inChunks(slots.length, testPlaces, FEATURES_PER_CHUNK);
  return results;
}

function classSizes({ groupOf, firstRows }: Groups): number[] {
  const sizes = Array<number>(firstRows.length).fill(0);
  for (const group of groupOf) sizes[group]++;
  return sizes;
}

export function tooManyCategories(subject: string): Problem {
  return new Problem(
    `${subject} has more than ${formatCount(MOST_CATEGORIES)} different values, but a chi-square test is for categories.`,
    "Cut it into a few ranges first, or leave it out.",
  );
}

/**
 * Takes the rows of each class, for each value of a feature. What those leave of the classes' `sizes` are its zeros.
 * `isThin` says that some expected count is small.
 */
export function chiSquareOfCounts(byValue: number[][], sizes: number[]): ReturnType<FeatureTest> {
  const zeros = sizes.map((size, each) => size - sum(byValue.map((counts) => counts[each])));
  const { expected, ...result } = independence([...byValue, ...(sum(zeros) > 0 ? [zeros] : [])]);
  return { ...result, isThin: expected.some((row) => row.some((count) => count < FEWEST_EXPECTED)) };
}

/** Every different value of a feature is a category. */
export function chiSquareAgainst(classes: Groups, describe: (place: number) => string): FeatureTest {
  const sizes = classSizes(classes);
  return ({ rows, values }, place) => {
    const byValue = new Map<number, number[]>();
    for (let at = 0; at < rows.length; at++) {
      const counts = byValue.get(values[at]) ?? sizes.map(() => 0);
      if (byValue.set(values[at], counts).size > MOST_CATEGORIES) throw tooManyCategories(describe(place));
      counts[classes.groupOf[rows[at]]]++;
    }
    return chiSquareOfCounts([...byValue.values()], sizes);
  };
}

/** The sum of the squared gaps from the mean, with the zeros. It is exactly 0 for a constant feature. */
function squaresOf({ values }: Feature, rowCount: number): { mean: number; squares: number } {
  if (values.length === rowCount && values.every((value) => value === values[0]))
    return { mean: values[0], squares: 0 };
  const mean = sum(values) / rowCount;
  return {
    mean,
    squares: sum(values.map((value) => (value - mean) ** 2)) + (rowCount - values.length) * mean * mean,
  };
}

function varianceRatio(
  explained: number,
  squares: number,
  between: number,
  within: number,
): Omit<TestResult, "degreesOfFreedom"> {
  const statistic =
    squares === 0 ? Number.NaN : explained / between / (Math.max(0, squares - explained) / within);
  return { statistic, pValue: fTail(statistic, between, within) };
}

/** One-way analysis of variance. */
export function anovaAgainst(classes: Groups): FeatureTest {
  const sizes = classSizes(classes);
  const rowCount = classes.groupOf.length;
  return (feature) => {
    const { mean, squares } = squaresOf(feature, rowCount);
    const totals = new Float64Array(sizes.length);
    for (const [at, row] of feature.rows.entries()) totals[classes.groupOf[row]] += feature.values[at];
    const explained = sum(sizes.map((size, each) => size * (totals[each] / size - mean) ** 2));
    return {
      ...varianceRatio(explained, squares, sizes.length - 1, rowCount - sizes.length),
      degreesOfFreedom: rowCount - 1,
    };
  };
}

/** The F test of a straight line from the feature to the label. */
export function regressionAgainst(labels: Float64Array): FeatureTest {
  const labelMean = sum(labels) / labels.length;
  const gaps = labels.map((label) => label - labelMean);
  const [gapTotal, labelSquares] = [sum(gaps), sum(gaps.map((gap) => gap * gap))];
  const degreesOfFreedom = labels.length - 2;
  return (feature) => {
    const { mean, squares } = squaresOf(feature, labels.length);
    const product = sum(feature.values.map((value, at) => value * gaps[feature.rows[at]])) - mean * gapTotal;
    return { ...varianceRatio(product ** 2 / labelSquares, squares, 1, degreesOfFreedom), degreesOfFreedom };
  };
}
