// Tests, charts and recommendations give on Spark what they give in Kindling.
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import {
  CHARTS,
  FAULTY,
  FILES,
  judged,
  MORE_LISTS,
  OF_NO_ROWS,
  SPREAD,
  TESTS,
  VECTORS,
  VISITS,
  WORDS,
} from "./cell-notebooks.ts";
import { startConnect } from "./clusters.ts";
import { differences, expectAlike, runLocally, runScript, sharedSpark, sparkFolder } from "./harness.ts";
import { IS_QUICK } from "./python.ts";

/** The factors of ALS have 32 bits. */
const OF_FACTORS = 1e-4;

const tests = IS_QUICK ? TESTS.slice(0, 2) : TESTS;
const charts = IS_QUICK ? CHARTS.filter(({ name }) => name === "histogram") : CHARTS;
const faulty = IS_QUICK ? [] : FAULTY;
const visits = IS_QUICK ? VISITS : [...VISITS, ...VECTORS];
const lists = [...WORDS, ...MORE_LISTS];
const recommendations = lists.filter(({ type }) => type === "recommend");

const shown = ({ summary, details, notes, warnings, fault }) => ({
  summary,
  details,
  notes,
  warnings,
  fault,
});

/** Every difference in these cells, so that one run tells of them all. */
const differencesIn = (cells, { local, spark }, within) =>
  cells.flatMap(({ name }) => differences(shown(local[name]), shown(spark[name]), within, name).slice(0, 5));

describe("a run", () => {
  const { runBoth } = sharedSpark();

  test("tests and charts have the same summaries and details, and the same faults", async () => {
    const both = await runBoth([...visits, ...tests, ...charts, ...faulty], FILES);
    expect([...tests, ...charts].filter(({ name }) => !both.local[name].details)).toEqual([]);
    expect(faulty.filter(({ name }) => !both.local[name].fault)).toEqual([]);
    expect(differencesIn([...tests, ...charts, ...faulty], both)).toEqual([]);
  });

  test.skipIf(IS_QUICK)("a recommender has the same lists and scores, also in a search", async () => {
    const stranger = { name: "stranger", type: "recommend", model: "worded", only: "nobody" };
    const { local, spark } = await runBoth([...lists, stranger], FILES);
    expect(local.stranger.fault.message).toContain("never saw");
    expect(differencesIn([...recommendations, stranger], { local, spark })).toEqual([]);
    for (const { name } of [...recommendations, { name: "firsts" }])
      expectAlike(await local.contents(name), await spark.contents(name), OF_FACTORS);
    expectAlike(local.searched.summary.candidates, spark.searched.summary.candidates);
    expect(spark.searched.warnings).toEqual(local.searched.warnings);
  });
});

describe.skipIf(IS_QUICK)("over Spark Connect, on three partitions", () => {
  let cluster;
  beforeAll(async () => {
    cluster = await startConnect();
  });
  afterAll(() => cluster?.stop());
  const { runBoth } = sharedSpark(() => ({
    spark: cluster.url,
    conf: [
      ["spark.sql.shuffle.partitions", "3"],
      ["spark.sql.adaptive.coalescePartitions.enabled", "false"],
    ],
  }));

  test("tests and charts are still exact", async () => {
    const names = "pearson pages welch labels slots gamma spearman towns scatter thinned medians".split(" ");
    const cells = [...[...TESTS, ...CHARTS].filter(({ name }) => names.includes(name)), ...OF_NO_ROWS];
    const both = await runBoth([...SPREAD, ...VECTORS, ...cells], FILES);
    expect(names.filter((name) => !both.local[name].details)).toEqual([]);
    expect(differencesIn(cells, both)).toEqual([]);
  });

  test("a model from a file has the same lists and scores", async () => {
    const { worded, workspace } = await runLocally(WORDS, FILES);
    const picks = { name: "picks", type: "recommend", ...judged("worded"), count: 4 };
    const cells = [...WORDS.slice(0, 2), { name: "worded", type: "model", file: "model.json" }, picks];
    const { local, spark } = await runBoth(cells, {
      ...FILES,
      "model.json": workspace.modelFile(worded.signature),
    });
    expect(differencesIn([picks], { local, spark })).toEqual([]);
    expectAlike(await local.contents("picks"), await spark.contents("picks"), OF_FACTORS);
  });
});

describe.skipIf(IS_QUICK)("the exported script", () => {
  const folder = sparkFolder();
  const variableOf = (name) => name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);

  test("tests have the same figures, and charts the same groups", async () => {
    const cells = [...visits, ...tests, ...charts];
    const isMany = ({ kind }) => kind === "features" || kind === "correlation";
    const questions = [
      ...tests.map((cell) => [cell.name, variableOf(cell.name) + (isMany(cell) ? ".first().asDict()" : "")]),
      ...charts
        .filter(({ name }) => name !== "unmade")
        .map(({ name }) => [
          name,
          `{name: [row[name] for row in ${variableOf(name)}.collect()] for name in ["rows", "median", "sum"] if name in ${variableOf(name)}.columns}`,
        ]),
    ];
    const { answers, script, stdout } = runScript(folder, cells, FILES, Object.fromEntries(questions));
    const local = await runLocally(cells, FILES);
    expect(script).not.toMatch(/scipy|pyspark\.mllib|\.rdd\b/);

    const figures = ({ statistic, degreesOfFreedom = null, pValue }) => ({
      statistic,
      degreesOfFreedom,
      pValue,
    });
    expect(
      tests.flatMap(({ name }) =>
        differences(figures(local[name].summary), figures(answers[name]), 1e-9, name),
      ),
    ).toEqual([]);

    const groupsOf = (name) => local[name].details.chart.groups;
    for (const { name } of charts.filter((cell) => answers[cell.name]?.rows)) {
      expect(stdout).toContain(`${name}: ${local[name].summary.title}`);
      expect(answers[name].rows.reduce((total, rows) => total + rows)).toBe(local[name].summary.rows);
    }
    const sizes = (counts) => counts.toSorted((left, right) => left - right);
    expect(sizes(answers.histogram.rows)).toEqual(sizes(groupsOf("histogram").map(({ rows }) => rows)));
    expectAlike(
      groupsOf("medians").map(({ value }) => value),
      answers.medians.median,
    );
    expectAlike(
      groupsOf("months").map(({ value }) => value),
      answers.months.sum,
    );
  });

  test("a recommender has the same lists and scores, also in a search", async () => {
    const tables = [...recommendations.map(({ name }) => name), "firsts"];
    const { answers } = runScript(folder, lists, FILES, {
      ...Object.fromEntries(tables.map((name) => [name, `columns(${name})`])),
      scores: "[picks_lists.scores(), fans_lists.scores(), own_lists.scores()]",
      means: "searched_search.avgMetrics",
    });
    const local = await runLocally(lists, FILES);
    for (const name of tables) {
      const { hit, ...others } = await local.contents(name);
      expectAlike({ ...others, hit: hit?.map(Number) }, answers[name], OF_FACTORS);
    }
    expectAlike(
      ["picks", "fans", "own"].map((name) => local[name].details.scores),
      answers.scores,
    );
    expectAlike(
      local.searched.summary.candidates.map(({ mean }) => mean),
      answers.means,
    );
  });
});
