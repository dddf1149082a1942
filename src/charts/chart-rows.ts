// What a chart asks of its rows, whether they are here or on a cluster. No answer grows with their number.
import type { Extent } from "../stats/histogram.ts";
import type { Schema } from "../table/schema.ts";
import type { DatePart } from "./calendar.ts";
import type { Axis, Group, Point } from "./figures.ts";
import type { Aggregate, Channel, Source } from "./request.ts";

/** How a value finds its level. Any other word comes after the listed ones, and a number has the last start at or below it. */
export type Cut = { words: string[] } | { starts: number[] } | { cycle: DatePart };

export interface Leveled {
  source: Source;
  axis: Axis;
  cut: Cut;
  /** The level of the rows that have no value, or no finite one. */
  gapLevel: number;
  remark?: string;
}

export type Axes = Partial<Record<Channel, Leveled>>;
export type Sources = Partial<Record<Channel, Source>>;

export interface Gaps {
  missing: number;
  /** NaN or infinite. */
  nonFinite: number;
}

export interface Boxed {
  group: Group;
  /** How many outliers it has, drawn or not. */
  outlying: number;
}

/** A number stands for time in milliseconds. A group is given for each combination of levels that has rows. */
export interface ChartRows {
  schema: Schema;
  rowCount: number;
  gaps(source: Source): Promise<Gaps>;
  /** The rows that have a finite number there. */
  withoutGaps(source: Source): Promise<ChartRows>;
  /** The distinct finite values in order, or null if there are more than `most`. */
  fewValues(source: Source, most: number): Promise<number[] | null>;
  /** Of the finite values. With none, `min` is above `max`. */
  extent(source: Source): Promise<Extent & { isWhole: boolean }>;
  countWords(source: Source): Promise<number>;
  /** In the order in which they first come. Of those that tie, the first. */
  commonestWords(source: Source, most: number): Promise<string[]>;
  /** Takes ascending row numbers. */
  points(rows: Uint32Array, sources: Sources, axes: Axes): Promise<Point[]>;
  /** Each has its number of rows as its value. */
  counted(axes: Axes): Promise<Group[]>;
  /** The value is NaN where the aggregate is undefined. */
  aggregated(axes: Axes, measure: Source, aggregate: Exclude<Aggregate, "count">): Promise<Group[]>;
  boxed(axes: Axes, measure: Source): Promise<Boxed[]>;
}
