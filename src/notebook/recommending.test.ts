import { expect, test } from "vitest";
import { faultText } from "../base/problem.ts";
import { mended, modelCells, runOn, stageSpec } from "../testing/cells.ts";
import { tableOf } from "../testing/tables.ts";
import { tastes } from "../testing/tastes.ts";
import { addStage, stagesOf } from "./pipeline-edits.ts";

const SPLIT = { name: "parts", type: "split", input: "rows", weights: [0.7, 0.3] };
const als = (params) => stageSpec("als", "ALS", { rank: 2, ...params });
const heldOut = (stages, fit = {}) => [
  SPLIT,
  ...modelCells(stages, { input: "parts.train", ...fit }, "parts.test"),
];
const picks = (fields) => ({ name: "picks", type: "recommend", model: "model", count: 3, ...fields });
const padded = (number) => String(number).padStart(3, "0");

test.each([
  ["text", (number) => `u${padded(number)}`],
  ["numbers past 32 bits", (number) => 2 ** 32 * (number + 1)],
  ["numbers past 53 bits", (number) => `9007199254740993${padded(number)}`],
])("ids that are %s are kept, and give what their ranks would", async (_, user) => {
  const cells = [...modelCells([als()]), picks()];
  const [plain, wide] = [await runOn(tastes(), cells), await runOn(tastes({ user }), cells)];
  expect(wide.contents("picks")).toEqual({
    ...plain.contents("picks"),
    user: plain.contents("picks").user.map(user),
  });
});

test("lists show the ids that a StringIndexer numbered", async () => {
  const index = stageSpec("index", "StringIndexer", { inputCol: "item", outputCol: "number" });
  const { contents } = await runOn(tastes({ item: (number) => `film ${number}` }), [
    ...modelCells([index, als({ itemCol: "number" })]),
    picks({ only: 4, rated: "rows" }),
  ]);
  expect(contents("picks")).toMatchObject({
    user: [4, 4, 4],
    rank: [1, 2, 3],
    item: Array(3).fill(expect.stringMatching(/^film/)),
  });
});

test("a list is the best first, and leaves out what was rated only if asked", async () => {
  const columns = tastes();
  const rated = columns.item.filter((_, row) => columns.user[row] === 5);
  const listed = async (fields) =>
    (await runOn(columns, [...modelCells([als()]), picks({ only: "5", count: 100, ...fields })])).contents(
      "picks",
    );
  const [all, fresh] = [await listed(), await listed({ rated: "rows" })];
  expect(all.item).toHaveLength(36);
  expect(all.prediction).toEqual(all.prediction.toSorted((left, right) => right - left));
  expect(fresh.item).toEqual(all.item.filter((item) => !rated.includes(item)));
});

test("lists for items name users, and an unknown id is refused", async () => {
  const cells = (fields) => [...modelCells([als()]), picks({ for: "items", ...fields })];
  const { user } = (await runOn(tastes(), cells({ only: 1 }))).contents("picks");
  expect(user.map((id) => id % 2)).toEqual([1, 1, 1]);
  expect((await runOn(tastes(), cells({ only: 77 }))).picks.fault.message).toBe(
    "only: The model never saw the item 77.",
  );
});

test("held-out rows score the lists, beside the most popular", async () => {
  const { picks: result, contents } = await runOn(tastes(), [
    ...heldOut([als({ implicitPrefs: true })]),
    picks({ rated: "parts.train", heldOut: "parts.test" }),
  ]);
  const { metrics, baseline, lists } = result.details.scores;
  expect(metrics.precisionAtK).toBeCloseTo(contents("picks").hit.filter(Boolean).length / (3 * lists), 12);
  expect(metrics.ndcgAtK).toBeGreaterThan(baseline.ndcgAtK);
});

test("NaN is counted and never scored, and the button mends it", async () => {
  const cells = heldOut([als()]);
  const { scored, report, contents } = await runOn(tastes(), cells);
  const unseen = `${contents("scored").prediction.filter(Number.isNaN).length} of ${scored.summary.rows} rows have a user or an item`;
  expect(unseen).toMatch(/^[1-9]/);
  for (const fault of [scored.warnings[0], report.fault])
    expect(faultText(fault)).toMatch(new RegExp(`^${unseen}.*coldStartStrategy.*drop`));

  const after = await runOn(tastes(), mended(cells, "report", report.fault));
  expect(after.scored.notes).toEqual([expect.stringContaining(unseen)]);
  expect(after.report.summary.metrics.rmse).toBeLessThan(after.report.details.baseline.metrics.rmse);
});

test("NaN stops a search, which then says what it dropped", async () => {
  const cells = modelCells([als()], { search: { grid: { "als.regParam": [5, 0.1] } } });
  const { fault } = (await runOn(tastes(), cells)).model;
  expect(faultText(fault)).toMatch(/\d+ of \d+ rows have a user or an item.*coldStartStrategy/);
  const { model } = await runOn(tastes(), mended(cells, "model", fault));
  expect(model.summary.best).toEqual({ "als.regParam": 0.1 });
  expect(model.warnings[0].message).toMatch(/^In the folds, 12 of \d+ rows/);
});

test("an implicit model is searched by its lists", async () => {
  const { model } = await runOn(
    tastes(),
    modelCells([als({ implicitPrefs: true })], { search: { grid: { "als.maxIter": [0, 10] } } }),
  );
  expect(model.summary).toMatchObject({ metric: "ndcgAtK", best: { "als.maxIter": 10 } });
});

test("without a column of ratings, every row counts as 1", async () => {
  const columns = tastes();
  const predicted = async (ratingCol) =>
    (
      await runOn(
        { ...columns, one: columns.user.map(() => 1) },
        modelCells([als({ ratingCol, implicitPrefs: true })]),
      )
    ).contents("scored").prediction;
  expect(await predicted("")).toEqual(await predicted("one"));
});

test("a new card finds its columns by their names, and starts with drop", () => {
  const { schema } = tableOf({ when: [1], stars: [1], "Film ID": ["a"], customer: [1] });
  const { cells } = addStage(
    [{ name: "stages", type: "pipeline", stages: [] }],
    { name: "stages", schema },
    "ALS",
  );
  expect(stagesOf(cells, "stages")[0].params).toEqual({
    userCol: "customer",
    itemCol: "Film ID",
    ratingCol: "stars",
    coldStartStrategy: "drop",
  });
});

test("ready-made lists are evaluated as a ranking", async () => {
  const steps = [
    { op: "derive", column: "prediction", expr: "array(3, user, 9)" },
    { op: "derive", column: "label", expr: "array(user)" },
  ];
  const { report } = await runOn({ user: [1, 2] }, [
    { name: "lists", type: "table", input: "rows", steps },
    { name: "report", type: "evaluate", input: "lists", k: 2 },
  ]);
  expect(report.summary.metrics).toMatchObject({
    precisionAtK: 0.5,
    recallAtK: 1,
    meanAveragePrecision: 0.5,
  });
});
