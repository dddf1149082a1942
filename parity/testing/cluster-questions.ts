// What Spark is asked of the clusterers, the topic model and the recommender.
import { XorShiftRandom } from "../../src/math/random.ts";
import { specimens } from "../../src/testing/specimens.ts";
import { columnsOf } from "../../src/testing/tables.ts";
import { dense, forEach, learnedBy, sparse } from "./asking.ts";

function blobs(rowCount, seed) {
  const random = new XorShiftRandom(seed);
  const rows = Array.from({ length: rowCount }, (_, id) => {
    const blob = Math.floor(5 * random.nextDouble());
    const near = (middle) => middle + 0.8 * random.nextGaussian();
    const slots = [blob, 6 + (id % 3), ...(seed === 2 ? [11] : [])];
    return {
      id,
      features: dense(near(3 * (blob % 3)), near(2 * (blob % 2) + 1), near(blob)),
      words: sparse(
        12,
        slots,
        slots.map(() => 0.5 + random.nextDouble()),
      ),
      few: dense(id % 2, 1),
      withZeros: dense(id % 3, 0),
      weight: 0.5 + Math.floor(30 * random.nextDouble()) / 10,
      blob,
    };
  });
  return columnsOf(rows);
}

/** Each of the 15 words is in some document. */
function documents(rowCount, seed) {
  const { features } = specimens("counts", 3, rowCount, seed);
  const isSeen = (row) => row % 9 === 0;
  const withAll = features.map((vector, row) =>
    isSeen(row) ? sparse(15, [2, 5, 8, 11, 14], [1, 2, 1, 3, (row % 4) + 1]) : vector,
  );
  return { id: [...withAll.keys()], features: withAll.with(1, sparse(15, [], [])) };
}

function ratings(rowCount, seed) {
  const random = new XorShiftRandom(seed);
  const below = (count) => Math.floor(count * random.nextDouble());
  const rows = Array.from({ length: rowCount }, (_, id) => {
    const [user, item] = [7 * below(20) - 21, 3 * below(seed === 2 ? 30 : 25)];
    const rating = 1 + ((user + 21 + item) % 4) + below(11) / 10;
    return { id, user, item, rating, signed: rating - 2.5, half: user / 2, one: 1 };
  });
  return columnsOf(rows);
}

export const CLUSTER_DATA = {
  blobs: () => blobs(400, 1),
  fewBlobs: () => blobs(30, 3),
  newBlobs: () => blobs(12, 2),
  documents: () => documents(120, 1),
  newDocuments: () => documents(5, 2),
  ratings: () => ratings(300, 1),
  newRatings: () => ratings(25, 2),
};

const clusterer = (name, columns = ["prediction"], train = "blobs") =>
  learnedBy(name, train, "newBlobs", columns, { seed: 1, k: 4 });
const kMeans = clusterer("KMeans");
const bisect = clusterer("BisectingKMeans");
const mixture = clusterer("GaussianMixture", ["probability", "prediction"]);

function centreQuestions(ask) {
  return {
    ...forEach("k", [2, 3, 7, 13], ask),
    seed: ask({ seed: -(2 ** 40) }),
    weights: ask({ weightCol: "weight" }),
    "two steps": ask({ maxIter: 2 }),
    cosine: ask({ distanceMeasure: "cosine", weightCol: "weight" }),
    "sparse rows": ask({ featuresCol: "words" }),
    "sparse rows, cosine": ask({ featuresCol: "words", distanceMeasure: "cosine" }),
    "fewer different rows than k": ask({ featuresCol: "few" }),
    "cosine of a row of zeros": ask({ featuresCol: "withZeros", distanceMeasure: "cosine" }),
  };
}

// Breeze's digamma and trigamma have fewer digits than ours.
const topics = (params) =>
  learnedBy("LDA", "documents", "newDocuments", ["topicDistribution"], { seed: 1, k: 3 })(params, {
    within: 1e-7,
  });
// Spark seeds each document's inference at random after em, so only the topics can be compared.
const topicsByEm = (params) => ({
  ...topics({ optimizer: "em", ...params }),
  columns: [],
  only: ["termIndices", "termWeights", "docConcentration"],
});
// Factors are float32, and Spark adds them up in another order.
const als = (params) =>
  learnedBy("ALS", "ratings", "newRatings", ["id", "prediction"], {
    seed: 1,
    rank: 3,
    maxIter: 3,
    numItemBlocks: 2,
  })(params, { within: 1e-5 });

export const CLUSTER_QUESTIONS = {
  KMeans: {
    ...centreQuestions(kMeans),
    "a random start": kMeans({ initMode: "random" }),
    "a random start, cosine": kMeans({ initMode: "random", distanceMeasure: "cosine" }),
    "a random start among few rows": clusterer(
      "KMeans",
      ["prediction"],
      "fewBlobs",
    )({ initMode: "random", k: 6 }),
    ...forEach("initSteps", [1, 5], kMeans),
    ...forEach("solver", ["row", "block"], kMeans),
    "no steps": kMeans({ maxIter: 0 }),
    tol: kMeans({ tol: 0.3 }),
  },
  BisectingKMeans: {
    ...centreQuestions(bisect),
    ...forEach("minDivisibleClusterSize", [0.3, 90], (params) => bisect({ ...params, k: 12 })),
  },
  GaussianMixture: {
    ...forEach("k", [2, 4], mixture),
    "seed and weights": mixture({ seed: 7, weightCol: "weight", k: 3 }),
    "two steps": mixture({ maxIter: 2 }),
    tol: mixture({ tol: 2 }),
    "few rows": clusterer("GaussianMixture", ["probability", "prediction"], "fewBlobs")({ k: 2 }),
  },
  LDA: {
    online: topics(),
    "large batches and steps": topics({
      subsamplingRate: 0.7,
      learningOffset: 2,
      learningDecay: 0.7,
      maxIter: 8,
    }),
    "batches that may be empty": topics({ subsamplingRate: 0.01, seed: 5 }),
    "given priors": topics({
      docConcentration: [0.2, 1, 2],
      topicConcentration: 0.5,
      optimizeDocConcentration: false,
    }),
    em: topicsByEm(),
    "em, given priors": topicsByEm({ docConcentration: [1.2], topicConcentration: 1.5, maxIter: 8 }),
    "em, a prior of 1": topicsByEm({ topicConcentration: 1 }),
    "too few priors": topics({ docConcentration: [1, 2] }),
  },
  ALS: {
    explicit: als(),
    drop: als({ coldStartStrategy: "drop" }),
    "rank, regParam and seed": als({ rank: 6, regParam: 0.4, seed: -(2 ** 40), maxIter: 6 }),
    blocks: als({ numUserBlocks: 3 }),
    "no steps": als({ maxIter: 0 }),
    implicit: als({ implicitPrefs: true, alpha: 3, ratingCol: "signed" }),
    "implicit, all ones": als({ implicitPrefs: true, ratingCol: "one" }),
    nonnegative: als({ nonnegative: true, rank: 4 }),
    "implicit and nonnegative": als({ nonnegative: true, implicitPrefs: true }),
    "ids that are not whole": als({ userCol: "half" }),
  },
};
