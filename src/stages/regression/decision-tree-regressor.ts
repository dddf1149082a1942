import { param } from "../../pipeline/params.ts";
import { labelCol } from "../../pipeline/shared-params.ts";
import { defineStage } from "../../pipeline/stage.ts";
import { numberColumn } from "../../table/column.ts";
import type { Field } from "../../table/schema.ts";
import { withColumn, type Table } from "../../table/table.ts";
import type { BinnedRows } from "../../trees/binning.ts";
import { leafNumbers, type Tree } from "../../trees/tree.ts";
import { maxDepth, minInstancesPerNode, treeParams } from "../tree-params.ts";
import { ensembleViews } from "../tree-views.ts";
import {
  BINNING_PARAMS,
  binTable,
  impurity,
  leafCategories,
  predictionField,
  readModel,
  trainForest,
  isTreeRegressor,
  type TreeRegressor,
} from "./tree-regressor.ts";

const ONE_WHOLE_TREE = { numTrees: 1, bootstrap: false, subsamplingRate: 1, featureSubsetStrategy: "all" };

const params = {
  labelCol,
  maxDepth,
  ...treeParams,
  minInstancesPerNode: { ...minInstancesPerNode, common: true },
  leafCol: param.output({ ...treeParams.leafCol, gives: "double" }),
  varianceCol: param.output({
    label: "Variance column",
    help: "If named, a column with the variance of the training labels in each row's leaf.",
    gives: "double",
    default: "",
  }),
  impurity,
};

export const decisionTreeRegressor = defineStage<typeof params, TreeRegressor, BinnedRows>({
  name: "DecisionTreeRegressor",
  title: "Decision tree",
  help: "Predicts a number by a chain of yes-or-no questions. The easiest model to read.",
  family: "Regression",
  id: "tree",
  params,

  adds(values): Field[] {
    const optional = [values.varianceCol, values.leafCol].filter((name) => name !== "");
    return [predictionField(values), ...optional.map((name): Field => ({ name, type: "double" }))];
  },

  training: {
    preparedFrom: BINNING_PARAMS,
    prepare: binTable,
    train: (data, values, onProgress) => trainForest(data, { ...values, ...ONE_WHOLE_TREE }, onProgress),
    cost: (values) => values.maxDepth + 1,
  },

  async transform(model, values, table, pace): Promise<Table> {
    const outputs: [Field, (tree: Tree) => Float64Array][] = [
      [predictionField(values, model), (tree) => tree.prediction],
      [{ name: values.varianceCol, type: "double" }, (tree) => tree.impurity],
      [{ name: values.leafCol, type: "double", categories: leafCategories(model.trees[0]) }, leafNumbers],
    ];
    let output = table;
    for (const [field, valuesOf] of outputs) {
      if (field.name === "") continue;
      const [numbers] = await readModel(model, values, table, pace, { valuesOf });
      output = withColumn(output, field, numberColumn(numbers));
    }
    return output;
  },

  isModel: isTreeRegressor,
  show: (model, _values, page) => ensembleViews(model, true, page),
});
