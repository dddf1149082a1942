import { Problem, type Fault } from "../../base/problem.ts";
import { formatNumber, quote } from "../../base/words.ts";
import { softmaxOfEach } from "../../math/vectors.ts";
import { param, type ValuesOf } from "../../pipeline/params.ts";
import { defineStage } from "../../pipeline/stage.ts";
import { requireField, type Field } from "../../table/schema.ts";
import { vectorSize } from "../../table/slots.ts";
import type { Table } from "../../table/table.ts";
import { marginsOf } from "../linear/coefficients.ts";
import { elasticNetParam, linearParams, regParam } from "../linear/linear-params.ts";
import {
  classifierFields,
  labelCol,
  probabilityCol,
  rawPredictionCol,
  requireThresholds,
  thresholds,
  withClassColumns,
} from "./classifier.ts";
import {
  isLinearClassifier,
  linearDoubts,
  linearTraining,
  linearViews,
  opposedMargins,
  type LinearClassifier,
  type LinearExamples,
} from "./linear-classifier.ts";
import { boundParams, checkBounds } from "./logistic-bounds.ts";
import { trainLogistic } from "./logistic-training.ts";

const EVEN = 0.5;
const SAME_THRESHOLD = 1e-5;

const params = {
  labelCol,
  regParam,
  elasticNetParam,
  ...linearParams,
  family: param.choice({
    label: "Family",
    help: "Binomial learns one score for two classes, and multinomial one for each class. Auto goes by the label.",
    options: ["auto", "binomial", "multinomial"],
    default: "auto",
  }),
  threshold: param.number({
    label: "Threshold",
    help: "Of two classes, the second is predicted where its probability is above this.",
    min: 0,
    max: 1,
    default: EVEN,
    worthTrying: [0.3, 0.5, 0.7],
  }),
  thresholds,
  probabilityCol,
  rawPredictionCol,
  ...boundParams,
};

type Settings = ValuesOf<typeof params>;

/** For two classes, from whichever of the two params is set. */
function thresholdOf({ threshold, thresholds: each }: Settings): number {
  if (each?.length !== 2) return threshold;
  const implied = 1 / (1 + each[0] / each[1]);
  if (threshold === EVEN || Math.abs(threshold - implied) < SAME_THRESHOLD) return implied;
  throw new Problem(
    `threshold is ${threshold}, but thresholds ${quote(each)} stands for ${formatNumber(implied)}.`,
    "Set only one of the two.",
    {
      param: "thresholds",
      fixes: [{ kind: "param", label: "Remove thresholds", param: "thresholds", value: undefined }],
    },
  );
}

/** Rounded as Spark rounds them, which decides the rows that tie on a curve. */
function binomialProbabilities(margins: Float64Array): Float64Array {
  const probability = new Float64Array(2 * margins.length);
  for (let row = 0; row < margins.length; row++) {
    probability[2 * row] = 1 / (1 + Math.exp(margins[row]));
    probability[2 * row + 1] = 1 - probability[2 * row];
  }
  return probability;
}

function classesAbove(threshold: number, probability: Float64Array): Float64Array {
  const chosen = new Float64Array(probability.length / 2);
  // A probability that has rounded to 0 is still above a threshold of 0.
  return chosen.map((_, row) => Number(threshold === 0 || probability[2 * row + 1] > threshold));
}

function thresholdDoubts(
  { coefficients }: LinearClassifier,
  { threshold, thresholds: each }: Settings,
): Fault[] {
  const width = coefficients.intercepts.length;
  if (threshold === EVEN || width === 1 || each?.length === 2) return [];
  return [
    {
      message: `threshold has no effect on ${width === 2 ? 'the family "multinomial"' : `${width} classes`}.`,
      advice: "Set thresholds, with one value for each class.",
      param: "threshold",
      fixes: [{ kind: "param", label: "Remove threshold", param: "threshold", value: undefined }],
    },
  ];
}

export const logisticRegression = defineStage<typeof params, LinearClassifier, LinearExamples>({
  name: "LogisticRegression",
  title: "Logistic regression",
  help: "Gives each class a probability, from a weighted sum of the features. Quick, and good on text.",
  family: "Classification",
  followsSpark: { level: "exact" },
  id: "logistic",
  params,

  adds(values, input): Field[] {
    thresholdOf(values);
    checkBounds(values, vectorSize(requireField(input, values.featuresCol)));
    return classifierFields(values, input);
  },

  training: {
    ...linearTraining,
    train(examples, values, onProgress): LinearClassifier {
      requireThresholds(values.thresholds, examples.classes);
      return trainLogistic(examples, values, onProgress);
    },
  },

  async transform({ classes, coefficients }, values, table, pace): Promise<Table> {
    const margins = await marginsOf(coefficients, table, values.featuresCol, pace);
    const width = coefficients.intercepts.length;
    if (width > 1) {
      const scores = { classes, raw: margins, probability: softmaxOfEach(margins, width) };
      return withClassColumns(table, { ...values, threshold: EVEN }, scores);
    }
    const probability = binomialProbabilities(margins);
    const chosen = classesAbove(thresholdOf(values), probability);
    return withClassColumns(table, values, { classes, raw: opposedMargins(margins), probability, chosen });
  },

  isModel: isLinearClassifier,
  doubts: (model, values) => [...linearDoubts(model, values), ...thresholdDoubts(model, values)],
  show: linearViews,
});
