// What Spark is asked. A question holds its data by name, so the tests rebuild exactly what Spark saw.
import { EVALUATORS } from "../../src/evaluation/evaluators.ts";
import { STAGES } from "../../src/stages/registry.ts";
import { rentals, tableOf } from "../../src/testing/tables.ts";
import { assemble, dense, FEATURES, forEach, index, pipeline, sparse, stage } from "./asking.ts";
import { CLUSTER_DATA, CLUSTER_QUESTIONS } from "./cluster-questions.ts";
import { EVALUATOR_DATA, EVALUATOR_QUESTIONS, EVALUATOR_TYPES } from "./evaluator-questions.ts";
import { FEATURE_DATA } from "./feature-data.ts";
import { FEATURE_QUESTIONS } from "./feature-questions.ts";
import { HYPOTHESIS_DATA, HYPOTHESIS_QUESTIONS } from "./hypothesis-questions.ts";
import { LINEAR_DATA, LINEAR_QUESTIONS } from "./linear-questions.ts";
import { REGRESSION_DATA, REGRESSION_QUESTIONS } from "./regression-questions.ts";
import { SLOT_DATA, SLOT_QUESTIONS } from "./slot-questions.ts";
import { awkward, AWKWARD_TYPES, SQL_QUESTIONS } from "./sql-questions.ts";
import { STEP_DATA, STEP_QUESTIONS } from "./step-questions.ts";
import { TREE_DATA, TREE_QUESTIONS } from "./tree-questions.ts";

const cycle = (count, values, step = 1) =>
  Array.from({ length: count }, (_, row) => values[Math.floor(row / step) % values.length]);
const ids = (count) => Array.from({ length: count }, (_, row) => row);

/** The column types that a table's values do not show, by its name in `DATA`. */
export const DATA_TYPES = { awkward: AWKWARD_TYPES, ...EVALUATOR_TYPES };

export const DATA = {
  ...FEATURE_DATA,
  ...STEP_DATA,
  ...EVALUATOR_DATA,
  ...LINEAR_DATA,
  ...REGRESSION_DATA,
  ...SLOT_DATA,
  ...CLUSTER_DATA,
  ...HYPOTHESIS_DATA,
  awkward,
  ...TREE_DATA,
  gaps: () => ({
    a: [1, null, 0, 4, 0],
    b: [0.5, 2, Number.NaN, 0, 0],
    flag: [true, false, true, true, false],
    near: [dense(1, 2), dense(0, 0), dense(3, 0), dense(0, Number.NaN), dense(0, 0)],
    far: [
      sparse(5, [1], [7]),
      sparse(5, [], []),
      sparse(5, [0, 4], [1, 2]),
      sparse(5, [2], [3]),
      sparse(5, [3], [1]),
    ],
  }),
  levels: () => ({
    a: [-1, 0, 2, 2, -3],
    b: [5, 6, 5, 6, 5],
    c: [1, 2, 3, 4, 5],
    z1: ids(5).fill(0),
    z2: ids(5).fill(0),
    z3: ids(5).fill(0),
  }),
  newLevels: () => ({
    a: [2, 9, 0, -3, 0],
    b: [6, 5, 7, 5, 0],
    c: [9, 8, 7, 6, 0],
    z1: ids(5).fill(0),
    z2: ids(5).fill(0),
    z3: ids(5).fill(0),
  }),
  holes: () => ({ a: [1, null, 2, 1, null], b: [0, 1, 0, 1, 1] }),
  ties: () => ({
    word: cycle(120, ["b", null, "é", "a", "", "Z", "\u{1f600}", "\uff5e", "long word 2", "long word 10"]),
    number: cycle(120, [1.5, null, Number.NaN, -0, 0, -Infinity, Infinity], 3),
    flag: cycle(120, [true, false, null], 7),
    id: ids(120).toReversed(),
  }),
  vectorTies: () => ({
    a: cycle(60, [0, 1, 0, 2]),
    b: cycle(60, [0, 0, 3]),
    c: cycle(60, [0, 5, 0, 0, 1]),
    d: ids(60).fill(0),
    id: ids(60),
  }),
  scores: () => {
    const { label, warmth, weight } = rentals(50);
    return { label, prediction: warmth.map((value) => 4 * value + 25), weight };
  },
};

const GAPS = ["a", "b", "flag", "near", "far"];
const LEVELS = assemble(["a", "b", "c"]);

function search(stages, grid, more) {
  return {
    kind: "search",
    train: "small",
    test: "fresh",
    stages,
    grid,
    seed: 1,
    metricName: "rmse",
    ...more,
  };
}

const BOOSTING = [...FEATURES, stage("learn", "GBTRegressor", { seed: 1 })];
const TREE = [...FEATURES, stage("learn", "DecisionTreeRegressor", { seed: 1 })];

/** By answer file, then by name. */
export const QUESTIONS = {
  params: Object.fromEntries([...STAGES, ...EVALUATORS].map(({ name }) => [name, { kind: "params", name }])),

  ...FEATURE_QUESTIONS,

  VectorAssembler: {
    ...forEach("handleInvalid", ["error", "skip", "keep"], (params) =>
      pipeline([assemble(GAPS, params)], "gaps", "gaps", ["raw"]),
    ),
    "NaN within a vector": pipeline([assemble(["near", "flag"])], "gaps", "gaps", ["raw"]),
  },

  VectorIndexer: {
    ...forEach("maxCategories", [2, 4, 5], (params) =>
      pipeline([LEVELS, index(params)], "levels", "levels", ["features"]),
    ),
    ...forEach("handleInvalid", ["error", "skip", "keep"], (params) =>
      pipeline([LEVELS, index({ maxCategories: 4, ...params })], "levels", "newLevels", ["features"]),
    ),
    "sparse rows with an unseen zero": pipeline(
      [assemble(["a", "b", "c", "z1", "z2", "z3"]), index({ maxCategories: 4, handleInvalid: "keep" })],
      "levels",
      "newLevels",
      ["features"],
    ),
    ...forEach("NaN, handleInvalid", ["error", "skip", "keep"], (params) =>
      pipeline(
        [assemble(["a", "b"], { handleInvalid: "keep" }), index({ handleInvalid: Object.values(params)[0] })],
        "holes",
        "holes",
        ["features"],
      ),
    ),
  },

  ...TREE_QUESTIONS,

  ...EVALUATOR_QUESTIONS,
  ...LINEAR_QUESTIONS,
  ...REGRESSION_QUESTIONS,
  ...SLOT_QUESTIONS,
  ...CLUSTER_QUESTIONS,
  ...HYPOTHESIS_QUESTIONS,

  randomSplit: {
    "70/30": { kind: "split", data: "fresh", weights: [0.7, 0.3], seed: 0 },
    "weights that do not add up to 1": { kind: "split", data: "fresh", weights: [1, 2], seed: -5 },
    "text, missing values and NaN": { kind: "split", data: "ties", weights: [0.5, 0.5], seed: 2 ** 45 },
    "dense and sparse vectors": {
      kind: "split",
      data: "vectorTies",
      stages: [assemble(["a", "b", "c", "d"])],
      select: ["raw", "id"],
      weights: [0.5, 0.5],
      seed: 3,
    },
  },

  search: {
    "three folds": search(BOOSTING, { "learn.maxDepth": [1, 3], "learn.maxIter": [5, 2] }, { numFolds: 3 }),
    "folds from a column": search(
      TREE,
      { "learn.maxDepth": [2, 4] },
      { numFolds: 2, foldCol: "open", from: "learn" },
    ),
    "from the learner": search(TREE, { "learn.maxDepth": [2, 4] }, { numFolds: 5, seed: 42, from: "learn" }),
    "one split, by r2": search(
      TREE,
      { "learn.maxDepth": [1, 4], "learn.maxBins": [8, 32] },
      { trainRatio: 0.7, metricName: "r2" },
    ),
    "an early stage's param, by mae": search(
      TREE,
      { "index.maxCategories": [2, 4], "learn.maxDepth": [3] },
      { numFolds: 2, metricName: "mae" },
    ),
    "by var": search(TREE, { "learn.maxDepth": [1, 2] }, { numFolds: 2, metricName: "var" }),
    "rounds with early stopping": search(
      BOOSTING,
      {
        "learn.maxIter": [2, 12],
        "learn.validationIndicatorCol": ["held"],
        "learn.validationTol": [0.08],
        "learn.maxDepth": [2],
      },
      { numFolds: 2 },
    ),
    "a forest's size": search(
      [...FEATURES, stage("learn", "RandomForestRegressor", { seed: 1 })],
      { "learn.numTrees": [2, 5] },
      { numFolds: 2 },
    ),
  },
};

/** JSON has no NaN, infinity or negative zero. */
function spellNumbers(_key, value) {
  if (Object.is(value, -0)) return { number: "-0" };
  return typeof value === "number" && !Number.isFinite(value) ? { number: String(value) } : value;
}

export function readNumbers(_key, value) {
  return typeof value?.number === "string" ? Number(value.number) : value;
}

/** The questions on the given topics (or on all) and their data, as JSON for ask_spark.py. */
export function questionnaire(topics) {
  const data = Object.entries(DATA).map(([name, make]) => {
    const columns = make();
    const { schema } = tableOf(columns, DATA_TYPES[name]);
    return [name, schema.map((field) => ({ ...field, values: columns[field.name] }))];
  });
  const questions = Object.entries({ ...QUESTIONS, ...SQL_QUESTIONS, steps: STEP_QUESTIONS }).filter(
    ([topic]) => topics.length === 0 || topics.includes(topic),
  );
  return JSON.stringify(
    { data: Object.fromEntries(data), questions: Object.fromEntries(questions) },
    spellNumbers,
  );
}
