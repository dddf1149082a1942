import { defineStage } from "../../pipeline/stage.ts";
import type { Table } from "../../table/table.ts";
import { classShares } from "../../trees/tree.ts";
import {
  BINNING_PARAMS,
  leafFields,
  nameTested,
  ONE_WHOLE_TREE,
  readModel,
  trainForest,
  withLeaf,
} from "../tree-learner.ts";
import { singleTreeParams } from "../tree-params.ts";
import { ensembleViews } from "../tree-views.ts";
import { classifierFields, labelCol, likeliest, withClassColumns } from "./classifier.ts";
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

/** The raw score counts a leaf's rows, so it would rank large leaves above pure ones. */
const TRAITS = { ranksByProbability: true } as const;

const params = { labelCol, ...singleTreeParams, ...classTreeParams };

/** So that a leaf is shown with the class that it predicts. */
function underThresholds(model: TreeClassifier, thresholds: number[] | undefined): TreeClassifier {
  if (thresholds?.length !== model.classes.values.length) return model;
  const [tree] = model.trees;
  return {
    ...model,
    trees: [{ ...tree, prediction: likeliest(classShares(tree), thresholds.length, thresholds) }],
  };
}

export const decisionTreeClassifier = defineStage<typeof params, TreeClassifier, ClassRows>({
  name: "DecisionTreeClassifier",
  title: "Decision tree classifier",
  help: "Predicts a class by a chain of yes-or-no questions. The easiest model to read.",
  family: "Classification",
  followsSpark: { level: "exact" },
  id: "tree",
  params,
  adds: (values, input) => [...classifierFields(values, input, TRAITS), ...leafFields(values, "double")],

  training: {
    preparedFrom: BINNING_PARAMS,
    prepare: binClasses,
    relabel: relabelRows,
    train: (data, values, onProgress) => ({
      ...trainForest(data, { ...values, ...ONE_WHOLE_TREE }, onProgress),
      classes: data.classes,
    }),
    cost: (values) => values.maxDepth + 1,
    annotate: nameTested,
  },

  async transform(model, values, table, pace): Promise<Table> {
    const { classes } = model;
    const valueCount = classes.values.length;
    const [raw] = await readModel(model, values, table, pace, {
      valuesOf: (tree) => tree.classWeights as Float64Array,
      valueCount,
    });
    const scores = { ...TRAITS, classes, raw, probability: voteShares(raw, valueCount) };
    return withLeaf(model, values, withClassColumns(table, values, scores), pace);
  },

  isModel: hasClassTrees,
  doubts: ({ classes }, values) => oneClassDoubts(values.labelCol, classes),
  show: (model, values, place) =>
    ensembleViews(underThresholds(model, values.thresholds), { ...values, isBoosted: false }, place),
});
