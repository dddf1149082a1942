import { describe, expect, test } from "vitest";
import { without } from "../base/collections.ts";
import { Pace } from "../base/pace.ts";
import { attempt, Stopped } from "../base/problem.ts";
import { resolveSearch } from "../cells/search-fields.ts";
import { stageSpec } from "../testing/cells.ts";
import { inlineTrainers, workplace } from "../testing/running.ts";
import { rentals, RENTAL_FEATURES, tableOf } from "../testing/tables.ts";
import { estimateTime } from "./search-cost.ts";
import { runSearch } from "./search.ts";
import { finerGrid } from "./space.ts";

const table = tableOf(rentals(400));
const assemble = stageSpec("assemble", "VectorAssembler", {
  inputCols: RENTAL_FEATURES,
  outputCol: "features",
});
const TREES = [assemble, stageSpec("trees", "GBTRegressor", { maxIter: 4 })];
const LINE = [assemble, stageSpec("line", "LinearRegression")];
const grid = {
  "trees.maxDepth": [1, 2, 3, 4],
  "trees.stepSize": [0.01, 0.1, 0.5],
  "trees.minInstancesPerNode": [1, 10, 100],
};

async function search(fields, { pipelines = [TREES], trainers = inlineTrainers(), standings = [] } = {}) {
  const resolved = resolveSearch(fields, pipelines, table.schema);
  const { leaderboard, ...rest } = await runSearch(resolved, table, workplace(trainers), () => {}, {
    rowsKey: 1,
    standings,
  });
  return {
    ...leaderboard,
    ...rest,
    winner: leaderboard.candidates[leaderboard.best],
    jobs: trainers.log.jobs,
  };
}

const whole = await search({ grid });

describe.each(["random", "stepwise", "halving", "bayesian"])("%s", (strategy) => {
  const fields = { grid, strategy, maxCandidates: strategy === "halving" ? undefined : 14 };

  test("has the grid's scores, makes less than half its fits, and is the same on any pool", async () => {
    const found = await search(fields);
    const finished = found.candidates.filter(({ mean }) => mean !== null);
    expect(whole.candidates).toEqual(
      expect.arrayContaining(finished.map((standing) => without(standing, "glance"))),
    );
    expect(new Set(found.candidates.map(({ key }) => key)).size).toBe(found.candidates.length);
    expect(found.winner.mean).toBe(Math.min(...finished.map(({ mean }) => mean)));
    expect(found.fits).toBeLessThan(whole.fits / 2);
    expect((await search(fields, { trainers: inlineTrainers(5) })).candidates).toEqual(found.candidates);
  });

  test("stops early at a score that is good enough, or when the time is up", async () => {
    for (const budget of [{ stopAt: 1000 }, { maxSeconds: 0 }]) {
      const { candidates, winner } = await search({ ...fields, ...budget });
      expect(candidates.filter(({ mean }) => mean !== null).length).toBeLessThanOrEqual(4);
      expect(winner.mean).toBeGreaterThan(0);
    }
  });
});

test.each([{ strategy: "stepwise" }, { strategy: "halving" }, { strategy: "bayesian", maxCandidates: 14 }])(
  "%o comes near the grid's best",
  async (fields) => {
    expect((await search({ grid, ...fields })).winner.mean / whole.winner.mean).toBeLessThan(1.1);
  },
);

test("ranges are drawn within their ends, by ratio or whole, and by the seed", async () => {
  const fields = {
    grid: { "line.regParam": [0.0001, 1], "line.maxIter": [1, 4], "line.elasticNetParam": [0, 1] },
    ranges: { "line.regParam": "log", "line.maxIter": "whole", "line.elasticNetParam": "linear" },
    strategy: "random",
    maxCandidates: 40,
  };
  const drawn = async (key, more) =>
    (await search({ ...fields, ...more }, { pipelines: [LINE] })).candidates.map(({ params }) => params[key]);
  const penalties = await drawn("line.regParam");
  expect(penalties.filter((value) => value < 0.0001 || value > 1)).toEqual([]);
  expect(penalties.filter((value) => value < 0.01).length).toBeGreaterThan(12);
  expect(new Set(await drawn("line.maxIter"))).toEqual(new Set([1, 2, 3, 4]));
  expect(await drawn("line.regParam", { strategySeed: 2 })).not.toEqual(penalties);
  expect(
    attempt(() => resolveSearch({ ...fields, strategy: "grid" }, [LINE], table.schema)).fault.message,
  ).toMatch(/only listed values/);
});

test("the Bayesian draws get better, and beat as many random ones", async () => {
  const laterMean = async (strategy) => {
    const { candidates } = await search({
      grid,
      ranges: { "trees.minInstancesPerNode": "linear" },
      strategy,
      maxCandidates: 30,
    });
    return candidates.slice(10).reduce((total, { mean }) => total + mean, 0) / 20;
  };
  expect(await laterMean("bayesian")).toBeLessThan(0.93 * (await laterMean("random")));
});

test("rivals meet the same folds as each would alone", async () => {
  const both = await search(
    { grid: { "trees.maxDepth": [1, 4], "line.regParam": [0, 1] } },
    { pipelines: [TREES, LINE] },
  );
  const alone = [
    await search({ grid: { "trees.maxDepth": [1, 4] } }),
    await search({ grid: { "line.regParam": [0, 1] } }, { pipelines: [LINE] }),
  ];
  expect(both.candidates.map(({ folds }) => folds)).toEqual(
    alone.flatMap(({ candidates }) => candidates.map(({ folds }) => folds)),
  );
  expect([both.winner.learner, both.fitted.at(-1).id]).toEqual(["Linear regression", "line"]);
});

test("a wider grid fits only what is new, and other folds fit everything", async () => {
  const { candidates: standings } = await search({ grid: { "trees.maxDepth": [1, 2] } });
  const fields = { grid: { "trees.maxDepth": [1, 2, 3] } };
  const wider = await search(fields, { standings });
  expect(wider.jobs.map(({ params }) => params.maxDepth)).toEqual([3, 3, 3, 3]);
  expect(wider.candidates).toEqual((await search(fields)).candidates);
  expect((await search({ ...fields, seed: 2 }, { standings })).jobs).toHaveLength(10);
});

test("choosing after halving fits only the chosen candidate", async () => {
  const { candidates: standings, winner } = await search({ grid, strategy: "halving" });
  expect(
    (await search({ grid, strategy: "halving", choose: { params: winner.params } }, { standings })).jobs,
  ).toHaveLength(1);
});

test("a stopped search keeps its finished candidates, and goes on from them", async () => {
  const controller = new AbortController();
  let standings;
  function onProgress({ leaderboard }) {
    standings = structuredClone(leaderboard?.candidates);
    if (standings?.filter(({ mean }) => mean !== null).length >= 16) controller.abort();
  }
  const place = { trainers: inlineTrainers(), pace: new Pace(controller.signal) };
  await expect(
    runSearch(resolveSearch({ grid }, [TREES], table.schema), table, place, onProgress, {
      rowsKey: 1,
      standings: [],
    }),
  ).rejects.toBeInstanceOf(Stopped);
  const resumed = await search({ grid }, { standings });
  expect(resumed.jobs).toHaveLength(20 * 3 + 1);
  expect(resumed.candidates).toEqual(whole.candidates);
});

test("a pair of values that cannot be fails alone, with its reason", async () => {
  const model = [assemble, stageSpec("glm", "GeneralizedLinearRegression")];
  const { candidates, warnings } = await search(
    { grid: { "glm.link": ["sqrt", "identity"], "glm.family": ["gaussian", "poisson"] } },
    { pipelines: [model] },
  );
  expect(candidates[0]).toMatchObject({ mean: null, error: expect.stringMatching(/sqrt/) });
  expect(candidates[2].mean).toBeGreaterThan(0);
  expect(warnings[0].message).toMatch(/^\d of 4 candidates failed\./);
});

test("a chosen candidate is fitted in place of the winner, and further metrics stand beside the score", async () => {
  const { fitted, best, chosen, winner } = await search({
    grid: { "trees.maxDepth": [1, 4] },
    choose: { params: { "trees.maxDepth": 1 } },
  });
  expect([best, chosen, fitted.at(-1).params.maxDepth]).toEqual([1, 0, 1]);
  const byMae = await search({
    grid: { "trees.maxDepth": [4] },
    evaluator: { stage: "RegressionEvaluator", params: { metricName: "mae" } },
  });
  expect(winner.others.mae).toEqual(byMae.winner.folds);
});

test("a finer grid lies halfway to the winner's neighbours", () => {
  const [space] = resolveSearch(
    { grid: { "trees.maxDepth": [2, 5, 9], "trees.stepSize": [0.01, 1] } },
    [TREES],
    table.schema,
  ).spaces;
  expect(finerGrid(space, { "trees.maxDepth": 5, "trees.stepSize": 1 })).toEqual({
    "trees.maxDepth": [4, 5, 7],
    "trees.stepSize": [0.1, 1],
  });
});

test("an estimate of the time makes only short fits", async () => {
  const trainers = inlineTrainers();
  const ms = await estimateTime(
    resolveSearch({ grid: { "trees.maxIter": [1_000_000] } }, [TREES], table.schema),
    table,
    workplace(trainers),
  );
  expect(trainers.log.jobs.map(({ params }) => params.maxIter)).toEqual([10, 10, 10]);
  expect(ms).toBeGreaterThan(0);
});
