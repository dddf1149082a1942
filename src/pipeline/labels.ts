import { Problem } from "../base/problem.ts";
import { formatCount, plural, quote } from "../base/words.ts";
import { numbersOf, type Table } from "../table/table.ts";

/** A copy of a column in which every row must hold a finite number. */
export function finiteNumbers(table: Table, column: string, param: string): Float64Array {
  const numbers = numbersOf(table, column);
  let unfit = 0;
  for (let row = 0; row < numbers.length; row++) {
    if (!Number.isFinite(numbers[row])) unfit++;
  }
  if (unfit === 0) return numbers;
  throw new Problem(
    `${param}: ${quote(column)} is missing or infinite in ${formatCount(unfit)} of ${plural(numbers.length, "row")}.`,
    "Every row needs a number there. Fill in or remove those rows in the file, or pick another column.",
    { param },
  );
}

/** Null where no column is named, and every row counts once. */
export function rowWeights(table: Table, weightCol: string): Float64Array | null {
  if (weightCol === "") return null;
  const weights = finiteNumbers(table, weightCol, "weightCol");
  const negative = weights.find((weight) => weight < 0);
  if (negative === undefined && weights.some((weight) => weight > 0)) return weights;
  throw new Problem(
    `weightCol: ${quote(weightCol)} holds ${negative === undefined ? "only zeros" : `the negative weight ${negative}`}.`,
    "Weights must be 0 or more, and not all 0. Pick another column, or none.",
    { param: "weightCol" },
  );
}
