import { defineStage } from "../../pipeline/stage.ts";
import type { Table } from "../../table/table.ts";
import { classShares } from "../../trees/tree.ts";
import {
  BINNING_PARAMS,
  leafFields,
  nameTested,
  readModel,
  trainForest,
  withLeaves,
} from "../tree-learner.ts";
import { forestParams } from "../tree-params.ts";
import { ensembleViews } from "../tree-views.ts";
import { classifierFields, labelCol, withClassColumns } from "./classifier.ts";
import { oneClassDoubts } from "./one-class.ts";
import {
  binClasses,
  classTreeParams,
  hasClassTrees,
  relabelRows,
  voteShares,
  type ClassRows,
  type TreeClassifier,
} from "./tree-classifier.ts";

const params = { labelCol, ...forestParams, ...classTreeParams };

export const randomForestClassifier = defineStage<typeof params, TreeClassifier, ClassRows>({
  name: "RandomForestClassifier",
  title: "Random forest classifier",
  help: "Predicts a class by the votes of many trees, each grown on random rows and features. Needs little tuning.",
  family: "Classification",
  followsSpark: {
    level: "exact",
    note: "Beyond 2^18 slots, or 200 million rows × trees, it makes other draws with the same chances.",
  },
  id: "forest",
  params,
  adds: (values, input) => [...classifierFields(values, input), ...leafFields(values, "vector")],

  training: {
    preparedFrom: BINNING_PARAMS,
    prepare: binClasses,
    relabel: relabelRows,
    train: (data, values, onProgress) => ({
      ...trainForest(data, values, onProgress),
      classes: data.classes,
    }),
    cost: (values) => values.numTrees * (values.maxDepth + 1),
    annotate: nameTested,
  },

  async transform(model, values, table, pace): Promise<Table> {
    const { classes } = model;
    const valueCount = classes.values.length;
    const [raw] = await readModel(model, values, table, pace, { valuesOf: classShares, valueCount });
    const scores = { classes, raw, probability: voteShares(raw, valueCount) };
    return withLeaves(model, values, withClassColumns(table, values, scores), pace);
  },

  isModel: hasClassTrees,
  doubts: ({ classes }, values) => oneClassDoubts(values.labelCol, classes),
  show: (model, values, place) => ensembleViews(model, { ...values, isBoosted: false }, place),
});
