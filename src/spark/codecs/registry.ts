// A codec for each stage that learns. A stage that learns nothing is its params alone, and needs none.
import type { StageDefinition } from "../../pipeline/stage.ts";
import type { Codec } from "../codec.ts";
import { als } from "./als.ts";
import { naiveBayes } from "./bayes.ts";
import * as categories from "./categories.ts";
import * as clusters from "./clusters.ts";
import * as linear from "./linear.ts";
import * as networks from "./networks.ts";
import { oneVsRest } from "./one-vs-rest.ts";
import * as slots from "./slots.ts";
import { lda } from "./topics.ts";
import { treeCodec } from "./trees.ts";

const CODECS: Partial<Record<string, Codec>> = {
  Imputer: categories.imputer,
  QuantileDiscretizer: categories.quantileDiscretizer,
  StringIndexer: categories.stringIndexer,
  OneHotEncoder: categories.oneHotEncoder,
  TargetEncoder: categories.targetEncoder,
  VectorIndexer: categories.vectorIndexer,
  CountVectorizer: slots.countVectorizer,
  IDF: slots.idf,
  VarianceThresholdSelector: slots.selector,
  UnivariateFeatureSelector: slots.selector,
  ChiSqSelector: slots.selector,
  StandardScaler: slots.standardScaler,
  MinMaxScaler: slots.minMaxScaler,
  MaxAbsScaler: slots.maxAbsScaler,
  RobustScaler: slots.robustScaler,
  PCA: slots.pca,
  LDA: lda,
  LogisticRegression: linear.logisticRegression,
  LinearSVC: linear.linearSvc,
  LinearRegression: linear.linearRegression,
  GeneralizedLinearRegression: linear.generalizedLinearRegression,
  IsotonicRegression: linear.isotonicRegression,
  DecisionTreeClassifier: treeCodec({ isSingle: true, isClassifier: true }),
  RandomForestClassifier: treeCodec({ isClassifier: true }),
  GBTClassifier: treeCodec({ isBoosted: true, isClassifier: true }),
  DecisionTreeRegressor: treeCodec({ isSingle: true }),
  RandomForestRegressor: treeCodec({}),
  GBTRegressor: treeCodec({ isBoosted: true }),
  NaiveBayes: naiveBayes,
  MultilayerPerceptronClassifier: networks.perceptron,
  FMClassifier: networks.fmClassifier,
  FMRegressor: networks.fmRegressor,
  OneVsRest: oneVsRest,
  KMeans: clusters.kMeans,
  BisectingKMeans: clusters.bisectingKMeans,
  GaussianMixture: clusters.gaussianMixture,
  ALS: als,
};

export function codecOf({ name }: StageDefinition): Codec | undefined {
  return CODECS[name];
}
