import { isRecord, sum } from "../../base/collections.ts";
import { Problem, type Fault, type Fix } from "../../base/problem.ts";
import { formatCount, formatNumber, plural, quote } from "../../base/words.ts";
import { logSoftmax, softmaxOfEach } from "../../math/vectors.ts";
import { classLabels, isClasses } from "../../pipeline/classes.ts";
import { rowWeights } from "../../pipeline/labels.ts";
import { param } from "../../pipeline/params.ts";
import { featuresCol, predictionCol, weightCol } from "../../pipeline/shared-params.ts";
import { defineStage, type View } from "../../pipeline/stage.ts";
import { requireField, type Classes, type Field } from "../../table/schema.ts";
import type { Table } from "../../table/table.ts";
import { describeSlot, packedFeatures, visitFeatures } from "../feature-rows.ts";
import { isRankings, rankedSlots, rankingViews, type Rankings } from "../ranking.ts";
import { isSlotNames, nameSlots, type SlotNames } from "../slot-names.ts";
import { evidenceMeasure, strongestEvidence } from "./bayes-evidence.ts";
import { isTallies, tallyRows, type Tallies } from "./class-tallies.ts";
import {
  classifierFields,
  labelCol,
  probabilityCol,
  rawPredictionCol,
  requireThresholds,
  thresholds,
  withClassColumns,
} from "./classifier.ts";
import { LIKELIHOODS, logShare, MODEL_TYPES, scorerFor, type ModelType, type Scorer } from "./likelihoods.ts";
import { isSavedBayes, savedBayesViews, savedScorer, type SavedBayes } from "./saved-bayes.ts";
import { oneClassDoubts } from "./one-class.ts";

const params = {
  labelCol,
  modelType: param.choice({
    label: "Kind",
    help: "Multinomial is for counts, complement for counts in classes of unequal size, bernoulli for 0 or 1, and gaussian for measurements.",
    options: MODEL_TYPES,
    default: "multinomial",
    common: true,
    brief: "{}",
  }),
  smoothing: param.number({
    label: "Smoothing",
    help: "Added to every count, so that a word never seen in a class does not rule it out. Gaussian has none.",
    min: 0,
    below: Infinity,
    default: 1,
    worthTrying: [0.01, 0.1, 1],
    common: true,
  }),
  featuresCol,
  weightCol,
  thresholds,
  predictionCol,
  probabilityCol,
  rawPredictionCol,
};

/** A value that not every kind takes, and the words for its slot. */
interface OddValue {
  where: string;
  value: number;
}

interface Counted {
  classes: Classes;
  tallies: Tallies;
  /** The first negative value, or else the first other than 0 and 1. */
  odd?: OddValue;
}

export interface NaiveBayes {
  classes: Classes;
  modelType: ModelType;
  smoothing: number;
  tallies: Tallies;
  shown?: { strongest: Rankings; names: SlotNames };
}

function takes(modelType: ModelType, value: number): boolean {
  if (modelType === "bernoulli") return value === 0 || value === 1;
  return modelType === "gaussian" || value >= 0;
}

function kindFix(value: ModelType): Fix {
  return { kind: "param", label: `Use the ${value} kind`, param: "modelType", value };
}

function unfitValue(modelType: ModelType, { where, value }: OddValue): Fault {
  const needs = modelType === "bernoulli" ? "takes only 0 and 1" : "takes no negative features";
  return {
    message: `modelType: ${quote(modelType)} naive Bayes ${needs}, but ${where} holds ${formatNumber(value)}.`,
    advice:
      value < 0
        ? 'Set modelType to "gaussian", which takes any number, or leave that column out.'
        : 'Set modelType to "multinomial" for counts or "gaussian" for measurements, or make it 0 or 1 with a Binarizer.',
    param: "modelType",
    fixes: value < 0 ? [kindFix("gaussian")] : [kindFix("multinomial"), kindFix("gaussian")],
  };
}

function centredFeatures(modelType: ModelType, column: string): Problem {
  return new Problem(
    `modelType: ${quote(modelType)} naive Bayes takes no negative features, but a scaler has centred ${quote(column)}.`,
    'Set modelType to "gaussian", or turn the scaler\'s centring off.',
    { param: "modelType", fixes: [kindFix("gaussian")] },
  );
}

function firstOdd(values: Float64Array): number {
  let notBinary = -1;
  for (let at = 0; at < values.length; at++) {
    if (values[at] < 0) return at;
    if (notBinary < 0 && values[at] !== 1) notBinary = at;
  }
  return notBinary;
}

/** A class with no rows is impossible, and does not count among those that are smoothed. */
export function logPriors({
  classes: { counts },
  modelType,
  smoothing,
  tallies: { weights },
}: NaiveBayes): Float64Array {
  const added = modelType === "gaussian" ? 0 : smoothing;
  const whole = sum(weights) + added * counts.filter((count) => count > 0).length;
  return weights.map((weight, owner) => {
    if (counts[owner] === 0) return -Infinity;
    return modelType === "complement" ? 0 : logShare(weight + added, whole);
  });
}

function countedScorer(model: NaiveBayes): Scorer {
  const { modelType, smoothing, tallies } = model;
  return scorerFor(tallies, LIKELIHOODS[modelType](tallies, smoothing), logPriors(model));
}

function isNaiveBayes(value: unknown): boolean {
  if (!isRecord(value) || !isClasses(value.classes)) return false;
  const { modelType, smoothing, tallies, shown } = value;
  const classCount = value.classes.names.length;
  return (
    MODEL_TYPES.some((each) => each === modelType) &&
    typeof smoothing === "number" &&
    smoothing >= 0 &&
    isTallies(tallies, classCount) &&
    (modelType !== "gaussian" || tallies.squares.length === tallies.sums.length) &&
    (shown === undefined ||
      (isRecord(shown) &&
        isRankings(shown.strongest, classCount === 2 ? 1 : classCount) &&
        isSlotNames(shown.names)))
  );
}

function bayesViews({ classes, modelType, tallies: { slots, size, weights }, shown }: NaiveBayes): View[] {
  const seen = `The training rows had values in ${formatCount(slots.length)} of ${plural(size, "feature")}.`;
  const total = sum(weights);
  const shares = classes.names.map((name, owner) => [
    name,
    formatCount(classes.counts[owner]),
    `${formatNumber((100 * weights[owner]) / total)}%`,
  ]);
  const charts = shown && [
    { title: "Evidence", measure: evidenceMeasure(modelType), rankings: shown.strongest },
  ];
  return [
    { kind: "note", text: seen },
    ...(charts ? rankingViews(charts, classes.names, shown.names) : []),
    { kind: "table", title: "Classes", columns: ["Class", "Rows", "Share"], rows: shares },
  ];
}

export const naiveBayes = defineStage<typeof params, NaiveBayes | SavedBayes, Counted>({
  name: "NaiveBayes",
  title: "Naive Bayes",
  help: "Counts how often each feature goes with each class. Very quick, and a good first try on text.",
  family: "Classification",
  followsSpark: { level: "exact" },
  id: "bayes",
  params,

  adds(values, input, purpose): Field[] {
    const isCentred = purpose === "fitting" && requireField(input, values.featuresCol).isCentred;
    if (isCentred && values.modelType !== "gaussian")
      throw centredFeatures(values.modelType, values.featuresCol);
    return classifierFields(values, input, { ranksByProbability: true });
  },

  training: {
    preparedFrom: ["labelCol", "featuresCol", "weightCol"],
    async prepare(values, table, pace): Promise<Counted> {
      const { labels, classes } = classLabels(table, values.labelCol);
      const weights = rowWeights(table, values.weightCol);
      const rows = await packedFeatures(table, values.featuresCol, pace);
      const tallies = await tallyRows(rows, { labels, classCount: classes.names.length, weights }, pace);
      const entry = firstOdd(rows.values);
      if (entry < 0) return { classes, tallies };
      const where = describeSlot(table, values.featuresCol, rows.slots[rows.places[entry]]);
      return { classes, tallies, odd: { where, value: rows.values[entry] } };
    },
    train({ classes, tallies, odd }, values): NaiveBayes {
      const { modelType, smoothing } = values;
      if (odd && !takes(modelType, odd.value)) throw Problem.from(unfitValue(modelType, odd));
      requireThresholds(values.thresholds, classes);
      const squares = modelType === "gaussian" ? tallies.squares : new Float64Array();
      return { classes, modelType, smoothing, tallies: { ...tallies, squares } };
    },
    cost: () => 1,
    async annotate(model, values, table, pace): Promise<NaiveBayes | SavedBayes> {
      if (!("tallies" in model)) return model;
      const strongest = strongestEvidence(model.tallies, model.modelType, model.smoothing);
      const names = await nameSlots(rankedSlots(strongest), table, values.featuresCol, pace);
      return { ...model, shown: { strongest, names } };
    },
  },

  async transform(model, values, table, pace): Promise<Table> {
    const { classes, modelType } = model;
    const classCount = classes.names.length;
    const { size } = "tallies" in model ? model.tallies : model;
    const score = "tallies" in model ? countedScorer(model) : savedScorer(model);
    const raw = new Float64Array(table.rowCount * classCount);
    await visitFeatures(table, { featuresCol: values.featuresCol, size }, pace, (features, row) => {
      for (let entry = 0; entry < features.count; entry++) {
        const value = features.values[entry];
        if (takes(modelType, value)) continue;
        const where = describeSlot(table, values.featuresCol, features.slots[entry]);
        throw Problem.from(unfitValue(modelType, { where, value }));
      }
      score(features, raw, row * classCount);
      if (modelType === "complement") logSoftmax(raw, row * classCount, (row + 1) * classCount);
    });
    const probability = softmaxOfEach(raw, classCount);
    return withClassColumns(table, values, { classes, raw, probability, ranksByProbability: true });
  },

  isModel: (value) => isNaiveBayes(value) || isSavedBayes(value),
  doubts: ({ classes }, values) => oneClassDoubts(values.labelCol, classes),
  show: (model) => ("tallies" in model ? bayesViews(model) : savedBayesViews(model)),
});
