// What a test asks of its rows, whether they are here or on a cluster. No answer grows with their number.
import { joinWords, quote } from "../../base/words.ts";
import type { TestResult } from "../../stats/tests/chi-square.ts";
import type { CorrelationMethod } from "../../stats/tests/correlation.ts";
import type { Lead, Widest } from "../../stats/tests/kolmogorov.ts";
import type { DistributionName, Moments } from "../../stats/tests/named-distributions.ts";
import type { Batch } from "../../stats/tests/streaming.ts";
import type { Segment } from "../../table/schema.ts";
import { fieldFault } from "./fields.ts";

export interface Levels {
  count: number;
  /** Ascending. A cluster names only the first, where there are more than any test takes for categories. */
  names: string[];
}

/** The rows in which a column has the level at this place. */
export interface Group {
  by: string;
  place: number;
}

/** The numbers of one column. */
export interface Sample {
  count: number;
  distinct: number;
  least: number;
  largest: number;
  moments(ofLogarithms: boolean): Promise<Moments>;
  /** For each of some ascending values, how many lie above it. */
  countsAbove(values: number[]): Promise<number[]>;
  gapFrom(distribution: DistributionName, parameters: number[]): Promise<Widest>;
}

export interface Batching {
  column: string;
  by: string;
  /** Of the two groups among the levels of `by`. */
  places: number[];
  count: number;
  /** A column whose levels are the batches, or else how many rows each has. */
  batches: string | number;
}

export interface Correlated {
  results: TestResult[][];
  /** By series: whether it has fewer than two different values. */
  areFlat: boolean[];
  hasGaps: boolean;
}

export type FeatureResult = TestResult & { feature: string; isThin?: boolean };

/** But for `complete` and `correlations`, the columns that are named must have a value in every row. */
export interface Evidence {
  rowCount: number;
  /** The rows that have a value in each of the columns, and no NaN or infinity. */
  complete(names: string[]): Promise<Evidence>;
  levels(name: string): Promise<Levels>;
  /** By the levels of one column or two. With one, there is one row of counts. */
  counts(names: string[]): Promise<number[][]>;
  /** A vector gives a result for each slot that is not always 0. */
  featureResults(name: string, label: string): Promise<FeatureResult[]>;
  sample(name: string, group?: Group): Promise<Sample>;
  /** Takes samples of its own kind. */
  lead(left: Sample, right: Sample): Promise<Lead>;
  batches(batching: Batching): Promise<Batch[]>;
  segments(name: string): Promise<Segment[]>;
  /** Each slot of a vector is a series of its own. */
  correlations(names: string[], method: CorrelationMethod): Promise<Correlated>;
}

export async function completeRows(input: Evidence, names: string[]): Promise<Evidence> {
  const rows = await input.complete(names);
  if (rows.rowCount > 0) return rows;
  throw fieldFault(
    "input",
    `No row has a value in ${joinWords(names.map(quote))}.`,
    "Choose other rows or columns.",
  );
}
