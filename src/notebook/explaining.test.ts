import { expect, test } from "vitest";
import { modelCells, runOn, stageSpec } from "../testing/cells.ts";
import { normals } from "../testing/draws.ts";
import { messages } from "../testing/tables.ts";
import { readSnapshot, withoutRows, writeSnapshot } from "./snapshot.ts";

const COUNT = 600;
const [size, idle, noise] = [1, 2, 3].map((seed) => normals(COUNT, seed));
const town = size.map((_, row) => ["north", "south", "east"][row % 3]);
const price = size.map((value, row) => 10 * value + (town[row] === "east" ? 6 + 5 * noise[row] : noise[row]));
const houses = {
  size,
  idle,
  town,
  price,
  dear: price.map((value) => Number(value > 2)),
  grade: price.map((value) => Number(value > -3) + Number(value > 6)),
};

function stagesFor(stage, params, encodes = true) {
  return [
    stageSpec("index", "StringIndexer", { inputCol: "town", outputCol: "code" }),
    stageSpec("hot", "OneHotEncoder", { inputCol: "code", outputCol: "towns" }),
    stageSpec("assemble", "VectorAssembler", {
      inputCols: ["size", encodes ? "towns" : "code", "idle"],
      outputCol: "raw",
    }),
    encodes
      ? stageSpec("scale", "StandardScaler", { inputCol: "raw", outputCol: "features" })
      : stageSpec("same", "VectorAssembler", { inputCols: ["raw"], outputCol: "features" }),
    stageSpec("learn", stage, { labelCol: "price", ...params }),
  ];
}

async function explain(stages, fields, columns = houses) {
  const cells = [
    { name: "parts", type: "split", input: "rows", weights: [0.7, 0.3] },
    ...modelCells(stages, { input: "parts.train" }, "parts.test"),
    {
      name: "why",
      type: "explain",
      model: "model",
      input: "parts.test",
      trainedOn: "parts.train",
      ...fields,
    },
  ];
  const results = await runOn(columns, cells, { asCommand: true });
  return { ...results, ...results.why.summary };
}

const LINE = stagesFor("LinearRegression");

test("importance goes by the person's columns, and finds the idle one", async () => {
  const { findings } = await explain(LINE, {});
  expect(findings.map(({ column }) => column)).toEqual(["size", "town", "idle"]);
  expect(Math.abs(findings[2].importance)).toBeLessThan(0.1);
});

test("dependence finds the slope of a number, and the lift of a category", async () => {
  const exact = { ...houses, price: size.map((value, row) => 10 * value + (town[row] === "east" ? 6 : 0)) };
  const { findings } = await explain(LINE, { view: "dependence", column: "size" }, exact);
  const [first, last] = [findings[0], findings.at(-1)];
  expect((last.mean - first.mean) / (last.value - first.value)).toBeCloseTo(10, 6);
  const byTown = Object.fromEntries(
    (await explain(LINE, { view: "dependence", column: "town" }, exact)).findings.map(({ value, mean }) => [
      value,
      mean,
    ]),
  );
  expect(byTown.east - byTown.north).toBeCloseTo(6, 6);
});

test.each([
  ["LinearRegression", {}],
  ["GeneralizedLinearRegression", { offsetCol: "dear" }],
  ["DecisionTreeRegressor", {}],
  ["RandomForestRegressor", {}],
  ["GBTRegressor", {}],
  ["LogisticRegression", { labelCol: "dear" }],
  ["LogisticRegression", { labelCol: "grade" }],
  ["LinearSVC", { labelCol: "dear" }],
  ["DecisionTreeClassifier", { labelCol: "grade" }],
  ["RandomForestClassifier", { labelCol: "grade" }],
  ["GBTClassifier", { labelCol: "dear" }],
])("the SHAP values of a %s add up to its raw prediction", async (stage, params) => {
  for (const row of [1, 2, 7]) {
    const number = params.labelCol && row % 2;
    const { findings, base, contents } = await explain(
      stagesFor(stage, params, !/Tree|Forest|GBT/.test(stage)),
      { view: "row", row, class: number },
    );
    const { prediction, rawPrediction } = contents("scored");
    const raw = params.labelCol ? rawPrediction[row - 1].values[number] : prediction[row - 1];
    expect(findings.reduce((total, { contribution }) => total + contribution, base)).toBeCloseTo(raw, 9);
    expect(["size", "town", "idle", "dear"]).toEqual(
      expect.arrayContaining(findings.map(({ column }) => column)),
    );
  }
});

test("a text's words count towards its column, and other models are refused by name", async () => {
  const stages = (learner) => [
    stageSpec("label", "StringIndexer", { inputCol: "kind", outputCol: "label" }),
    stageSpec("words", "Tokenizer", { inputCol: "text", outputCol: "words" }),
    stageSpec("hash", "HashingTF", { inputCol: "words", outputCol: "features" }),
    stageSpec("learn", learner),
  ];
  expect(
    (await explain(stages("LogisticRegression"), { view: "row" }, messages(200))).findings.map(
      ({ column }) => column,
    ),
  ).toEqual(["text"]);
  expect((await explain(stages("NaiveBayes"), { view: "row" }, messages(200))).why.fault.message).toMatch(
    /not for NaiveBayes/,
  );
});

test("the worst rows are those furthest off, and the noisy town is the worst group", async () => {
  const { findings, worstGroups, contents } = await explain(LINE, { view: "errors" });
  const { price: actual, prediction } = contents("scored");
  const errors = actual.map((value, row) => Math.abs(value - prediction[row]));
  expect(findings[0].row).toBe(errors.indexOf(Math.max(...errors)) + 1);
  expect(worstGroups[0]).toMatchObject({ column: "town", value: "east" });
});

test.each(["learning", "rounds"])("the %s curve falls to the model's own score", async (view) => {
  const { findings, report } = await explain(stagesFor("GBTRegressor", { maxDepth: 2 }), { view });
  expect(findings.at(-1).heldOut).toBeCloseTo(report.summary.metrics.rmse, 9);
  expect(findings[0].heldOut).toBeGreaterThan(findings.at(-1).heldOut);
});

test("a notebook that is shared without its data keeps the importances, and no row's values", async () => {
  const why = (name, view) => ({ name, type: "explain", model: "model", input: "rows", view });
  const cells = [...modelCells(LINE), why("all", "importance"), why("one", "row"), why("worst", "errors")];
  const results = await runOn(houses, cells);
  const runs = ["all", "one", "worst"].map((cell) => ({ cell, result: results[cell] }));
  const shared = readSnapshot(
    writeSnapshot(withoutRows({ notebook: { kindling: 1, title: "", cells }, files: [], runs })),
  );
  expect(shared.runs.map(({ result }) => result.details.figures.map(({ kind }) => kind))).toEqual([
    ["bars", "note"],
    ["note"],
    ["note"],
  ]);
  expect(JSON.stringify(shared.runs.slice(1))).not.toMatch(/north|east|predicted/);
});
