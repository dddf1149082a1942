import { param } from "../../pipeline/params.ts";
import { labelCol } from "../../pipeline/shared-params.ts";
import { defineStage } from "../../pipeline/stage.ts";
import { numberColumn } from "../../table/column.ts";
import type { Field } from "../../table/schema.ts";
import { withColumn, type Table } from "../../table/table.ts";
import type { BinnedRows } from "../../trees/binning.ts";
import {
  BINNING_PARAMS,
  leafFields,
  nameTested,
  ONE_WHOLE_TREE,
  readModel,
  trainForest,
  withLeaf,
} from "../tree-learner.ts";
import { singleTreeParams, varianceImpurity } from "../tree-params.ts";
import { ensembleViews } from "../tree-views.ts";
import { predictionField, withPredictions } from "./regressor.ts";
import { binAmounts, isTreeRegressor, withMeanLabel, type TreeRegressor } from "./tree-regressor.ts";

const params = {
  labelCol,
  ...singleTreeParams,
  varianceCol: param.output({
    label: "Variance column",
    help: "If named, a column with the variance of the training labels in each row's leaf.",
    gives: "double",
    default: "",
  }),
  impurity: varianceImpurity,
};

export const decisionTreeRegressor = defineStage<typeof params, TreeRegressor, BinnedRows>({
  name: "DecisionTreeRegressor",
  title: "Decision tree",
  help: "Predicts a number by a chain of yes-or-no questions. The easiest model to read.",
  family: "Regression",
  followsSpark: { level: "exact" },
  id: "tree",
  params,

  adds(values): Field[] {
    const variance: Field[] = values.varianceCol === "" ? [] : [{ name: values.varianceCol, type: "double" }];
    return [predictionField(values), ...variance, ...leafFields(values, "double")];
  },

  training: {
    preparedFrom: BINNING_PARAMS,
    prepare: binAmounts,
    train: (data, values, onProgress) =>
      withMeanLabel(trainForest(data, { ...values, ...ONE_WHOLE_TREE }, onProgress), data),
    cost: (values) => values.maxDepth + 1,
    annotate: nameTested,
  },

  async transform(model, values, table, pace): Promise<Table> {
    const [predictions] = await readModel(model, values, table, pace);
    let output = withPredictions(model, values, table, predictions);
    if (values.varianceCol !== "") {
      const [variances] = await readModel(model, values, table, pace, { valuesOf: (tree) => tree.impurity });
      output = withColumn(output, { name: values.varianceCol, type: "double" }, numberColumn(variances));
    }
    return withLeaf(model, values, output, pace);
  },

  isModel: isTreeRegressor,
  show: (model, values, place) => ensembleViews(model, { ...values, isBoosted: false }, place),
});
