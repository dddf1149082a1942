import { expect, test } from "vitest";
import { runOn, stageSpec } from "../testing/cells.ts";
import { normals } from "../testing/draws.ts";

const COUNT = 1500;
const [a, b, noise] = [1, 2, 3].map((seed) => normals(COUNT, seed));
const casual = a.map((value, row) => 5 * value + noise[row]);
const registered = b.map((value) => 2 * value);
const rows = {
  id: [...a.keys()],
  a,
  b,
  casual,
  registered,
  cnt: casual.map((value, row) => value + registered[row]),
  click: a.map((value, row) => Number(value + b[row] + noise[row] > 0)),
};
const SPLIT = { name: "parts", type: "split", input: "rows", weights: [0.6, 0.4] };

function model(name, stage, params, inputCols = ["a", "b"]) {
  const featuresCol = `${name}_features`;
  const stages = [
    stageSpec("assemble", "VectorAssembler", { inputCols, outputCol: featuresCol }),
    stageSpec("learn", stage, { featuresCol, ...params }),
  ];
  return [
    { name: `${name} stages`, type: "pipeline", stages },
    { name, type: "fit", pipeline: `${name} stages`, input: "parts.train" },
  ];
}

const run = (...cells) => runOn(rows, [SPLIT, ...cells.flat()], { asCommand: true });
const compare = (fields) => ({ name: "versus", type: "compare", input: "parts.test", ...fields });
const predict = (name, fitted, input = "parts.test") => ({ name, type: "predict", model: fitted, input });

test("two classifiers, a regressor and a column are compared as rankings", async () => {
  const { versus, report, contents } = await run(
    model("both", "LogisticRegression", { labelCol: "click" }),
    model("half", "LogisticRegression", { labelCol: "click" }, ["a"]),
    model("line", "LinearRegression", { labelCol: "click" }),
    predict("scored", "both"),
    { name: "report", type: "evaluate", input: "scored" },
    compare({ models: ["both", "half", "line"], scores: ["a"], top: 50 }),
  );
  const [both, half, line, column] = versus.summary.contenders;
  const { value, low, high } = both.metrics.areaUnderROC;
  expect(value).toBe(report.summary.metrics.areaUnderROC);
  expect(low < value && value < high).toBe(true);
  expect(half.gaps.areaUnderROC.high).toBeLessThan(0);
  expect(line.metrics.areaUnderROC.value).toBeCloseTo(value, 2);
  expect(column.metrics.areaUnderROC).toEqual(half.metrics.areaUnderROC);
  expect([both.fitMs > 0, column.fitMs]).toEqual([true, null]);

  // The interval of a share is known.
  const { accuracy } = both.metrics;
  const width = 2 * 1.96 * Math.sqrt((accuracy.value * (1 - accuracy.value)) / versus.summary.rows);
  expect((accuracy.high - accuracy.low) / width).toBeCloseTo(1, 0);

  const scored = contents("scored");
  const top = [...scored.a.keys()].toSorted((left, right) => scored.a[right] - scored.a[left]).slice(0, 50);
  const hits = top.filter((row) => scored.click[row] === 1).length;
  expect(versus.summary.overlaps).toContainEqual({ first: "half", second: "a", rows: 50, hits });
  expect(versus.summary.overlaps[0].rows).toBeLessThan(50);
});

test("two models' predictions are added by a step, evaluated, and compared with one model of the sum", async () => {
  const { versus, report } = await run(
    model("first", "LinearRegression", { labelCol: "casual", predictionCol: "casual_guess" }),
    model("second", "LinearRegression", { labelCol: "registered", predictionCol: "registered_guess" }),
    model("whole", "LinearRegression", { labelCol: "cnt" }),
    predict("once", "first"),
    predict("twice", "second", "once"),
    {
      name: "added",
      type: "table",
      input: "twice",
      steps: [{ op: "derive", column: "total", expr: "casual_guess + registered_guess" }],
    },
    { name: "report", type: "evaluate", input: "added", labelCol: "cnt", predictionCol: "total" },
    compare({ input: "added", models: ["whole"], scores: ["total"] }),
  );
  // Least squares is linear in the label, so the two ways agree.
  for (const { metrics } of versus.summary.contenders)
    expect(metrics.rmse.value).toBeCloseTo(report.summary.metrics.rmse, 9);
});

test("another system's scores are joined by id, evaluated alone, and compared on the rows that have one", async () => {
  const theirs = [
    { op: "filter", where: "id < 1000" },
    { op: "derive", column: "theirs", expr: "-3 * a" },
    { op: "select", columns: ["id", "theirs"] },
  ];
  const joined = (name, how) => ({
    name,
    type: "table",
    input: "parts.test",
    steps: [{ op: "join", with: "other", on: ["id"], how }],
  });
  const { versus, report } = await run(
    model("ours", "LogisticRegression", { labelCol: "click" }, ["a"]),
    { name: "other", type: "table", input: "rows", steps: theirs },
    joined("some", "inner"),
    joined("all", "left"),
    { name: "report", type: "evaluate", input: "some", labelCol: "click", scoreCol: "theirs", positive: 0 },
    compare({ input: "all", models: ["ours"], scores: ["theirs"], positive: 0 }),
  );
  expect(versus.notes[0]).toMatch(/^Only \d+ of \d+ rows have an answer from all/);
  for (const { metrics } of versus.summary.contenders)
    expect(metrics.areaUnderROC.value).toBeCloseTo(report.summary.metrics.areaUnderROC, 9);
  expect(report.summary.metrics.areaUnderROC).toBeGreaterThan(0.7);
});

test("a regressor's prediction is evaluated as a ranking", async () => {
  const { report } = await run(
    model("line", "LinearRegression", { labelCol: "click" }),
    predict("scored", "line"),
    { name: "report", type: "evaluate", input: "scored", scoreCol: "prediction" },
  );
  expect(report.summary.metrics.areaUnderROC).toBeGreaterThan(0.85);
});

test("models of different labels are refused, with both named", async () => {
  const { versus } = await run(
    model("one", "LinearRegression", { labelCol: "cnt" }),
    model("two", "LinearRegression", { labelCol: "casual" }),
    compare({ models: ["one", "two"] }),
  );
  expect(versus.fault.message).toBe('The models predict "cnt" and "casual".');
});
