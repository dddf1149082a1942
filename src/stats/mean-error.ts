import { sum } from "../base/collections.ts";

export function meanOf(values: ArrayLike<number>): number {
  return sum(values) / values.length;
}

/** Of the mean. NaN for fewer than two values. */
export function standardError(values: ArrayLike<number>): number {
  const mean = meanOf(values);
  const squares = Float64Array.from(values, (value) => (value - mean) ** 2);
  return Math.sqrt(sum(squares) / (values.length - 1) / values.length);
}
