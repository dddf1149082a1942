import { param, type ValuesOf } from "../../pipeline/params.ts";
import { labelCol } from "../../pipeline/shared-params.ts";
import { defineStage } from "../../pipeline/stage.ts";
import type { BinnedRows } from "../../trees/binning.ts";
import { boost, type Boosted } from "../../trees/boosting.ts";
import { hasBestSizes } from "../../trees/check-tree.ts";
import { ensembleOf } from "../../trees/ensemble.ts";
import {
  boostedPredicting,
  BOOSTING_BINNING_PARAMS,
  earlyStopNotes,
  heldOutLast,
} from "../boosted-learner.ts";
import { leafFields, nameTested } from "../tree-learner.ts";
import { boostingParams } from "../tree-params.ts";
import { ensembleViews } from "../tree-views.ts";
import { predictionField, withPredictions } from "./regressor.ts";
import { binAmounts, isTreeRegressor, withMeanLabel, type TreeRegressor } from "./tree-regressor.ts";

const params = {
  labelCol,
  lossType: param.choice({
    label: "Loss",
    help: "The absolute error minds outliers less than the squared one.",
    options: ["squared", "absolute"],
    default: "squared",
  }),
  ...boostingParams,
};

type Model = TreeRegressor & Boosted;

const { rounds, transform } = boostedPredicting<Model, ValuesOf<typeof params>>(withPredictions);

export const gbtRegressor = defineStage<typeof params, Model, BinnedRows>({
  name: "GBTRegressor",
  title: "Boosted trees",
  help: "Predicts a number by adding up small trees, each fitted to the errors of those before. Often the most accurate.",
  family: "Regression",
  followsSpark: { level: "exact", note: "maxIter must be at least 1." },
  id: "trees",
  params,
  adds: (values) => [predictionField(values), ...leafFields(values, "vector")],

  training: {
    preparedFrom: BOOSTING_BINNING_PARAMS,
    prepare(values, table, pace): Promise<BinnedRows> {
      const { rows, trainingCount } = heldOutLast(table, values.validationIndicatorCol);
      return binAmounts(values, rows, pace, trainingCount);
    },
    train: (data, values, onProgress) =>
      withMeanLabel(ensembleOf(boost(data, values, onProgress), data), data),
    cost: (values) => values.maxIter * (values.maxDepth + 1),
    annotate: nameTested,
    rounds,
  },

  transform,
  isModel: (value) => isTreeRegressor(value) && hasBestSizes(value),
  show: (model, values, place) => [
    ...earlyStopNotes(model, values.maxIter),
    ...ensembleViews(model, { ...values, isBoosted: true }, place),
  ],
});
