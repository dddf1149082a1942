import { expect, test } from "vitest";
import { Pace } from "../base/pace.ts";
import { Stopped } from "../base/problem.ts";
import { resolveSearch } from "../cells/search-fields.ts";
import { faultOf, fit, inlineTrainers, transform, workplace } from "../testing/running.ts";
import { RENTAL_FEATURES, rentals, tableOf } from "../testing/tables.ts";
import { foldsOf } from "./folds.ts";
import { expandGrid, withCandidate } from "./grid.ts";
import { runSearch } from "./search.ts";

const table = tableOf(rentals(240));
const assemble = (id, inputCols, outputCol) => ({
  id,
  stage: "VectorAssembler",
  params: { inputCols, outputCol },
});
const BOOSTING = [
  assemble("assemble", RENTAL_FEATURES, "raw"),
  {
    id: "index",
    stage: "VectorIndexer",
    params: { inputCol: "raw", outputCol: "features", maxCategories: 4 },
  },
  { id: "trees", stage: "GBTRegressor", params: { maxIter: 3 } },
];
const STACKED = [
  assemble("assemble", RENTAL_FEATURES, "features"),
  { id: "first", stage: "GBTRegressor", params: { predictionCol: "guess", maxDepth: 2 } },
  assemble("again", ["guess", "hour"], "more"),
  {
    id: "second",
    stage: "RandomForestRegressor",
    params: { featuresCol: "more", predictionCol: "prediction" },
  },
];

function search(specs, fields, { rows = table, place = workplace(), onProgress = () => {} } = {}) {
  return runSearch(resolveSearch(fields, [specs], rows.schema), rows, place, onProgress);
}

async function naiveScores(specs, fields) {
  const {
    validation,
    first: { evaluator },
  } = resolveSearch(fields, [specs], table.schema);
  const scores = [];
  for (const candidate of expandGrid(fields.grid)) {
    const folds = [];
    for (let index = 0; index < validation.numFolds; index++) {
      const fold = foldsOf(table, validation)(index);
      const scored = await transform(await fit(withCandidate(specs, candidate), fold.train), fold.validation);
      folds.push(evaluator.definition.measure(evaluator.params, scored).rmse);
    }
    scores.push(folds);
  }
  return scores;
}

test("the last key of a grid varies fastest", () => {
  expect(expandGrid({ a: [1, 2], b: [3, 4] }).map(({ a, b }) => `${a}${b}`)).toEqual([
    "13",
    "14",
    "23",
    "24",
  ]);
});

test.each([
  [
    "rounds, depths and bins",
    BOOSTING,
    { "trees.maxIter": [6, 2, 6], "trees.maxDepth": [1, 3], "trees.maxBins": [8, 32] },
  ],
  [
    "early stages",
    BOOSTING,
    { "assemble.inputCols": [["hour", "sky"], RENTAL_FEATURES], "index.maxCategories": [2, 4] },
  ],
  [
    "seeds and samples",
    BOOSTING,
    { "trees.seed": [1, 2], "trees.subsamplingRate": [0.5], "trees.maxIter": [2, 4] },
  ],
  [
    "two learners",
    STACKED,
    { "first.maxIter": [1, 3], "second.numTrees": [2, 3], "second.maxBins": [4, 16] },
  ],
])("a plan over %s gives the naive loop's scores on any pool", async (_, specs, grid) => {
  const expected = await naiveScores(specs, { grid });
  for (const size of [1, 5]) {
    const { leaderboard } = await search(specs, { grid }, { place: workplace(inlineTrainers(size)) });
    expect(leaderboard.candidates.map(({ folds }) => folds)).toEqual(expected);
  }
});

test("no work is done twice: bins once a fold, and only the longest run of each depth", async () => {
  const trainers = inlineTrainers();
  const grid = { "trees.maxDepth": [2, 3], "trees.maxIter": [2, 8] };
  const { fitted } = await search(BOOSTING, { grid }, { place: workplace(trainers) });
  const name = ({ params }) => `${params.maxDepth}×${params.maxIter}`;
  const fold = ["3×8", "2×8"];
  expect(trainers.log.jobs.map(name)).toEqual([...fold, ...fold, ...fold, name(fitted.at(-1))]);
  expect(trainers.log).toMatchObject({ shared: 4, released: 4 });
});

test("a stage ahead of the swept one is fitted once a fold, or once in all with `from`", async () => {
  const fitsOfFirst = async (fields) => {
    const trainers = inlineTrainers();
    await search(
      STACKED,
      { grid: { "second.maxDepth": [1, 2, 3] }, ...fields },
      { place: workplace(trainers) },
    );
    return trainers.log.jobs.filter(({ stage }) => stage === "GBTRegressor").length;
  };
  expect(await fitsOfFirst({})).toBe(4);
  expect(await fitsOfFirst({ from: "second" })).toBe(1);
});

test("only a few folds are prepared ahead of the pool", async () => {
  const trainers = inlineTrainers(1);
  await search(BOOSTING, { numFolds: 10 }, { place: workplace(trainers) });
  expect(trainers.log.mostHeld).toBe(2);
});

test("the leaderboard fills in while progress rises to the end", async () => {
  const seen = [];
  const onProgress = ({ share, leaderboard }) =>
    seen.push({ share, finished: leaderboard?.candidates.filter(({ mean }) => mean !== null).length ?? 0 });
  await search(BOOSTING, { grid: { "trees.maxDepth": [1, 2] } }, { onProgress });
  expect([...new Set(seen.map(({ finished }) => finished))]).toEqual([0, 1, 2]);
  const shares = seen.map(({ share }) => share);
  expect(shares).toEqual(shares.toSorted((left, right) => left - right));
  expect(shares.at(-1)).toBeCloseTo(1);
});

test("the first of equal candidates wins, and an undefined score never does", async () => {
  expect((await search(BOOSTING, { grid: { "trees.cacheNodeIds": [true, false] } })).leaderboard.best).toBe(
    0,
  );
  const rows = tableOf({ ...rentals(60), label: Array(60).fill(1) });
  const evaluator = { stage: "RegressionEvaluator", params: { metricName: "r2" } };
  expect((await faultOf(() => search(BOOSTING, { evaluator }, { rows }))).message).toBe(
    "R² is undefined for every candidate.",
  );
});

test("a category that one fold alone holds is named, with its fold and a fix", async () => {
  const columns = rentals(240);
  const rows = tableOf({ ...columns, open: columns.open.with(17, 4) });
  const trainers = inlineTrainers();
  const fault = await faultOf(() => search(BOOSTING, {}, { rows, place: workplace(trainers) }));
  expect(fault.message).toMatch(/^In fold \d of 3: "open" has the value 4,/);
  expect(fault.stage).toBe("index");
  expect(fault.fixes[0]).toMatchObject({ param: "handleInvalid", value: "keep" });
  expect(trainers.log.released).toBe(trainers.log.shared);
});

test("a stopped search starts nothing more, and lets go of its data", async () => {
  const controller = new AbortController();
  const trainers = inlineTrainers(1);
  const place = { trainers, pace: new Pace(controller.signal) };
  const onProgress = ({ share }) => share > 0 && controller.abort();
  await expect(search(BOOSTING, { numFolds: 10 }, { place, onProgress })).rejects.toBeInstanceOf(Stopped);
  expect(trainers.log.jobs.length).toBeLessThan(4);
  expect(trainers.log.released).toBe(trainers.log.shared);
});
