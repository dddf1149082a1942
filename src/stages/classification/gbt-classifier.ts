import { isRecord } from "../../base/collections.ts";
import type { Pace } from "../../base/pace.ts";
import { classLabels, isClasses } from "../../pipeline/classes.ts";
import { param, type ValuesOf } from "../../pipeline/params.ts";
import { defineStage } from "../../pipeline/stage.ts";
import type { Classes } from "../../table/schema.ts";
import type { Table } from "../../table/table.ts";
import { boost, type Boosted } from "../../trees/boosting.ts";
import { hasBestSizes, isEnsemble } from "../../trees/check-tree.ts";
import { ensembleOf } from "../../trees/ensemble.ts";
import {
  boostedPredicting,
  BOOSTING_BINNING_PARAMS,
  earlyStopNotes,
  heldOutLast,
} from "../boosted-learner.ts";
import { binTable, leafFields, nameTested } from "../tree-learner.ts";
import { boostingParams } from "../tree-params.ts";
import { ensembleViews } from "../tree-views.ts";
import { classifierFields, labelCol, requireTwoClasses, withClassColumns } from "./classifier.ts";
import { oneClassDoubts, requireSeveralClasses } from "./one-class.ts";
import { scoreParams, type ClassRows, type TreeClassifier } from "./tree-classifier.ts";

const params = {
  labelCol,
  ...boostingParams,
  lossType: param.choice({
    label: "Loss",
    help: "What the trees try to lower. Classes have only the logistic loss.",
    options: ["logistic"],
    default: "logistic",
  }),
  ...scoreParams,
};

type Values = ValuesOf<typeof params>;
type Model = TreeClassifier & Boosted;

/** Spark looks only at the rows, so it takes a label whose further classes, such as `__unknown`, have none. */
function twoClasses(classes: Classes, label: string): Classes {
  const { values, names, counts } = classes;
  if (counts.slice(2).some((count) => count > 0)) requireTwoClasses("GBTClassifier", label, classes);
  requireSeveralClasses(label, classes);
  return { ...classes, values: values.slice(0, 2), names: names.slice(0, 2), counts: counts.slice(0, 2) };
}

function signsOf(labels: Float64Array): Float64Array {
  return labels.map((label) => 2 * label - 1);
}

async function prepare(values: Values, table: Table, pace: Pace): Promise<ClassRows> {
  const { rows, trainingCount } = heldOutLast(table, values.validationIndicatorCol);
  const found = classLabels(rows, values.labelCol);
  const classes = twoClasses(found.classes, values.labelCol);
  const labels = signsOf(found.labels);
  return { ...(await binTable(values, rows, { labels, classCount: 0, trainingCount }, pace)), classes };
}

function withScores({ classes }: Model, values: Values, table: Table, margins: Float64Array): Table {
  const raw = new Float64Array(2 * margins.length);
  const probability = new Float64Array(raw.length);
  for (let row = 0; row < margins.length; row++) {
    raw[2 * row] = -margins[row];
    raw[2 * row + 1] = margins[row];
    probability[2 * row] = 1 / (1 + Math.exp(2 * margins[row]));
    probability[2 * row + 1] = 1 - probability[2 * row];
  }
  return withClassColumns(table, values, { classes, raw, probability });
}

function isModel(value: unknown): boolean {
  if (!isRecord(value) || !isClasses(value.classes) || value.classes.values.length !== 2) return false;
  return isEnsemble(value) && hasBestSizes(value);
}

const { rounds, transform } = boostedPredicting(withScores);

export const gbtClassifier = defineStage<typeof params, Model, ClassRows>({
  name: "GBTClassifier",
  title: "Boosted trees classifier",
  help: "Tells two classes apart by adding up small trees, each fitted to the errors of those before. Often the most accurate.",
  family: "Classification",
  followsSpark: { level: "exact", note: "maxIter must be at least 1." },
  id: "trees",
  params,
  adds: (values, input) => [...classifierFields(values, input), ...leafFields(values, "vector")],

  training: {
    preparedFrom: BOOSTING_BINNING_PARAMS,
    prepare,
    relabel: (rows, { labels, classes }) => ({ ...rows, labels: signsOf(labels), classes }),
    train: (data, values, onProgress) => ({
      ...ensembleOf(boost(data, values, onProgress), data),
      classes: data.classes,
    }),
    cost: (values) => values.maxIter * (values.maxDepth + 1),
    annotate: nameTested,
    rounds,
  },

  transform,
  isModel,
  doubts: ({ classes }, values) => oneClassDoubts(values.labelCol, classes),
  show: (model, values, place) => [
    ...earlyStopNotes(model, values.maxIter),
    ...ensembleViews(model, { ...values, isBoosted: true }, place),
  ],
});
