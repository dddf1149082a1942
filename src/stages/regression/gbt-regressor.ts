import { rowsWhere } from "../../base/collections.ts";
import type { Pace } from "../../base/pace.ts";
import { Problem } from "../../base/problem.ts";
import { plural, quote } from "../../base/words.ts";
import { param, type ValuesOf } from "../../pipeline/params.ts";
import { labelCol } from "../../pipeline/shared-params.ts";
import { defineStage, type View } from "../../pipeline/stage.ts";
import { numbersOf, takeRows, type Table } from "../../table/table.ts";
import type { BinnedRows } from "../../trees/binning.ts";
import { boost, firstRounds, type Boosted } from "../../trees/boosting.ts";
import { featureSubsetStrategy, maxDepth, subsamplingRate, treeParams } from "../tree-params.ts";
import { ensembleViews } from "../tree-views.ts";
import {
  aboutTraining,
  BINNING_PARAMS,
  binTable,
  ensembleFields,
  impurity,
  readModel,
  withEnsembleColumns,
  isTreeRegressor,
  type TreeRegressor,
} from "./tree-regressor.ts";

const params = {
  labelCol,
  maxDepth,
  maxIter: param.integer({
    label: "Trees",
    help: "Each corrects those before it.",
    default: 20,
    min: 1,
    worthTrying: [10, 20, 50, 100, 200],
    common: true,
    brief: "{} trees",
  }),
  stepSize: param.number({
    label: "Step",
    help: "Smaller steps need more trees.",
    default: 0.1,
    above: 0,
    max: 1,
    worthTrying: [0.02, 0.05, 0.1, 0.2, 0.3],
    common: true,
  }),
  lossType: param.choice({
    label: "Loss",
    help: "The absolute error minds outliers less than the squared one.",
    options: ["squared", "absolute"],
    default: "squared",
  }),
  subsamplingRate,
  featureSubsetStrategy: { ...featureSubsetStrategy, default: "all" },
  validationIndicatorCol: param.column({
    label: "Stop early on",
    help: "Rows marked true are held out, and boosting stops when it no longer helps them.",
    accepts: ["boolean"],
    onlyForFitting: true,
    default: "",
  }),
  validationTol: param.number({
    label: "Least improvement",
    help: "Stop when a tree lowers the held-out loss by less than this share.",
    default: 0.01,
    min: 0,
    worthTrying: [0, 0.001, 0.01],
  }),
  ...treeParams,
  impurity,
};

type Values = ValuesOf<typeof params>;
type Model = TreeRegressor & Boosted;

function prepare(values: Values, table: Table, pace: Pace): Promise<BinnedRows> {
  const column = values.validationIndicatorCol;
  if (column === "") return binTable(values, table, pace);

  const marks = numbersOf(table, column);
  const training = rowsWhere(table.rowCount, (row) => marks[row] === 0);
  const validation = rowsWhere(table.rowCount, (row) => marks[row] === 1);
  if (training.length === 0 || validation.length === 0) {
    throw new Problem(
      `validationIndicatorCol: ${quote(column)} is true in ${plural(validation.length, "row")} and false in ${training.length}.`,
      "Early stopping needs rows of both kinds. Pick another column, or none.",
      { param: "validationIndicatorCol" },
    );
  }
  // As in Spark, a row with no mark is in neither part.
  const rows = new Uint32Array(training.length + validation.length);
  rows.set(training);
  rows.set(validation, training.length);
  return binTable(values, takeRows(table, rows), pace, training.length);
}

async function transformEach(
  model: Model,
  rounds: number[],
  values: Values,
  table: Table,
  pace: Pace,
): Promise<Table[]> {
  const shorter = rounds.map((count) => firstRounds(model, count));
  const predictions = await readModel(model, values, table, pace, {
    after: shorter.map(({ trees }) => trees.length),
  });
  return Promise.all(
    shorter.map((each, index) => withEnsembleColumns(each, values, table, predictions[index], pace)),
  );
}

export const gbtRegressor = defineStage<typeof params, Model, BinnedRows>({
  name: "GBTRegressor",
  title: "Boosted trees",
  help: "Predicts a number by adding up small trees, each fitted to the errors of those before. Often the most accurate.",
  family: "Regression",
  id: "trees",
  params,
  adds: ensembleFields,

  training: {
    preparedFrom: [...BINNING_PARAMS, "validationIndicatorCol"],
    prepare,
    train: (data, values, onProgress) => ({ ...boost(data, values, onProgress), ...aboutTraining(data) }),
    cost: (values) => values.maxIter * (values.maxDepth + 1),
    rounds: { param: "maxIter", first: firstRounds, transformEach },
  },

  async transform(model, values, table, pace): Promise<Table> {
    const [predictions] = await readModel(model, values, table, pace);
    return withEnsembleColumns(model, values, table, predictions, pace);
  },

  isModel: isTreeRegressor,

  show(model, { maxIter }, page): View[] {
    const views = ensembleViews(model, false, page);
    if (model.trees.length === maxIter) return views;
    return [
      { kind: "note", text: `Stopped early, and kept ${model.trees.length} of ${plural(maxIter, "tree")}.` },
      ...views,
    ];
  },
});
