// What each column of a table is good for, going by its values alone.
import { lowerBound, rowsWhere, spreadRows, sum } from "../../base/collections.ts";
import type { Pace } from "../../base/pace.ts";
import { formatCount, plural, shorten } from "../../base/words.ts";
import { codesOf, countsOf } from "../../insight/samples.ts";
import { meanOf } from "../../stats/mean-error.ts";
import { isMissing, isVectorColumn, textAt, type TextColumn } from "../../table/column.ts";
import { namesOfType, NUMERIC, type Field } from "../../table/schema.ts";
import { columnOf, numbersOf, type Table } from "../../table/table.ts";
import { code } from "./drafting.ts";

export const MOST_CATEGORIES = 50;
const ROWS_PER_CATEGORY = 3;
const ROWS_PER_ENCODED_CATEGORY = 5;
const FEWEST_WORDS = 2.5;
const FEWEST_VALUES = 10;
const LEAST_FILLED = 0.02;
const NEARLY_ALL = 0.97;
const MOST_STRAYS = 0.05;
const SMALLEST_CODE = 1000;
const MOST_COMPANIONS = 10;
/** A rank correlation that an id does not reach, even where ids were given out in batches. */
const RELATED = 0.2;

export type Role = "number" | "flag" | "category" | "manyCategories" | "text" | "words" | "date" | "vector";

export interface Feature {
  name: string;
  role: Role;
  hasMissing?: boolean;
  hasInfinity?: boolean;
  /** Of a vector. */
  size?: number;
}

export interface LeftOut {
  name: string;
  /** It follows the name, as in "… is the same in every row". */
  reason: string;
  /** False where no stage could read it, or learn anything from it. */
  canReturn: boolean;
}

/** The table may be a sample of the file's `fileRows`. `label` has a number for each of its rows. */
interface Setting {
  label?: Float64Array;
  fileRows: number;
}

function ranksOf(values: Float64Array): Float64Array {
  const sorted = values.toSorted();
  const ranks = values.map((value) => lowerBound(sorted, value));
  const mean = meanOf(ranks);
  return ranks.map((rank) => rank - mean);
}

function rankCorrelation(left: Float64Array, right: Float64Array): number {
  const [first, second] = [left, right].map((values) => ranksOf(values.map((value) => value || 0)));
  const dot = (one: Float64Array, other: Float64Array): number =>
    sum(one.map((value, row) => value * other[row]));
  return dot(first, second) / Math.sqrt(dot(first, first) * dot(second, second));
}

/** A population is also a large whole number in every row. But it does not lead the table, and goes with other columns. */
function whyAnId(
  table: Table,
  name: string,
  distinct: number,
  { label, fileRows }: Setting,
): string | undefined {
  const values = numbersOf(table, name);
  if (distinct < NEARLY_ALL * values.length || !values.every(Number.isInteger)) return undefined;
  const sorted = values.toSorted();
  const [least, most] = [sorted[0], sorted[sorted.length - 1]];
  if (most - least < 1.5 * fileRows) return "numbers the rows";
  const isFirst = table.schema[0].name === name;
  if (least < SMALLEST_CODE || !(isFirst || String(least).length === String(most).length)) return undefined;
  const others = isFirst ? [] : namesOfType(table.schema, NUMERIC).filter((other) => other !== name);
  const companions = [
    ...(label ? [label] : []),
    ...others.slice(0, MOST_COMPANIONS).map((other) => numbersOf(table, other)),
  ];
  if (companions.some((other) => Math.abs(rankCorrelation(values, other)) >= RELATED)) return undefined;
  return "looks like an id, with another large whole number in nearly every row";
}

function meanWords(column: TextColumn, rowCount: number): number {
  const rows = [...spreadRows(rowCount, 1000)].filter((row) => !isMissing(column, row));
  return meanOf(
    rows.map(
      (row) =>
        textAt(column, row)
          .trim()
          .split(/[\s,;|]+/).length,
    ),
  );
}

/** The first of the few values that keep a column of numbers from being read as one. */
function strayText(column: TextColumn, rowCount: number, filled: number): string | undefined {
  const strays = rowsWhere(
    rowCount,
    (row) => !isMissing(column, row) && Number.isNaN(Number(textAt(column, row))),
  );
  return strays.length > 0 && strays.length <= MOST_STRAYS * filled ? textAt(column, strays[0]) : undefined;
}

function roleOfText(
  name: string,
  column: TextColumn,
  rowCount: number,
  filled: number,
  distinct: number,
): Feature | LeftOut {
  const hasMissing = filled < rowCount;
  if (distinct <= Math.min(MOST_CATEGORIES, filled / ROWS_PER_CATEGORY))
    return { name, role: "category", hasMissing };
  if (meanWords(column, rowCount) >= FEWEST_WORDS) return { name, role: "text", hasMissing };
  if (distinct <= filled / ROWS_PER_ENCODED_CATEGORY) return { name, role: "manyCategories", hasMissing };
  const stray = strayText(column, rowCount, filled);
  if (stray !== undefined) {
    const reason = `is mostly numbers, but also holds text such as ${code(shorten(stray, 20))}. Mend that, and it can be used`;
    return { name, reason, canReturn: false };
  }
  const verdict = distinct > filled / 2 ? "looks like an id" : "is too varied to learn from";
  return {
    name,
    reason: `${verdict}, with ${plural(distinct, "different value")} in ${plural(filled, "row")}`,
    canReturn: true,
  };
}

export async function roleOf(
  table: Table,
  field: Field,
  setting: Setting,
  pace: Pace,
): Promise<Feature | LeftOut> {
  const { name, type } = field;
  const column = columnOf(table, name);
  if (isVectorColumn(column) || column.kind === "array") {
    if (field.hasMissing)
      return { name, reason: "has missing values, which no stage can fill", canReturn: false };
    if (isVectorColumn(column)) return { name, role: "vector", size: column.size };
    return column.itemType === "string"
      ? { name, role: "words" }
      : { name, reason: "holds lists that no stage reads", canReturn: false };
  }
  const codes = await codesOf(table, name, pace);
  const values = codes.filter((value) => !Number.isNaN(value));
  const distinct = countsOf(values).size;
  if (values.length === 0) return { name, reason: "is empty", canReturn: false };
  const isTime = type === "date" || type === "timestamp";
  if (values.length < Math.max(FEWEST_VALUES, LEAST_FILLED * codes.length))
    return {
      name,
      reason: `has a value in only ${formatCount(values.length)} of ${plural(codes.length, "row")}`,
      canReturn: !isTime,
    };
  const hasMissing = values.length < codes.length || field.hasMissing === true;
  const tellsByAbsence = type === "string" && values.length < codes.length;
  if (distinct === 1 && !tellsByAbsence)
    return { name, reason: "has the same value throughout", canReturn: !isTime };
  if (column.kind === "text") {
    const found = roleOfText(name, column, table.rowCount, values.length, distinct);
    return "role" in found ? { ...found, hasMissing } : found;
  }
  if (isTime) return { name, role: "date", hasMissing };
  if (type === "boolean") return { name, role: "flag", hasMissing };
  const reason = whyAnId(table, name, distinct, setting);
  return reason
    ? { name, reason, canReturn: true }
    : { name, role: "number", hasMissing, hasInfinity: !values.every(Number.isFinite) };
}
