// Notebooks that between them hold every step, split, kind of fold and repair.
import { STEP_QUESTIONS } from "../parity/testing/step-questions.ts";
import { stageSpec } from "../src/testing/cells.ts";
import { csvOf, rentals } from "../src/testing/tables.ts";

const cycle = (count, values, step = 1) =>
  Array.from({ length: count }, (_, row) => values[Math.floor(row / step) % values.length]);
const data = (name, fields) => ({ name, type: "data", file: `${name}.csv`, ...fields });
const table = (name, input, ...steps) => ({ name, type: "table", input, steps });

export const SHAPING_FILES = {
  "orders.csv": csvOf({
    id: [...Array(40).keys()],
    shop: cycle(40, ["a", "b", null, "é", "a", "c", "b"]),
    size: cycle(40, [1, 2, "?", 4, 2], 2),
    price: cycle(40, [1.5, null, 20.25, "NA", -3, 7.75, 0, 1.5, 12]),
    cost: cycle(40, [0.5, 2.25, null, 4, 1, 9.5]),
    paid: cycle(40, [true, false, null, true]),
    "trip.km": cycle(40, [3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5]),
    day: cycle(40, ["2024-03-01", "2024-02-29", null, "2023-12-31"]),
    Cost: cycle(40, [1, 2]),
  }),
  "shops.csv": csvOf({
    shop: ["a", "b", "b", null, "z"],
    town: ["Oslo", "Bern", "Rome", "Nowhere", "Graz"],
    size: [1, 2, 4, null, 2],
  }),
};

const MORE_STEPS = {
  rename: [
    { op: "rename", column: "trip.km", to: "a`b.*" },
    { op: "derive", column: "c.d", expr: "`a``b.*` * 1.5 + rand()" },
  ],
  number: [
    { op: "filter", where: "trip.km > 2 AND shop NOT LIKE '${x}%'" },
    { op: "number", column: "n", start: 5 },
  ],
  learned: [
    { op: "fill", columns: ["size", "price"], using: "mean" },
    { op: "fill", columns: ["cost"], using: "median" },
    { op: "fill", columns: ["shop", "paid", "day"], using: "commonest" },
  ],
  widening: [
    { op: "fill", columns: ["size"], value: 0.5 },
    { op: "fill", columns: ["day"], value: "2000-01-01" },
  ],
  firsts: [{ op: "distinct", columns: ["shop", "paid"] }],
  counted: [{ op: "sample", count: 7, seed: 3 }],
  byClass: [{ op: "sample", fraction: 0.5, by: "shop", fractions: [{ value: "a", fraction: 0.2 }] }],
  shares: [
    {
      op: "group",
      by: ["trip.km"],
      aggregates: [
        { fn: "mean", column: "paid" },
        { fn: "max", column: "day", as: "last.day" },
      ],
    },
  ],
  otherKey: [
    { op: "join", with: "shops", on: ["trip.km"], rightOn: ["size"] },
    { op: "sort", by: [{ column: "id" }, { column: "town" }] },
  ],
  lenient: [{ op: "cast", columns: ["shop"], type: "double", orMissing: true }],
};

const STEP_LISTS = {
  ...Object.fromEntries(Object.entries(STEP_QUESTIONS).map(([name, { steps }]) => [name, steps])),
  ...MORE_STEPS,
};
const split = (name, input, kind, column) => ({
  name,
  type: "split",
  input,
  weights: [2, 1],
  seed: 4,
  kind,
  column,
});

export const SHAPING = [
  data("orders"),
  data("shops"),
  ...Object.entries(STEP_LISTS).map(([name, steps]) => table(name, "orders", ...steps)),
  split("random", "union"),
  split("stratified", "orders", "stratified", "shop"),
  split("grouped", "orders", "group", "trip.km"),
  split("timed", "orders", "time", "trip.km"),
];

export function linksIn(cells) {
  return cells.flatMap(({ name, type }) => (type === "split" ? [`${name}.train`, `${name}.test`] : [name]));
}

function learningRows(count, seed) {
  const { id, hour, sky, open, warmth, rain, label } = rentals(count, seed);
  const isBusy = label.map((amount, row) => amount + 25 * Math.sin(row) > 85);
  return csvOf({
    id,
    hour,
    open,
    "warmth.c": warmth,
    rain: rain.map((value, row) => (row % 11 === 3 ? null : value)),
    town: sky.map((value) => `Town ${value}`),
    amount: label,
    sign: isBusy.map((is) => (is ? 1 : -1)),
    isBusy,
    mood: isBusy.map((is) => (is ? "busy" : "calm")),
    level: label.map((amount, row) => (row === 7 ? "rare" : amount < 75 ? "low" : "high")),
    fold: id.map((row) => row % 2),
    user: id.map((row) => `user ${(7 * row) % 9}`),
    item: id.map((row) => 5_000_000_000 + ((row * row) % 7)),
  });
}

export const LEARNING_FILES = { "rows.csv": learningRows(160, 1), "later.csv": learningRows(30, 2) };

const assemble = stageSpec("assemble", "VectorAssembler", {
  inputCols: ["hour", "open", "warmth.c", "rain"],
  outputCol: "features",
});
const indexed = (inputCol) => stageSpec("classes", "StringIndexer", { inputCol, outputCol: "label" });
const linear = [assemble, stageSpec("learn", "LinearRegression", { labelCol: "amount" })];
const logistic = (labelCol) => stageSpec("learn", "LogisticRegression", { labelCol, maxIter: 4 });
const tree = (labelCol) => stageSpec("learn", "DecisionTreeClassifier", { labelCol, maxDepth: 2 });
const penalties = { "learn.regParam": [0.01, 1] };
const byArea = (labelCol, metricName) => ({
  stage: "BinaryClassificationEvaluator",
  params: { labelCol, metricName },
});

export const PREPARING = [
  data("rows"),
  data("later"),
  table(
    "filled",
    "rows",
    { op: "fill", columns: ["rain"], using: "median" },
    { op: "derive", column: "digit", expr: "regexp_extract(town, ' ([0-9])', 1)" },
  ),
  table("few", "filled", { op: "limit", count: 7 }),
  { name: "parts", type: "split", input: "filled", weights: [0.75, 0.25], seed: 2 },
];

/** By name: the stages, more fields of the fit, and more fields of the evaluation. */
export const LESSONS = {
  grid: [linear, { search: { grid: penalties, numFolds: 2, from: "learn" } }],
  signs: [
    [assemble, logistic("sign")],
    {
      threshold: 0.3,
      search: { grid: penalties, trainRatio: 0.7, evaluator: byArea("sign", "areaUnderPR"), positive: -1 },
    },
    { positive: -1 },
  ],
  flags: [[assemble, tree("isBusy")], {}],
  names: [
    [indexed("mood"), assemble, logistic("label")],
    { search: { grid: penalties, numFolds: 2, stratified: true } },
    { positive: "busy" },
  ],
  rare: [
    [indexed("level"), assemble, tree("label")],
    { search: { grid: { "learn.maxDepth": [1, 2] }, numFolds: 2 } },
    { labelCol: "level" },
  ],
  groups: [linear, { search: { grid: penalties, numFolds: 2, groupCol: "hour" } }, { by: "warmth.c" }],
  times: [linear, { search: { grid: penalties, numFolds: 2, timeCol: "hour" } }, { by: "town" }],
  given: [
    linear,
    {
      search: { grid: penalties, numFolds: 2, foldCol: "fold", choose: { params: { "learn.regParam": 1 } } },
    },
  ],
  repeated: [
    [assemble, tree("isBusy")],
    { search: { grid: { "learn.maxDepth": [1, 2] }, trainRatio: 0.6, repeats: 2, stratified: true } },
  ],
  padded: [
    [
      stageSpec("classes", "StringIndexer", { inputCol: "mood", outputCol: "label", handleInvalid: "keep" }),
      assemble,
      tree("label"),
    ],
    { search: { grid: { "learn.maxDepth": [1, 2] }, trainRatio: 0.7, evaluator: byArea("label") } },
  ],
  blanks: [
    [
      stageSpec("index", "StringIndexer", {
        inputCols: ["digit", "mood"],
        outputCols: ["a", "b"],
        handleInvalid: "keep",
      }),
      stageSpec("encode", "OneHotEncoder", { inputCols: ["a", "b"], outputCols: ["digits", "moods"] }),
      stageSpec("assemble", "VectorAssembler", {
        inputCols: ["digits", "moods", "hour"],
        outputCol: "features",
      }),
      stageSpec("learn", "DecisionTreeRegressor", { labelCol: "amount", maxDepth: 4 }),
    ],
    {},
  ],
  single: [linear, { input: "few", search: { grid: penalties, leaveOut: 1 } }],
  kinder: [
    [
      indexed("level"),
      assemble,
      stageSpec("flag", "Binarizer", { inputCol: "hour", outputCol: "late", threshold: 12 }),
      stageSpec("slice", "VectorSlicer", {
        inputCol: "features",
        outputCol: "sliced",
        names: ["warmth.c", "hour"],
      }),
      stageSpec("scale", "MinMaxScaler", { inputCol: "sliced", outputCol: "scaled" }),
      stageSpec("cross", "Interaction", { inputCols: ["late", "scaled"], outputCol: "crossed" }),
      stageSpec("learn", "OneVsRest", {
        featuresCol: "crossed",
        rawPredictionCol: "margins",
        classifier: { stage: "LogisticRegression", params: { maxIter: 2 } },
      }),
      stageSpec("spell", "IndexToString", { inputCol: "prediction", outputCol: "guess" }),
    ],
    { search: { grid: { "learn.classifier.regParam": [0.1, 1] }, trainRatio: 0.6 } },
  ],
  nested: [linear, { search: { grid: penalties, trainRatio: 0.6, nested: 2 } }],
  drawn: [
    linear,
    {
      search: {
        grid: penalties,
        ranges: { "learn.regParam": "log" },
        strategy: "random",
        maxCandidates: 3,
        trainRatio: 0.6,
      },
    },
  ],
  halved: [
    linear,
    {
      search: {
        grid: { "learn.regParam": [0.01, 0.1, 1, 2, 4, 8, 16] },
        strategy: "halving",
        trainRatio: 0.7,
      },
    },
  ],
  rivals: [
    [assemble, logistic("isBusy")],
    { search: { grid: penalties, rivals: ["flagsStages"], trainRatio: 0.7, evaluator: byArea("isBusy") } },
  ],
  means: [
    [
      stageSpec("index", "StringIndexer", { inputCol: "town", outputCol: "townIndex" }),
      stageSpec("target", "TargetEncoder", {
        inputCol: "townIndex",
        outputCol: "townMean",
        labelCol: "amount",
        targetType: "continuous",
      }),
      stageSpec("assemble", "VectorAssembler", { inputCols: ["hour", "townMean"], outputCol: "features" }),
      stageSpec("learn", "DecisionTreeRegressor", { labelCol: "amount", maxDepth: 3 }),
    ],
    {},
  ],
  network: [
    [
      indexed("level"),
      assemble,
      stageSpec("learn", "MultilayerPerceptronClassifier", { layers: ["auto", 3, "auto"], maxIter: 2 }),
    ],
    {},
  ],
  tastes: [
    [
      stageSpec("als", "ALS", {
        userCol: "user",
        itemCol: "item",
        ratingCol: "open",
        rank: 2,
        maxIter: 2,
        numUserBlocks: 1,
        numItemBlocks: 1,
      }),
    ],
    {},
  ],
  clicks: [
    [
      stageSpec("als", "ALS", {
        userCol: "hour",
        itemCol: "user",
        ratingCol: "",
        rank: 2,
        maxIter: 1,
        numUserBlocks: 1,
        numItemBlocks: 1,
        coldStartStrategy: "drop",
      }),
    ],
    {},
    { labelCol: "open" },
  ],
  clusters: [
    [assemble, stageSpec("learn", "KMeans", { k: 3, distanceMeasure: "cosine" })],
    {},
    { weightCol: "hour" },
  ],
};

/** ALS works in 32 bits. */
export const toleranceOf = (name) => (["tastes", "clicks"].includes(name) ? 1e-5 : 1e-9);

export function lessonCells(name) {
  const [stages, fit, evaluation] = LESSONS[name];
  return [
    { name: `${name}Stages`, type: "pipeline", stages },
    { name, type: "fit", pipeline: `${name}Stages`, input: "parts.train", ...fit },
    { name: `${name}Scored`, type: "predict", model: name, input: "parts.test" },
    { name: `${name}Report`, type: "evaluate", input: `${name}Scored`, ...evaluation },
  ];
}

/** Cells that need the lessons "grid" and "flags". */
export const AFTERWARDS = [
  { name: "again", type: "predict", model: "grid", input: "later", repeatSteps: true },
  {
    name: "ranked",
    type: "evaluate",
    input: "gridScored",
    labelCol: "mood",
    scoreCol: "prediction",
    positive: "busy",
  },
  table(
    "guessed",
    "flagsScored",
    { op: "derive", column: "guess", expr: "if(probability[1] > 0.4, 'busy', 'calm')" },
    { op: "derive", column: "picks", expr: "array(town, 'Town 1', 'x')" },
    { op: "derive", column: "wanted", expr: "array('Town 1', 'Town 0')" },
  ),
  { name: "byWords", type: "evaluate", input: "guessed", labelCol: "mood", predictionCol: "guess" },
  { name: "byLists", type: "evaluate", input: "guessed", labelCol: "wanted", predictionCol: "picks", k: 2 },
];
