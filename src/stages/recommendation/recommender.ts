// What ALS learned, and the ratings that it predicts.
import { isRecord } from "../../base/collections.ts";
import type { Fault } from "../../base/problem.ts";
import { formatCount, plural } from "../../base/words.ts";
import { findField, isTexts, type Field } from "../../table/schema.ts";
import { numbersOf, type Table } from "../../table/table.ts";
import type { Ids } from "./ids.ts";

export interface Factors {
  /** The column that the ids come from. */
  column: string;
  ids: Ids;
  /** `rank` to an id. */
  factors: Float64Array;
}

export interface Recommender {
  rank: number;
  users: Factors;
  items: Factors;
  /** Both are NaN for a model from Spark, whose folder lacks them. */
  ratingCount: number;
  meanLabel: number;
}

export function idField({ column, ids }: Factors): Field {
  return { name: column, type: ids instanceof Float64Array ? "integer" : "string" };
}

/** In float32, as Spark's is. */
export function predictedRating(
  rank: number,
  { factors: left }: Factors,
  leftPlace: number,
  { factors: right }: Factors,
  rightPlace: number,
): number {
  let total = 0;
  for (let at = 0; at < rank; at++)
    total = Math.fround(total + Math.fround(left[leftPlace * rank + at] * right[rightPlace * rank + at]));
  return total;
}

export function isRecommender(value: unknown): value is Recommender {
  if (!isRecord(value) || !Number.isInteger(value.rank)) return false;
  const isFactors = (side: unknown): boolean =>
    isRecord(side) &&
    typeof side.column === "string" &&
    (side.ids instanceof Float64Array || isTexts(side.ids)) &&
    side.factors instanceof Float64Array &&
    side.factors.length === side.ids.length * Number(value.rank);
  return (
    isFactors(value.users) &&
    isFactors(value.items) &&
    typeof value.meanLabel === "number" &&
    typeof value.ratingCount === "number"
  );
}

export function unseenRows(count: number, rowCount: number): string {
  return `${formatCount(count)} of ${plural(rowCount, "row")} ${count === 1 ? "has" : "have"} a user or an item that the model never saw`;
}

/** Where a recommender's predictions hold NaN. */
export function coldStartFault(table: Table, predictionCol: string): Fault | undefined {
  const predicts = findField(table.schema, predictionCol)?.predicts;
  if (predicts?.task !== "regression" || !predicts.rates) return undefined;
  const count = numbersOf(table, predictionCol).filter(Number.isNaN).length;
  return count === 0 ? undefined : unseenFault(count, table.rowCount);
}

export function unseenFault(count: number, rowCount: number): Fault {
  return {
    message: `${unseenRows(count, rowCount)}. Their prediction is NaN, and so is any score over them.`,
    advice: 'Set the coldStartStrategy of ALS to "drop", which leaves those rows out.',
    fixes: [
      {
        kind: "param",
        label: "Set coldStartStrategy to drop",
        ofClass: "ALS",
        param: "coldStartStrategy",
        value: "drop",
      },
    ],
  };
}
