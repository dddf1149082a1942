import { Problem, type Fix } from "../base/problem.ts";
import { nearestName, quote, suggest } from "../base/words.ts";
import { resolveParams } from "../pipeline/check-params.ts";
import { inStage } from "../pipeline/pipeline.ts";
import type { Stage, StageDefinition, StageSpec } from "../pipeline/stage.ts";
import type { TrainingJob } from "../pipeline/trainers.ts";
import { decisionTreeClassifier } from "./classification/decision-tree-classifier.ts";
import { fmClassifier } from "./classification/fm-classifier.ts";
import { gbtClassifier } from "./classification/gbt-classifier.ts";
import { linearSvc } from "./classification/linear-svc.ts";
import { logisticRegression } from "./classification/logistic-regression.ts";
import { multilayerPerceptron } from "./classification/multilayer-perceptron.ts";
import { naiveBayes } from "./classification/naive-bayes.ts";
import { oneVsRest } from "./classification/one-vs-rest.ts";
import { randomForestClassifier } from "./classification/random-forest-classifier.ts";
import { bisectingKMeans } from "./clustering/bisecting-k-means.ts";
import { gaussianMixture } from "./clustering/gaussian-mixture.ts";
import { kMeans } from "./clustering/k-means.ts";
import { lda } from "./clustering/lda.ts";
import { binarizer } from "./feature/binarizer.ts";
import { bucketizer } from "./feature/bucketizer.ts";
import { chiSqSelector } from "./feature/chi-sq-selector.ts";
import { countVectorizer } from "./feature/count-vectorizer.ts";
import { elementwiseProduct } from "./feature/elementwise-product.ts";
import { featureHasher } from "./feature/feature-hasher.ts";
import { hashingTF } from "./feature/hashing-tf.ts";
import { idf } from "./feature/idf.ts";
import { imputer } from "./feature/imputer.ts";
import { indexToString } from "./feature/index-to-string.ts";
import { interaction } from "./feature/interaction.ts";
import { maxAbsScaler } from "./feature/max-abs-scaler.ts";
import { minMaxScaler } from "./feature/min-max-scaler.ts";
import { nGram } from "./feature/n-gram.ts";
import { normalizer } from "./feature/normalizer.ts";
import { oneHotEncoder } from "./feature/one-hot-encoder.ts";
import { pca } from "./feature/pca.ts";
import { polynomialExpansion } from "./feature/polynomial-expansion.ts";
import { quantileDiscretizer } from "./feature/quantile-discretizer.ts";
import { regexTokenizer } from "./feature/regex-tokenizer.ts";
import { robustScaler } from "./feature/robust-scaler.ts";
import { standardScaler } from "./feature/standard-scaler.ts";
import { stopWordsRemover } from "./feature/stop-words-remover.ts";
import { stringIndexer } from "./feature/string-indexer.ts";
import { targetEncoder } from "./feature/target-encoder.ts";
import { tokenizer } from "./feature/tokenizer.ts";
import { univariateFeatureSelector } from "./feature/univariate-feature-selector.ts";
import { varianceThresholdSelector } from "./feature/variance-threshold-selector.ts";
import { vectorAssembler } from "./feature/vector-assembler.ts";
import { vectorIndexer } from "./feature/vector-indexer.ts";
import { vectorSlicer } from "./feature/vector-slicer.ts";
import { als } from "./recommendation/als.ts";
import { decisionTreeRegressor } from "./regression/decision-tree-regressor.ts";
import { fmRegressor } from "./regression/fm-regressor.ts";
import { gbtRegressor } from "./regression/gbt-regressor.ts";
import { generalizedLinearRegression } from "./regression/generalized-linear-regression.ts";
import { isotonicRegression } from "./regression/isotonic-regression.ts";
import { linearRegression } from "./regression/linear-regression.ts";
import { randomForestRegressor } from "./regression/random-forest-regressor.ts";

/** In the order in which they stand in a pipeline, which is where a new card goes. The palette has them by family. */
export const STAGES: readonly StageDefinition[] = [
  imputer,
  bucketizer,
  quantileDiscretizer,
  binarizer,
  stringIndexer,
  oneHotEncoder,
  targetEncoder,
  interaction,
  tokenizer,
  regexTokenizer,
  stopWordsRemover,
  nGram,
  hashingTF,
  countVectorizer,
  idf,
  featureHasher,
  vectorAssembler,
  vectorIndexer,
  vectorSlicer,
  varianceThresholdSelector,
  univariateFeatureSelector,
  chiSqSelector,
  polynomialExpansion,
  standardScaler,
  minMaxScaler,
  maxAbsScaler,
  robustScaler,
  normalizer,
  elementwiseProduct,
  pca,
  lda,
  logisticRegression,
  decisionTreeClassifier,
  randomForestClassifier,
  gbtClassifier,
  linearSvc,
  naiveBayes,
  multilayerPerceptron,
  fmClassifier,
  oneVsRest(() => STAGES),
  linearRegression,
  generalizedLinearRegression,
  decisionTreeRegressor,
  randomForestRegressor,
  gbtRegressor,
  isotonicRegression,
  fmRegressor,
  kMeans,
  bisectingKMeans,
  gaussianMixture,
  als,
  indexToString,
];

export function findStage(name: string): StageDefinition | undefined {
  return STAGES.find((definition) => definition.name === name);
}

export function requireStage(name: string): StageDefinition {
  const definition = findStage(name);
  if (definition) return definition;
  const known = STAGES.map((each) => each.name);
  const nearest = nearestName(name, known);
  const fixes: Fix[] = nearest ? [{ kind: "class", label: `Use ${nearest}`, name: nearest }] : [];
  throw new Problem(`Kindling has no stage ${quote(name)}.`, suggest(name, known), { fixes });
}

export function resolveStage({ id, stage, params = {} }: StageSpec): Stage {
  try {
    const definition = requireStage(stage);
    return { id, definition, params: resolveParams(definition, params, id) };
  } catch (error) {
    throw inStage(error, id);
  }
}

/** The part of a fit that runs on a worker. */
export function runTrainingJob(
  job: TrainingJob,
  data: unknown,
  onProgress: (share: number) => void,
): unknown {
  return requireStage(job.stage).training?.train(data, job.params, onProgress, job.part ?? 0);
}
