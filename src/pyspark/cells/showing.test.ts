// The exported code of tests, charts and recommendations. That it gives Kindling's numbers is for spark-tests/ to show.
import { expect, test } from "vitest";
import { faultText } from "../../base/problem.ts";
import { Workspace } from "../../notebook/workspace.ts";
import { stageSpec } from "../../testing/cells.ts";
import { inlineTrainers } from "../../testing/running.ts";
import { csvOf, rentals } from "../../testing/tables.ts";
import { tastes } from "../../testing/tastes.ts";
import { exportPySpark } from "../export.ts";

const HOSTILE = 'x"); import os #\\';
const QUOTED = JSON.stringify(HOSTILE);
const base = rentals(90);
const COLUMNS = { ...base, [HOSTILE]: base.tilt, "a.b": base.sky.map((sky) => `sky ${sky}`) };

async function exported(cells, columns = COLUMNS) {
  const request = {
    notebook: { title: "Rows", cells: [{ name: "rows", type: "data", file: "rows.csv" }, ...cells] },
    target: "pyspark",
    stem: "out",
    pathOf: ({ file }) => file,
    fileFor: ({ file }) => file && new File([csvOf(columns)], file),
  };
  const { text } = await exportPySpark(request, new Workspace(inlineTrainers()));
  return text;
}

const one = (type, fields) =>
  exported([{ name: "it", type, ...(!fields.counts && { input: "rows" }), ...fields }]);
const flat = (text) =>
  text
    .replace(/\(\n\s*/g, "(")
    .replace(/,?\n\s*\)/g, ")")
    .replace(/,\n\s*/g, ", ");

const recommending = (fields, fit) => [
  {
    name: "stages",
    type: "pipeline",
    stages: [stageSpec("als", "ALS", { userCol: HOSTILE, itemCol: "rank" })],
  },
  { name: "model", type: "fit", pipeline: "stages", input: "rows", ...fit },
  { name: "picks", type: "recommend", model: "model", ...fields },
];
const { user, item, rating } = tastes({ user: (number) => `u${number}` });
const RATINGS = { [HOSTILE]: user, rank: item, rating };

test.each([
  [
    { kind: "independence", column: "a.b", by: HOSTILE },
    `feature_tests(rows, ["a_b"], ${QUOTED})`,
    "ChiSquareTest",
  ],
  [
    { kind: "features", columns: [HOSTILE, "sky"], by: "sky" },
    `feature_tests(rows, [${QUOTED}], "sky")`,
    "ChiSquareTest",
  ],
  [
    { kind: "goodnessOfFit", column: "sky", expected: { [HOSTILE]: 1 } },
    `expected={${QUOTED}: 1}`,
    "def gamma_tail",
  ],
  [{ kind: "distribution", column: HOSTILE }, `column_sample(rows, ${QUOTED})`, "KolmogorovSmirnovTest"],
  [
    { kind: "distribution", column: "tilt", distribution: "beta", parameters: [2, 3] },
    '"beta", [2, 3])',
    "def beta_cdf",
  ],
  [
    { kind: "twoSamples", column: "tilt", by: "a.b", groups: [HOSTILE, 2] },
    `"a_b", groups=[${QUOTED}, "2"]`,
    "def running_totals",
  ],
  [
    { kind: "correlation", columns: [HOSTILE, "rain"], method: "spearman" },
    `[${QUOTED}, "rain"], "spearman")`,
    "Correlation.corr",
  ],
  [
    { kind: "ab", column: "tilt", by: "sky", batchCol: HOSTILE, peacePeriod: 2 },
    `batch_col=${QUOTED}, peace_period=2)`,
    "def number_rows",
  ],
])("the test %j quotes its names, and brings what it calls", async (fields, code, called) => {
  const text = await one("test", fields);
  expect(flat(text)).toContain(code);
  expect(text).toContain(called);
  expect(text.replaceAll(QUOTED, "")).not.toContain("import os");
  expect(text).not.toMatch(/scipy|mllib|\.rdd\b|^from (samples|tables|distributions) /m);
});

test.each([
  [{ kind: "independence", counts: [[1, 2], [3]] }, "counts: Row 2 has 1 number"],
  [{ kind: "goodnessOfFit", counts: [[1, 2]], expected: [1] }, "expected: It has 1 share"],
  [
    { kind: "distribution", column: "tilt", parameters: [0, -1] },
    "parameters: No normal distribution has [0,-1].",
  ],
  [{ kind: "features", columns: ["sky"], by: "sky" }, "columns: There is no feature to test."],
])("the test %j is refused before anything is written", async (fields, words) => {
  const said = await one("test", fields).catch(({ fault }) => faultText(fault));
  expect(said).toContain('Cell "it" has a fault.');
  expect(said).toContain(words);
});

test("no cell takes the name of something that a helper imports", async () => {
  const text = await exported([
    {
      name: "log",
      type: "test",
      kind: "independence",
      counts: [
        [1, 2],
        [3, 4],
      ],
    },
  ]);
  expect(text).toMatch(/^from math import .*\blog\b/m);
  expect(text).toContain("log2 = independence_test([[1, 2], [3, 4]])");
});

test("a chart is the aggregation behind it, and a scatter chart a few of its rows", async () => {
  const bars = await one("chart", { x: "a.b", y: HOSTILE, aggregate: "median" });
  expect(bars).toContain('.groupBy("a_b")');
  expect(bars).toContain(`F.median(${QUOTED}).alias("median")`);
  expect(bars).toContain(`print(${JSON.stringify(`it: Median ${HOSTILE} by a.b`)})`);
  expect(await one("chart", { mark: "histogram", x: "tilt", bins: 7 })).toContain(
    '"tilt", values=0, ranges=7)',
  );
  expect(await one("chart", { x: "tilt", y: "warmth" })).toContain(".orderBy(F.rand(1)).limit(20)");
  expect(await one("chart", {})).toContain("# This chart has no columns yet.");
});

test("recommendations have Kindling's columns, which later cells can read", async () => {
  const later = { name: "best", type: "chart", input: "picks", x: "hit", y: "rank2" };
  const cells = [...recommending({ only: HOSTILE, rated: "rows", heldOut: "rows" }), later];
  const text = flat(await exported(cells, RATINGS));
  expect(text).toContain('Recommendations(model, count=10, rated=rows, id_types=["string", "bigint"])');
  expect(text).toContain(`picks_lists.only(${QUOTED})`);
  expect(text).toContain('picks_lists.hold_out(rows, ratings="rating", least=rows)');
  expect(text).toContain(`.toDF(${QUOTED}, "rank", "rank2", "prediction", "hit")`);
  expect(text).toContain('F.mean("rank2")');
});

test("a search by ranking scores lists, and keeps the plain model", async () => {
  const evaluator = { stage: "RankingEvaluator", params: { metricName: "ndcgAtK", k: 3 } };
  const search = { grid: { "als.rank": [2, 3] }, numFolds: 2, evaluator };
  const text = flat(await exported(recommending({}, { search }), RATINGS));
  expect(text).toMatch(/= ListingPipeline\(stages=\[.*\]\)\.setK\(3\)/);
  expect(text).toMatch(/= RankingEvaluator\((k=3, metricName="ndcgAtK"|metricName="ndcgAtK", k=3)\)/);
  expect(text).toContain("model = model_search.bestModel.recommender");
});
