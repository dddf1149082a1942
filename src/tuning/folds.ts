import { Problem } from "../base/problem.ts";
import { plural } from "../base/words.ts";
import { rowsByDraw } from "../math/sampling.ts";
import { takeRows, type Table } from "../table/table.ts";

/** PySpark's CrossValidator, or its TrainValidationSplit. Scala's draw other rows. */
export type Validation = { seed: number } & ({ numFolds: number } | { trainRatio: number });

export interface Fold {
  train: Table;
  validation: Table;
}

export function foldCount(validation: Validation): number {
  return "numFolds" in validation ? validation.numFolds : 1;
}

export function trainingShare(validation: Validation): number {
  return "numFolds" in validation ? 1 - 1 / validation.numFolds : validation.trainRatio;
}

function foldRows(
  rowCount: number,
  how: Validation,
  index: number,
): [train: Uint32Array, validation: Uint32Array] {
  if ("trainRatio" in how) {
    const { inside, outside } = rowsByDraw(rowCount, how.seed, 0, how.trainRatio);
    return [inside, outside];
  }
  const width = 1 / how.numFolds;
  const { inside, outside } = rowsByDraw(rowCount, how.seed, index * width, (index + 1) * width);
  return [outside, inside];
}

/** Both parts are views. */
export function takeFold(table: Table, how: Validation, index: number): Fold {
  const [train, validation] = foldRows(table.rowCount, how, index);
  if (train.length === 0 || validation.length === 0) {
    throw new Problem(
      `Of only ${plural(table.rowCount, "row")}, none was drawn to ${train.length === 0 ? "learn from" : "validate on"}.`,
      "Use more rows, fewer folds, or another seed.",
    );
  }
  return { train: takeRows(table, train), validation: takeRows(table, validation) };
}
