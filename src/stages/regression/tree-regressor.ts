// What the three tree regressors have in common.
import { isRecord, rowRange, sum } from "../../base/collections.ts";
import type { Pace } from "../../base/pace.ts";
import { finiteNumbers, rowWeights } from "../../pipeline/labels.ts";
import { param } from "../../pipeline/params.ts";
import { numberColumn } from "../../table/column.ts";
import type { Field } from "../../table/schema.ts";
import { slotsOf, vectorColumnOf, withColumn, type Table } from "../../table/table.ts";
import { assemble } from "../../table/vector.ts";
import { binRows, type BinnedRows } from "../../trees/binning.ts";
import { isEnsemble } from "../../trees/check-tree.ts";
import { growForest, type ForestSettings } from "../../trees/forest.ts";
import { readTrees, type Reading } from "../../trees/predict.ts";
import { leafCount, leafNumbers, type Tree } from "../../trees/tree.ts";
import type { Ensemble } from "../tree-views.ts";
import { requireWidth } from "../width.ts";

export interface TreeRegressor extends Ensemble {
  meanLabel: number;
}

interface Columns {
  labelCol: string;
  featuresCol: string;
  predictionCol: string;
  leafCol: string;
}

interface Binning extends Columns {
  weightCol: string;
  maxBins: number;
  seed: number;
}

export const impurity = param.choice({
  label: "Impurity",
  help: "What a split tries to lower. Regression has only the variance.",
  options: ["variance"],
  default: "variance",
});

export const BINNING_PARAMS = ["labelCol", "featuresCol", "weightCol", "maxBins", "seed"];

export function binTable(
  params: Binning,
  table: Table,
  pace: Pace,
  trainingCount = table.rowCount,
): Promise<BinnedRows> {
  const examples = {
    features: vectorColumnOf(table, params.featuresCol),
    slots: slotsOf(table, params.featuresCol),
    labels: finiteNumbers(table, params.labelCol, "labelCol"),
    weights: rowWeights(table, params.weightCol),
    trainingCount,
  };
  return binRows(examples, params.maxBins, params.seed, pace);
}

export function aboutTraining({
  slots,
  labels,
  trainingCount,
}: BinnedRows): Pick<TreeRegressor, "slots" | "meanLabel"> {
  return { slots, meanLabel: sum(labels.subarray(0, trainingCount)) / trainingCount };
}

export function trainForest(
  data: BinnedRows,
  settings: ForestSettings,
  onProgress: (share: number) => void,
): TreeRegressor {
  const trees = growForest(data, settings, onProgress);
  return { trees, treeWeights: trees.map(() => 1), ...aboutTraining(data) };
}

export function isTreeRegressor(value: unknown): boolean {
  return isRecord(value) && typeof value.meanLabel === "number" && isEnsemble(value);
}

export function predictionField({ predictionCol, labelCol }: Columns, model?: TreeRegressor): Field {
  return {
    name: predictionCol,
    type: "double",
    predicts: { task: "regression", labelCol, baseline: model?.meanLabel },
  };
}

export function ensembleFields(params: Columns): Field[] {
  const leaves: Field[] = params.leafCol === "" ? [] : [{ name: params.leafCol, type: "vector" }];
  return [predictionField(params), ...leaves];
}

/** Sums over the leaves that the rows reach: by default their weighted predictions, once all trees are in. */
export function readModel(
  { trees, treeWeights, slots }: Ensemble,
  { featuresCol }: Columns,
  table: Table,
  pace: Pace,
  how: Partial<Reading> = {},
): Promise<Float64Array[]> {
  const reading: Reading = {
    trees,
    slots,
    treeWeights,
    valuesOf: (tree) => tree.prediction,
    after: [trees.length],
    ...how,
  };
  return readTrees(reading, requireWidth(table, featuresCol, slots.length), table.rowCount, pace);
}

export function leafCategories(tree: Tree): string[] {
  return Array.from(rowRange(0, leafCount(tree)), String);
}

/** Adds the predictions, and each tree's leaf if `leafCol` asks for them. */
export async function withEnsembleColumns(
  model: TreeRegressor,
  params: Columns,
  table: Table,
  predictions: Float64Array,
  pace: Pace,
): Promise<Table> {
  const output = withColumn(table, predictionField(params, model), numberColumn(predictions));
  if (params.leafCol === "") return output;
  const after = model.trees.map((_, index) => index + 1);
  const leaves = await readModel(model, params, table, pace, {
    valuesOf: leafNumbers,
    treeWeights: [],
    after,
    restarts: true,
  });
  const slots = model.trees.map((tree, index) => ({
    name: `tree_${index}`,
    categories: leafCategories(tree),
  }));
  const column = assemble(
    leaves.map((values) => numberColumn(values)),
    "dense",
  );
  return withColumn(output, { name: params.leafCol, type: "vector", slots }, column);
}
