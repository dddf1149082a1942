import { param } from "../../pipeline/params.ts";
import { labelCol } from "../../pipeline/shared-params.ts";
import { defineStage } from "../../pipeline/stage.ts";
import type { Table } from "../../table/table.ts";
import type { BinnedRows } from "../../trees/binning.ts";
import { featureSubsetStrategy, maxDepth, subsamplingRate, treeParams } from "../tree-params.ts";
import { ensembleViews } from "../tree-views.ts";
import {
  BINNING_PARAMS,
  binTable,
  ensembleFields,
  impurity,
  readModel,
  trainForest,
  withEnsembleColumns,
  isTreeRegressor,
  type TreeRegressor,
} from "./tree-regressor.ts";

const params = {
  labelCol,
  maxDepth,
  numTrees: param.integer({
    label: "Trees",
    help: "More trees give a steadier average.",
    default: 20,
    min: 1,
    worthTrying: [10, 20, 50, 100, 200],
    common: true,
    brief: "{} trees",
  }),
  featureSubsetStrategy: { ...featureSubsetStrategy, default: "auto", common: true },
  subsamplingRate,
  bootstrap: param.flag({
    label: "Bootstrap",
    help: "Whether a row can be drawn more than once for a tree.",
    default: true,
  }),
  ...treeParams,
  impurity,
};

export const randomForestRegressor = defineStage<typeof params, TreeRegressor, BinnedRows>({
  name: "RandomForestRegressor",
  title: "Random forest",
  help: "Predicts a number as the mean of many trees, each grown on random rows and features. Needs little tuning.",
  family: "Regression",
  id: "forest",
  params,
  adds: ensembleFields,

  training: {
    preparedFrom: BINNING_PARAMS,
    prepare: binTable,
    train: trainForest,
    cost: (values) => values.numTrees * (values.maxDepth + 1),
  },

  async transform(model, values, table, pace): Promise<Table> {
    const [predictions] = await readModel(model, values, table, pace);
    for (let row = 0; row < predictions.length; row++) predictions[row] /= model.trees.length;
    return withEnsembleColumns(model, values, table, predictions, pace);
  },

  isModel: isTreeRegressor,
  show: (model, _values, page) => ensembleViews(model, true, page),
});
