// Sorts the rows of a table into a few dozen groups by one column, for a chart.
import { lowerBound, spreadRows } from "../base/collections.ts";
import type { Pace } from "../base/pace.ts";

import { isMissing, numberAt, textAt, type TextColumn } from "../table/column.ts";
import { requireField, type Field } from "../table/schema.ts";
import { columnOf, numberColumnOf, numbersOf, type Table } from "../table/table.ts";
import { formatDate, fromStoredNumber, MS_PER_DAY } from "../table/values.ts";
import { commonestTexts } from "./commonest.ts";
import { extentOf, roundSteps, stepOf, type Extent, type Steps } from "./histogram.ts";

export const MOST_VALUES = 60;
const MOST_RANGES = 40;
export const MOST_WORDS = 20;
const SAMPLE_ROWS = 20_000;
const TIME_UNITS = [MS_PER_DAY, 3_600_000, 60_000, 1000];
const WEEKDAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];
const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const HOUR_NAME = /(^|[^a-z])(hr|hour|hod|hh|stunde|heure|hora)([^a-z]|$)/;

export const TIME_PARTS = ["hour", "weekday", "month"] as const;
export type TimePart = (typeof TIME_PARTS)[number];

export const PART_LABELS: Record<TimePart, string[]> = {
  hour: Array.from({ length: 24 }, (_, hour) => String(hour)),
  weekday: WEEKDAYS,
  month: MONTHS,
};

export interface GroupBy {
  column: string;
  /** Of a date or a timestamp. */
  part?: TimePart;
}

export interface Grouping {
  /** The axis title. */
  title: string;
  /** Whether neighbouring groups are neighbours in meaning, so that a line may join them. */
  isOrdered: boolean;
  labels: string[];
  /** Each row's place in `labels`. The last group holds the rows with no value. */
  groupOf: Uint8Array;
}

export function timePartsOf({ type }: Field): readonly TimePart[] {
  if (type === "timestamp") return TIME_PARTS;
  return type === "date" ? TIME_PARTS.filter((part) => part !== "hour") : [];
}

function timePart(ms: number, part: TimePart): number {
  const days = Math.floor(ms / MS_PER_DAY);
  if (part === "hour") return Math.floor((ms - days * MS_PER_DAY) / 3_600_000);
  // Day 0 was a Thursday.
  return part === "weekday" ? (((days + 3) % 7) + 7) % 7 : new Date(ms).getUTCMonth();
}

function sampledValues(
  table: Table,
  name: string,
  read: (value: number) => number = (value) => value,
): number[] {
  const column = numberColumnOf(table, name);
  const values = Array.from(spreadRows(table.rowCount, SAMPLE_ROWS), (row) => read(numberAt(column, row)));
  return [...new Set(values)].filter((value) => !Number.isNaN(value));
}

function isHourColumn(table: Table, { name, type }: Field): boolean {
  const words = name.replace(/([a-z])([A-Z])/g, "$1 $2").toLowerCase();
  if ((type !== "integer" && type !== "double") || !HOUR_NAME.test(words)) return false;
  const values = sampledValues(table, name);
  return values.length > 1 && values.every((value) => Number.isInteger(value) && value >= 0 && value <= 24);
}

/** Where the table holds the hour of the day: by a column's name and values, in a timestamp, or by values alone. */
export function findHour(table: Table, fields: readonly Field[]): GroupBy | undefined {
  const named = fields.find((field) => isHourColumn(table, field));
  if (named) return { column: named.name };

  const hoursIn = (name: string): number[] => sampledValues(table, name, (ms) => timePart(ms, "hour"));
  const stamped = fields.find(({ name, type }) => type === "timestamp" && hoursIn(name).length > 1);
  if (stamped) return { column: stamped.name, part: "hour" };

  const isDay = (values: number[]): boolean =>
    values.length === 24 && values.every((value) => value >= 0 && value < 24);
  const unnamed = fields.find(({ name, type }) => type === "integer" && isDay(sampledValues(table, name)));
  return unnamed && { column: unnamed.name };
}

function fewValues(values: Float64Array): Float64Array | null {
  const distinct = new Set<number>();
  for (let row = 0; row < values.length && distinct.size <= MOST_VALUES; row++) {
    if (!Number.isNaN(values[row])) distinct.add(values[row]);
  }
  return distinct.size > MOST_VALUES ? null : Float64Array.from(distinct).toSorted();
}

interface Groups {
  labels: string[];
  /** Whether each label is the start of a range. */
  areRanges?: boolean;
  /** -1 for a row with no value. */
  of: (row: number) => number;
}

/** The steps count in `unit`, since ranges of time are whole days, hours, minutes or seconds. */
export function rangesOf(
  { type }: Field,
  { min, max }: Extent,
): { labels: string[]; steps: Steps; unit: number } {
  const unit = type === "timestamp" ? (TIME_UNITS.find((ms) => max - min >= 10 * ms) ?? 1) : 1;
  const steps = roundSteps({ min: min / unit, max: max / unit }, MOST_RANGES, type !== "double");
  const labels = Array.from({ length: steps.count }, (_, index) => {
    const start = Number((steps.start + index * steps.step).toPrecision(14));
    return unit === MS_PER_DAY ? formatDate(start) : String(fromStoredNumber(type, start * unit));
  });
  return { labels, steps, unit };
}

/** All of a grouping but its rows. */
export function describeGrouping(
  table: Table,
  { column: name, part }: GroupBy,
  { labels, areRanges }: Pick<Groups, "labels" | "areRanges">,
): Omit<Grouping, "groupOf"> {
  const field = requireField(table.schema, name);
  const ownTitle = areRanges ? `${name}, in ranges from` : name;
  const partTitle = part && { hour: "Hour of day", weekday: "Day of the week", month: "Month" }[part];
  return {
    title: partTitle ?? (isHourColumn(table, field) ? "Hour of day" : ownTitle),
    isOrdered: field.type !== "string" && field.type !== "boolean",
    labels: [...labels, "(missing)"],
  };
}

function numberGroups(values: Float64Array, field: Field, part: TimePart | undefined): Groups {
  const orNone = (find: (value: number) => number) => (row: number) =>
    Number.isNaN(values[row]) ? -1 : find(values[row]);
  if (part) {
    const scale = field.type === "date" ? MS_PER_DAY : 1;
    return {
      labels: PART_LABELS[part],
      of: orNone((value) => timePart(value * scale, part)),
    };
  }

  const distinct = fewValues(values);
  if (distinct) {
    const labels = Array.from(distinct, (value) => String(fromStoredNumber(field.type, value)));
    return { labels, of: orNone((value) => lowerBound(distinct, value)) };
  }

  const { labels, steps, unit } = rangesOf(field, extentOf(values));
  return { labels, areRanges: true, of: orNone((value) => stepOf(steps, value / unit)) };
}

function textGroups(column: TextColumn, rowCount: number): Groups {
  const commonest = commonestTexts(column, rowCount, SAMPLE_ROWS).slice(0, MOST_WORDS);
  const places = new Map(commonest.map(([text], place) => [text, place]));
  return {
    labels: [...places.keys(), "(other)"],
    of: (row) => (isMissing(column, row) ? -1 : (places.get(textAt(column, row)) ?? places.size)),
  };
}

export async function groupRows(
  table: Table,
  { column: name, part }: GroupBy,
  pace: Pace,
): Promise<Grouping> {
  const field = requireField(table.schema, name);
  const column = columnOf(table, name);
  const groups =
    column.kind === "text"
      ? textGroups(column, table.rowCount)
      : numberGroups(numbersOf(table, name), field, part);
  const groupOf = new Uint8Array(table.rowCount);
  await pace.inChunks(table.rowCount, (start, end) => {
    for (let row = start; row < end; row++) {
      const group = groups.of(row);
      groupOf[row] = group < 0 ? groups.labels.length : group;
    }
  });

  return { ...describeGrouping(table, { column: name, part }, groups), groupOf };
}
