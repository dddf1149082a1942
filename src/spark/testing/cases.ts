// Pipelines that between them hold every stage, each with columns of its own.
const stage = (name, id, params) => ({ id, stage: name, params });
const from = (name, inputCol, id, params = {}) => stage(name, id, { inputCol, outputCol: id, ...params });
const fromAll = (name, inputCols, id, params = {}) =>
  stage(name, id, { inputCols, outputCol: id, ...params });
const fromEach = (name, inputCols, id, params = {}) =>
  stage(name, id, { inputCols, outputCols: inputCols.map((_, index) => `${id}${index}`), ...params });
const select = (name, id, params) => stage(name, id, { outputCol: id, ...params });
const learner = (name, id, params = {}) => stage(name, id, { predictionCol: id, ...params });
const scorer = (name, id, params) => learner(name, id, { rawPredictionCol: `${id}Raw`, ...params });
const classifier = (name, id, params) => scorer(name, id, { probabilityCol: `${id}Shares`, ...params });

const NUMBERS = ["hour", "open", "warmth", "rain", "tilt"];
const numbers = fromAll("VectorAssembler", NUMBERS, "features");
const scaled = [
  fromAll("VectorAssembler", NUMBERS, "numbers"),
  from("StandardScaler", "numbers", "features", { withMean: true }),
];
const level = from("StringIndexer", "level", "class");
const town = from("StringIndexer", "town", "townIndex", { handleInvalid: "keep" });
const words = from("Tokenizer", "text", "words");
const SMALL = { maxDepth: 3, seed: 1 };

/** Fitted on either side. */
export const PIPELINES = {
  common: [
    from("Imputer", "gappy", "filled"),
    town,
    level,
    from("OneHotEncoder", "townIndex", "townSlots"),
    fromAll("VectorAssembler", ["hour", "filled", "rain", "townSlots"], "numbers"),
    from("StandardScaler", "numbers", "features"),
    classifier("LogisticRegression", "logistic", { labelCol: "class", regParam: 0.02, maxIter: 8 }),
    learner("GBTRegressor", "boosted", { ...SMALL, featuresCol: "numbers", maxIter: 2 }),
  ],
  columns: [
    fromEach("Imputer", ["gappy", "hour"], "filled", { strategy: "median", missingValue: 3 }),
    from("Bucketizer", "warmth", "band", { splits: ["-Infinity", 10, 20.5, "Infinity"] }),
    from("QuantileDiscretizer", "tilt", "quartile", { numBuckets: 4 }),
    fromEach("QuantileDiscretizer", ["warmth", "hour"], "part", { numBucketsArray: [3, 5] }),
    from("Binarizer", "rain", "isWet", { threshold: 0.5 }),
    fromEach("Binarizer", ["warmth", "tilt"], "isHigh", { thresholds: [12, 0] }),
    fromEach("StringIndexer", ["town", "sky"], "index", {
      handleInvalid: "keep",
      stringOrderType: "alphabetDesc",
    }),
    fromEach("OneHotEncoder", ["index0", "open"], "slots", { dropLast: false, handleInvalid: "keep" }),
    fromAll("Interaction", ["slots1", "index1", "tilt"], "products"),
    fromAll("FeatureHasher", ["town", "hour", "warmth"], "hashed", {
      numFeatures: 16,
      categoricalCols: ["hour"],
    }),
    from("IndexToString", "band", "bandName", { labels: ["cold", "mild", "hot"] }),
  ],
  means: [
    town,
    from("TargetEncoder", "townIndex", "share", { labelCol: "busy", smoothing: 4, handleInvalid: "keep" }),
    fromEach("TargetEncoder", ["hour", "open"], "mean", { targetType: "continuous", handleInvalid: "keep" }),
  ],
  slots: [
    fromAll("VectorAssembler", ["sky", ...NUMBERS], "features"),
    from("VectorIndexer", "features", "indexed", { maxCategories: 4, handleInvalid: "keep" }),
    from("VectorSlicer", "features", "sliced", { indices: [3], names: ["hour"] }),
    select("VarianceThresholdSelector", "varying", { varianceThreshold: 1 }),
    select("UnivariateFeatureSelector", "telling", {
      featureType: "continuous",
      labelType: "continuous",
      selectionThreshold: 2,
    }),
    select("ChiSqSelector", "tested", { labelCol: "busy", numTopFeatures: 3 }),
    from("PolynomialExpansion", "sliced", "powers"),
    from("MinMaxScaler", "features", "ranged", { min: -1, max: 2 }),
    from("MaxAbsScaler", "features", "bounded"),
    from("RobustScaler", "features", "robust", { withCentering: true }),
    from("Normalizer", "features", "unit", { p: "Infinity" }),
    from("ElementwiseProduct", "sliced", "weighed", { scalingVec: [2, -0.5] }),
    from("PCA", "features", "components", { k: 3 }),
  ],
  text: [
    from("RegexTokenizer", "text", "words", { pattern: "\\W+" }),
    from("StopWordsRemover", "words", "kept"),
    from("NGram", "kept", "pairs"),
    from("HashingTF", "pairs", "hashed", { numFeatures: 128 }),
    from("CountVectorizer", "kept", "counts", { minDF: 2 }),
    from("IDF", "hashed", "features", { minDocFreq: 2 }),
    classifier("NaiveBayes", "bayes", { labelCol: "busy" }),
  ],
  wide: [
    words,
    from("HashingTF", "words", "features", { numFeatures: 300, binary: true }),
    level,
    classifier("NaiveBayes", "complement", { labelCol: "class", modelType: "complement", smoothing: 0.5 }),
    classifier("NaiveBayes", "bernoulli", {
      labelCol: "class",
      modelType: "bernoulli",
      thresholds: [0.5, 0.2, 0.3],
    }),
    classifier("LogisticRegression", "lasso", {
      labelCol: "class",
      regParam: 0.02,
      elasticNetParam: 1,
      maxIter: 5,
    }),
    classifier("LogisticRegression", "ridge", {
      labelCol: "busy",
      regParam: 0.1,
      maxIter: 5,
      threshold: 0.4,
    }),
    classifier("RandomForestClassifier", "forest", { ...SMALL, labelCol: "busy", numTrees: 3 }),
    classifier("MultilayerPerceptronClassifier", "network", {
      labelCol: "class",
      layers: [300, 2, 3],
      maxIter: 4,
    }),
    learner("FMRegressor", "machine", { factorSize: 2, maxIter: 4, stepSize: 0.1, regParam: 0.01 }),
    learner("LinearRegression", "linear", { regParam: 0.5, solver: "l-bfgs", maxIter: 5 }),
    learner("KMeans", "cluster", { k: 3, maxIter: 3, distanceMeasure: "cosine" }),
  ],
  trees: [
    town,
    level,
    fromAll("VectorAssembler", ["townIndex", ...NUMBERS], "features"),
    classifier("DecisionTreeClassifier", "tree", {
      ...SMALL,
      labelCol: "class",
      impurity: "entropy",
      leafCol: "leaf",
    }),
    classifier("RandomForestClassifier", "forest", {
      ...SMALL,
      labelCol: "class",
      numTrees: 4,
      thresholds: [0.3, 0.3, 0.4],
    }),
    classifier("GBTClassifier", "boosted", { ...SMALL, labelCol: "busy", maxIter: 3, leafCol: "leaves" }),
    learner("DecisionTreeRegressor", "amount", { maxDepth: 5, varianceCol: "variance" }),
    learner("RandomForestRegressor", "mean", { ...SMALL, numTrees: 3 }),
    learner("GBTRegressor", "median", { ...SMALL, maxIter: 3, lossType: "absolute" }),
  ],
  classifiers: [
    ...scaled,
    level,
    classifier("LogisticRegression", "bounded", {
      labelCol: "busy",
      maxIter: 5,
      thresholds: [0.7, 0.3],
      lowerBoundsOnCoefficients: [[0, 0, 0, -1, -2]],
      upperBoundsOnIntercepts: [1],
    }),
    scorer("LinearSVC", "svm", { labelCol: "busy", maxIter: 5, threshold: 0.25 }),
    classifier("NaiveBayes", "bayes", { labelCol: "class", modelType: "gaussian" }),
    classifier("MultilayerPerceptronClassifier", "network", {
      labelCol: "class",
      layers: [5, 4, 3],
      maxIter: 5,
    }),
    classifier("FMClassifier", "machine", { labelCol: "busy", factorSize: 3, maxIter: 5, stepSize: 0.1 }),
    learner("OneVsRest", "each", {
      labelCol: "class",
      classifier: { stage: "LogisticRegression", params: { maxIter: 4, regParam: 0.1 } },
    }),
  ],
  regressors: [
    numbers,
    learner("LinearRegression", "linear"),
    learner("LinearRegression", "huber", { loss: "huber", maxIter: 5 }),
    learner("GeneralizedLinearRegression", "glm", {
      family: "poisson",
      offsetCol: "tilt",
      linkPredictionCol: "link",
    }),
    learner("GeneralizedLinearRegression", "tweedie", {
      family: "tweedie",
      variancePower: 1.5,
      linkPower: 0,
    }),
    learner("IsotonicRegression", "rising", { featureIndex: 2 }),
    learner("IsotonicRegression", "falling", { featuresCol: "rain", isotonic: false }),
  ],
  clusters: [
    numbers,
    learner("KMeans", "means", { k: 3, maxIter: 4 }),
    learner("BisectingKMeans", "halves", { k: 5, maxIter: 3 }),
    learner("BisectingKMeans", "angles", { k: 3, maxIter: 3, distanceMeasure: "cosine" }),
    learner("GaussianMixture", "mixture", { featuresCol: "pair", k: 2, maxIter: 4 }),
  ],
  topics: [
    words,
    from("CountVectorizer", "words", "features"),
    stage("LDA", "topics", { k: 3, maxIter: 3, subsamplingRate: 1 }),
  ],
  counted: [
    words,
    from("CountVectorizer", "words", "features"),
    stage("LDA", "topics", { k: 3, maxIter: 3, optimizer: "em" }),
  ],
  ratings: [
    from("StringIndexer", "userName", "userIndex", { handleInvalid: "keep" }),
    learner("ALS", "guess", {
      userCol: "userIndex",
      rank: 3,
      maxIter: 2,
      numUserBlocks: 1,
      numItemBlocks: 2,
    }),
  ],
};

/** Spark cannot fit these as they stand, so they go only one way. */
export const REPAIRED = {
  labels: [
    fromAll("VectorAssembler", ["wind.speed", "warmth", "rain"], "features"),
    classifier("LogisticRegression", "signed", { labelCol: "sign", lowerBoundsOnIntercepts: ["-Infinity"] }),
    classifier("DecisionTreeClassifier", "flag", { labelCol: "isBusy", pruneTree: false }),
  ],
  names: [
    ...scaled,
    level,
    classifier("MultilayerPerceptronClassifier", "network", {
      labelCol: "class",
      layers: ["auto", 3, "auto"],
      maxIter: 5,
    }),
    from("IndexToString", "network", "answer"),
    learner("OneVsRest", "each", {
      labelCol: "sign",
      classifier: {
        stage: "MultilayerPerceptronClassifier",
        params: { layers: ["auto", "auto"], maxIter: 3 },
      },
    }),
  ],
  emptyClass: [
    from("StringIndexer", "busy", "class", { handleInvalid: "keep" }),
    fromAll("VectorAssembler", ["hour", "open", "warmth", "rain"], "features"),
    classifier("NaiveBayes", "bayes", { labelCol: "class" }),
    classifier("NaiveBayes", "bell", { labelCol: "class", modelType: "gaussian" }),
    classifier("LogisticRegression", "logistic", { labelCol: "class", maxIter: 5 }),
    classifier("GBTClassifier", "boosted", { ...SMALL, labelCol: "class", maxIter: 2 }),
  ],
  ids: [learner("ALS", "guess", { userCol: "userName", itemCol: "itemCode", rank: 3, implicitPrefs: true })],
  dropped: [learner("ALS", "guess", { rank: 2, coldStartStrategy: "drop", ratingCol: "" })],
  marks: [
    from("StringIndexer", "road.kind", "road"),
    from("OneHotEncoder", "road", "roadSlots"),
    from("Binarizer", "hour", "isLate", { threshold: 12 }),
    from("MaxAbsScaler", "pair", "bounded"),
    fromAll("VectorAssembler", ["roadSlots", "pair", "gappy"], "all", { handleInvalid: "keep" }),
    fromAll("VectorAssembler", ["roadSlots", "hour"], "some"),
    from("VectorSlicer", "some", "sliced", { names: ["road.kind=lane", "hour"] }),
    fromAll("Interaction", ["bounded", "road"], "products"),
  ],
  amounts: [
    from("TargetEncoder", "open", "mean", { targetType: "continuous" }),
    fromAll("Interaction", ["mean", "tilt"], "products"),
  ],
};

/** Spark's tuners around a pipeline, and around a pipeline's last stage. Each grid is of the last stage. */
export const TUNED = {
  crossValidated: {
    stages: [
      town,
      fromAll("VectorAssembler", ["townIndex", "warmth", "rain"], "features"),
      stage("DecisionTreeRegressor", "tree", {}),
    ],
    tuner: { name: "CrossValidator", isOutside: true, param: "maxDepth", values: [1, 3] },
  },
  split: {
    stages: [numbers, stage("LinearRegression", "linear", {})],
    tuner: { name: "TrainValidationSplit", isOutside: false, param: "regParam", values: [50, 0.5] },
  },
};
