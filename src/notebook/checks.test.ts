import { describe, expect, test } from "vitest";
import { mended, modelCells, runOn, stageSpec } from "../testing/cells.ts";
import { normals } from "../testing/draws.ts";

const COUNT = 1000;
const [a, b, noise] = [1, 2, 3].map((seed) => normals(COUNT, seed));
const amounts = { a, b, label: a.map((value, row) => 3 * value + b[row] + noise[row]) };
const classesAbove = (cut) => ({
  a,
  b,
  label: a.map((value, row) => Number(value + 1.2 * noise[row] > cut)),
});
const LINE = stageSpec("learn", "LinearRegression");
const LOGISTIC = stageSpec("learn", "LogisticRegression");

function notebook(learner, { inputCols = ["a", "b"], search } = {}) {
  const stages = [stageSpec("assemble", "VectorAssembler", { inputCols, outputCol: "features" }), learner];
  return [
    { name: "parts", type: "split", input: "rows", weights: [0.7, 0.3] },
    ...modelCells(stages, { input: "parts.train", search }, "parts.test"),
  ];
}

async function said(columns, cells, name, check) {
  const results = await runOn(columns, cells);
  expect(Object.values(results).filter(({ status }) => status)).toEqual([]);
  return results[name].warnings?.find((warning) => warning.check === check);
}

/** The check speaks, and no longer does after its button. */
async function expectMended(columns, cells, name, check, message, button = 0) {
  const fault = await said(columns, cells, name, check);
  expect(fault?.message).toMatch(message);
  const after = mended(cells, name, fault, fault.fixes[button]);
  expect(await said(columns, after, name, check)).toBeUndefined();
  return after;
}

test("an honest notebook hears from no check", async () => {
  for (const [columns, learner] of [
    [amounts, LINE],
    [classesAbove(0), LOGISTIC],
  ]) {
    const { model, scored, report } = await runOn(columns, notebook(learner));
    expect([model, scored, report].map(({ warnings }) => warnings)).toEqual([
      undefined,
      undefined,
      undefined,
    ]);
  }
});

describe("a leak", () => {
  const withLeak = (leak, columns = amounts) => ({ ...columns, leak: columns.label.map(leak) });
  const cells = (learner, ...more) => notebook(learner, { inputCols: ["a", "b", "leak", ...more] });

  test("is found in one column, however it is bent, and in bands of the label", async () => {
    await expectMended(
      withLeak((label) => Math.exp(label / 3)),
      cells(LINE),
      "model",
      "leak",
      /"leak" alone tells "label"/,
    );
    await expectMended(
      withLeak((label) => Math.sign(label - 1)),
      cells(LINE),
      "model",
      "leak",
      /one band of "label"/,
    );
    await expectMended(
      withLeak((label, row) => label * (5 + Math.abs(b[row])), classesAbove(0)),
      cells(LOGISTIC),
      "model",
      "leak",
      /alone tells/,
    );
  });

  test("is found in several together", async () => {
    const rest = normals(COUNT, 9).map((value) => 4 * value);
    const columns = { ...withLeak((label, row) => label - rest[row]), rest };
    const after = await expectMended(
      columns,
      cells(LINE, "rest"),
      "model",
      "leak",
      /follows exactly from "leak \+ rest"/,
    );
    expect(after[1].stages[0].params.inputCols).toEqual(["a", "b"]);
  });

  test("is not a predictor that is merely strong", async () => {
    const strong = normals(COUNT, 9);
    expect(
      await said(
        withLeak((label, row) => label + 0.4 * strong[row]),
        cells(LINE),
        "model",
        "leak",
      ),
    ).toBeUndefined();
    expect(
      await said(
        withLeak((label, row) => label + 0.25 * strong[row], classesAbove(0)),
        cells(LOGISTIC),
        "model",
        "leak",
      ),
    ).toBeUndefined();
    const flag = a.map((value) => Number(value > 0));
    const apart = { a: noise, b, leak: flag, label: flag.map((value, row) => 100 * value + strong[row]) };
    expect(await said(apart, cells(LINE), "model", "leak")).toBeUndefined();
  });
});

test("copies of training rows are found, but not the twins of a few coarse columns", async () => {
  const doubled = Object.fromEntries(
    Object.entries(amounts).map(([name, values]) => [name, [...values, ...values.slice(0, 400)]]),
  );
  await expectMended(
    doubled,
    notebook(LINE),
    "report",
    "sameRows",
    /% of these rows are also among the training rows/,
  );
  const coarse = Object.fromEntries(
    Object.entries(amounts).map(([name, values]) => [name, values.map(Math.sign)]),
  );
  expect(await said(coarse, notebook(LINE), "report", "sameRows")).toBeUndefined();
});

test("scoring training rows is found, with a split or without", async () => {
  const [split, stages, model, scored, report] = notebook(LINE);
  await expectMended(
    amounts,
    [split, stages, model, { ...scored, input: "rows" }, report],
    "report",
    "trainedOn",
    /learned from \d+ of these 1,000 rows/,
  );
  await expectMended(amounts, modelCells(stages.stages), "report", "trainedOn", /these very rows/);
});

test("over-fitting is found", async () => {
  const noisy = { a, b, label: a.map((value, row) => value + noise[row]) };
  const cells = notebook(stageSpec("learn", "DecisionTreeRegressor", { maxDepth: 20, maxBins: 200 }));
  await expectMended(noisy, cells, "report", "overfit", /R² is 0\.9\d+ on its training rows/);
});

test.each([
  [{ a, b, label: noise }, LINE, /always guessing the mean/],
  [{ a, b, label: noise.map((value) => Number(value > 0)) }, LOGISTIC, /chance has 0.5/],
  [
    { a, b, label: noise.map((value) => Number(value > 0) + Number(value > 0.7)) },
    LOGISTIC,
    /always guessing "0"/,
  ],
])("a model of noise is no better than the baseline (%#)", async (columns, learner, evidence) => {
  const fault = await said(columns, notebook(learner), "report", "baseline");
  expect(fault.message).toMatch(evidence);
  expect(mended(notebook(learner), "report", fault).at(-1)).toMatchObject({
    type: "explain",
    model: "model",
    input: "parts.test",
  });
});

test.each([0, 1, 2])("a rare class that is missed is found, and button %i mends it", async (button) => {
  const after = await expectMended(
    classesAbove(2),
    notebook(LOGISTIC),
    "report",
    "imbalance",
    /Accuracy flatters/,
    button,
  );
  const { report } = await runOn(classesAbove(2), after);
  expect(report.summary.metrics.recallByLabel).toBeGreaterThan(0.6);
  expect(after.find(({ name }) => name === "scored").input).toBe("parts.test");
});

test("a search by accuracy hears of imbalance, and one by AUC does not", async () => {
  const by = (evaluator, cut = 2) =>
    said(classesAbove(cut), notebook(LOGISTIC, { search: { evaluator } }), "model", "imbalance");
  const accuracy = { stage: "MulticlassClassificationEvaluator", params: { metricName: "accuracy" } };
  expect((await by(accuracy)).message).toMatch(
    /goes by accuracy, but only \d+(\.\d)?% of the training rows are "1"/,
  );
  expect(await by(accuracy, 0)).toBeUndefined();
  expect(await by({ stage: "BinaryClassificationEvaluator" })).toBeUndefined();
});

test("a winner on the edge is found, but not one inside, nor one at the param's own limit", async () => {
  const depths = (values) =>
    notebook(stageSpec("learn", "DecisionTreeRegressor"), { search: { grid: { "learn.maxDepth": values } } });
  const fault = await said(amounts, depths([1, 2, 3]), "model", "edge");
  expect(fault.message).toMatch(/maxDepth 3 is the highest/);
  expect(fault.fixes[0].value).toEqual([1, 2, 3, 5]);
  expect(await said(amounts, depths([1, 5, 20]), "model", "edge")).toBeUndefined();
  expect(
    await said(
      amounts,
      notebook(LINE, { search: { grid: { "learn.regParam": [0, 2, 9] } } }),
      "model",
      "edge",
    ),
  ).toBeUndefined();
});

test("a winner within the noise is found, but not a clear one", async () => {
  const among = (grid) => said(amounts, notebook(LINE, { search: { grid, numFolds: 5 } }), "model", "noise");
  expect((await among({ "learn.regParam": [0, 0.01] })).message).toMatch(
    /it leads regParam [\d.]+ by [\d.e-]+, give or take/,
  );
  expect(await among({ "learn.regParam": [0, 2] })).toBeUndefined();
});

test("new rows in other units are found, with a button that charts them", async () => {
  const cells = notebook(LINE).toSpliced(
    3,
    2,
    {
      name: "later",
      type: "table",
      input: "parts.test",
      steps: [{ op: "derive", column: "b", expr: "b * 1.8 + 32" }],
    },
    { name: "scored", type: "predict", model: "model", input: "later" },
  );
  const fault = await said(amounts, cells, "scored", "drift");
  expect(fault.message).toMatch(
    /^These rows look unlike the training rows: "b" is mostly [\d.]+ to 34\.\d+, and was mostly -1\.\d+ to 1\.\d+\.$/,
  );
  expect(mended(cells, "scored", fault).at(-1)).toMatchObject({ type: "chart", input: "later", x: "b" });
});
