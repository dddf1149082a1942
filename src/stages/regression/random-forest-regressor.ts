import { labelCol } from "../../pipeline/shared-params.ts";
import { defineStage } from "../../pipeline/stage.ts";
import type { Table } from "../../table/table.ts";
import type { BinnedRows } from "../../trees/binning.ts";
import {
  BINNING_PARAMS,
  leafFields,
  nameTested,
  readModel,
  trainForest,
  withLeaves,
} from "../tree-learner.ts";
import { forestParams, varianceImpurity } from "../tree-params.ts";
import { ensembleViews } from "../tree-views.ts";
import { predictionField, withPredictions } from "./regressor.ts";
import { binAmounts, isTreeRegressor, withMeanLabel, type TreeRegressor } from "./tree-regressor.ts";

const params = { labelCol, ...forestParams, impurity: varianceImpurity };

export const randomForestRegressor = defineStage<typeof params, TreeRegressor, BinnedRows>({
  name: "RandomForestRegressor",
  title: "Random forest",
  help: "Predicts a number as the mean of many trees, each grown on random rows and features. Needs little tuning.",
  family: "Regression",
  followsSpark: {
    level: "exact",
    note: "Beyond 2^18 slots, or 200 million rows × trees, it makes other draws with the same chances.",
  },
  id: "forest",
  params,
  adds: (values) => [predictionField(values), ...leafFields(values, "vector")],

  training: {
    preparedFrom: BINNING_PARAMS,
    prepare: binAmounts,
    train: (data, values, onProgress) => withMeanLabel(trainForest(data, values, onProgress), data),
    cost: (values) => values.numTrees * (values.maxDepth + 1),
    annotate: nameTested,
  },

  async transform(model, values, table, pace): Promise<Table> {
    const [predictions] = await readModel(model, values, table, pace);
    for (let row = 0; row < predictions.length; row++) predictions[row] /= model.trees.length;
    return withLeaves(model, values, withPredictions(model, values, table, predictions), pace);
  },

  isModel: isTreeRegressor,
  show: (model, values, place) => ensembleViews(model, { ...values, isBoosted: false }, place),
});
