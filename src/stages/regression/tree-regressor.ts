// What the three tree regressors have in common.
import { isRecord, sum } from "../../base/collections.ts";
import type { Pace } from "../../base/pace.ts";
import { finiteNumbers } from "../../pipeline/labels.ts";
import type { Table } from "../../table/table.ts";
import type { BinnedRows } from "../../trees/binning.ts";
import { isEnsemble } from "../../trees/check-tree.ts";
import type { Ensemble } from "../../trees/ensemble.ts";
import { binTable, type Binning } from "../tree-learner.ts";
import type { Regressor } from "./regressor.ts";

export type TreeRegressor = Ensemble & Regressor;

export function binAmounts(
  params: Binning,
  table: Table,
  pace: Pace,
  trainingCount = table.rowCount,
): Promise<BinnedRows> {
  const labels = finiteNumbers(table, params.labelCol, "labelCol");
  return binTable(params, table, { labels, classCount: 0, trainingCount }, pace);
}

export function withMeanLabel<E extends Ensemble>(
  ensemble: E,
  { labels, trainingCount }: BinnedRows,
): E & TreeRegressor {
  return { ...ensemble, meanLabel: sum(labels.subarray(0, trainingCount)) / trainingCount };
}

export function isTreeRegressor(value: unknown): boolean {
  return isRecord(value) && typeof value.meanLabel === "number" && isEnsemble(value);
}
