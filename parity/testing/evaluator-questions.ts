import { EVALUATORS } from "../../src/evaluation/evaluators.ts";
import { XorShiftRandom } from "../../src/math/random.ts";

import { columnsOf } from "../../src/testing/tables.ts";

const dense = (values) => ({ size: values.length, indices: null, values });

/** A fair classifier's output. Fewer `digits` make more ties. */
function classified(rowCount, classCount, digits) {
  const random = new XorShiftRandom(classCount);
  const rows = Array.from({ length: rowCount }, () => {
    const label = Math.floor(classCount * random.nextDouble() ** 2);
    const raw = Array.from({ length: classCount }, (_, number) =>
      Number((random.nextDouble() + (number === label ? 0.4 : 0)).toFixed(digits)),
    );
    const total = raw.reduce((left, right) => left + right) || 1;
    return {
      label,
      prediction: raw.indexOf(Math.max(...raw)),
      rawPrediction: dense(raw),
      probability: dense(raw.map((score) => score / total)),
      score: raw[1],
      weight: Math.floor(30 * random.nextDouble()) / 10,
    };
  });
  return columnsOf(rows);
}

export const EVALUATOR_DATA = {
  rankedLists: () => ({
    prediction: [[3, 9, 1, 8, 2, 7, 11, 12, 13, 14, 5], [4, 1], [1, 2, 3], [], [6, 6, 2]],
    label: [[1, 2, 3, 4, 5], [1, 2, 3], [], [1], [2, 6, 6]],
  }),
  twoClasses: () => classified(3500, 2, 6),
  tiedClasses: () => classified(200, 2, 1),
  fourClasses: () => classified(300, 4, 1),
  lopsidedClasses: () => ({
    ...classified(6, 4, 1),
    // Class 1 is never predicted, and class 3 is never true.
    label: [0, 0, 1, 1, 2, 2],
    prediction: [0, 3, 0, 2, 2, 2],
  }),
};

const LISTS = { type: "array", element: { type: "double" } };

export const EVALUATOR_TYPES = {
  ...Object.fromEntries(Object.keys(EVALUATOR_DATA).map((name) => [name, { prediction: "double" }])),
  rankedLists: { prediction: LISTS, label: LISTS },
};

/** Each case is a table's name and some params, and asks for every metric. */
function questionsOn(stage, cases) {
  const metrics = EVALUATORS.find(({ name }) => name === stage).metrics.map(({ name }) => name);
  const questions = Object.entries(cases).map(([name, [data, params = {}]]) => [
    name,
    { kind: "evaluate", stage, metrics, data, params },
  ]);
  return { [stage]: Object.fromEntries(questions) };
}

const WEIGHTED = { weightCol: "weight" };

const BLOBS = { predictionCol: "blob" };

export const EVALUATOR_QUESTIONS = {
  ...questionsOn("ClusteringEvaluator", {
    plain: ["blobs", BLOBS],
    weightCol: ["blobs", { ...BLOBS, ...WEIGHTED }],
    cosine: ["blobs", { ...BLOBS, ...WEIGHTED, distanceMeasure: "cosine" }],
    "sparse rows": ["blobs", { ...BLOBS, featuresCol: "words" }],
    "sparse rows, cosine": ["blobs", { ...BLOBS, featuresCol: "words", distanceMeasure: "cosine" }],
    "clusters of one row": ["newBlobs", BLOBS],
  }),
  ...questionsOn("RankingEvaluator", { "k 10": ["rankedLists"], "k 2": ["rankedLists", { k: 2 }] }),
  ...questionsOn("RegressionEvaluator", {
    plain: ["scores"],
    weightCol: ["scores", WEIGHTED],
    throughOrigin: ["scores", { throughOrigin: true }],
    both: ["scores", { ...WEIGHTED, throughOrigin: true }],
  }),
  ...questionsOn("BinaryClassificationEvaluator", {
    plain: ["twoClasses"],
    "the whole curve": ["twoClasses", { numBins: 0 }],
    "few bins": ["twoClasses", { numBins: 7 }],
    weightCol: ["twoClasses", WEIGHTED],
    "by probability": ["twoClasses", { rawPredictionCol: "probability" }],
    "a column of numbers": ["twoClasses", { rawPredictionCol: "score" }],
    ties: ["tiedClasses"],
    "weighted ties in bins": ["tiedClasses", { ...WEIGHTED, numBins: 4 }],
  }),
  ...questionsOn("MulticlassClassificationEvaluator", {
    plain: ["fourClasses"],
    "two classes": ["tiedClasses", { metricLabel: 1 }],
    weightCol: ["fourClasses", WEIGHTED],
    "metricLabel and beta": ["fourClasses", { metricLabel: 2, beta: 0.5 }],
    eps: ["fourClasses", { eps: 0.2 }],
    "a class that is never predicted": ["lopsidedClasses", { metricLabel: 1 }],
  }),
};
