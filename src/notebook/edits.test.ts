import { describe, expect, test } from "vitest";
import { changedNotebook, rentalNotebook } from "../testing/notebooks.ts";
import { rentals, tableOf } from "../testing/tables.ts";
import { analyse } from "./analysis.ts";
import { describeCards } from "./cards.ts";
import { renameCell, setField } from "./edits.ts";
import { addStage, moveStage, removeStage, setParamValues, stagesOf } from "./pipeline-edits.ts";

const { cells } = rentalNotebook();
const signatures = (list, file = "1") => [
  ...analyse(list, {
    fileIdentity: ({ type }) => (type === "data" ? file : ""),
    shapeFound: () => undefined,
  }).values(),
];

function staleAfter(edited, file) {
  const before = new Set(signatures(cells).map(({ signature }) => signature));
  return signatures(edited, file)
    .filter(({ signature }) => !before.has(signature))
    .map(({ cell }) => cell.name);
}

test("a rename follows through to the cells that use it, and makes nothing stale", () => {
  const renamed = renameCell(cells, "parts", "my halves");
  expect([renamed[4].input, renamed[5].input]).toEqual(["my halves.train", "my halves.test"]);
  expect(staleAfter(renamed)).toEqual([]);
  expect(() => renameCell(cells, "parts", "model")).toThrow("both be called");
});

test("an edit makes stale exactly what depends on it", () => {
  expect(staleAfter(setField(cells, "parts", ["seed"], 5))).toEqual(["parts", "model", "scored", "report"]);
  expect(staleAfter(setField(cells, "scored", ["input"], "parts.train"))).toEqual(["scored", "report"]);
  expect(staleAfter(cells, "another file")).toEqual([
    "rentals",
    "clean",
    "parts",
    "model",
    "scored",
    "report",
  ]);
});

describe("a pipeline", () => {
  const { schema } = tableOf({ a: [1], word: ["x"], b: [1.5], c: [2] });
  const place = { name: "p", fit: undefined, schema };
  const build = (...names) =>
    names.reduce(
      (list, name) => addStage(list, place, name).cells,
      [{ name: "p", type: "pipeline", stages: [] }],
    );
  const paramsOf = (list) => stagesOf(list, "p").map(({ params }) => params);
  const faultsOf = (list) =>
    describeCards(stagesOf(list, "p"), {}, schema).map(({ fault }) => fault?.message);

  test("wires each new stage to its neighbours, in whatever order they are added", () => {
    const wired = [
      { inputCols: ["a", "b"], outputCol: "features" },
      { handleInvalid: "keep", outputCol: "indexed", inputCol: "features" },
      { labelCol: "c", featuresCol: "indexed" },
    ];
    expect(paramsOf(build("VectorAssembler", "VectorIndexer", "GBTRegressor"))).toEqual(wired);
    expect(paramsOf(build("GBTRegressor", "VectorAssembler", "VectorIndexer"))).toEqual(wired);
    expect(paramsOf(build("VectorIndexer", "GBTRegressor", "VectorAssembler"))).toEqual(wired);
  });

  test("stays wired when a stage is removed, renamed, or moved away and back", () => {
    const whole = build("VectorAssembler", "VectorIndexer", "GBTRegressor");
    expect(paramsOf(removeStage(whole, place, "index"))[1].featuresCol).toBe("features");
    expect(paramsOf(setParamValues(whole, place, "index", "outputCol", ["x"]))[2].featuresCol).toBe("x");
    const moved = moveStage(whole, place, 1, 0);
    expect(faultsOf(moved)).toEqual([expect.stringContaining("There is no column"), undefined, undefined]);
    expect(paramsOf(moveStage(moved, place, 0, 1))).toEqual(paramsOf(whole));
  });

  test("gets a fit cell with its first swept param, and one value goes back onto the stage", () => {
    const swept = setParamValues(
      build("VectorAssembler", "GBTRegressor"),
      place,
      "trees",
      "maxDepth",
      [2, 5],
    );
    expect(swept[1]).toMatchObject({
      type: "fit",
      pipeline: "p",
      search: { grid: { "trees.maxDepth": [2, 5] }, evaluator: { params: { labelCol: "c" } } },
    });
    const single = setParamValues(swept, { ...place, fit: "model" }, "trees", "maxDepth", [2]);
    expect([single[1].search.grid, paramsOf(single)[1].maxDepth]).toEqual([{}, 2]);
  });

  test("takes its features and its evaluator along to a new label", () => {
    const swept = setParamValues(
      build("VectorAssembler", "GBTRegressor"),
      place,
      "trees",
      "maxDepth",
      [2, 5],
    );
    const relabelled = setParamValues(swept, { ...place, fit: "model" }, "trees", "labelCol", ["a"]);
    expect(paramsOf(relabelled)[0].inputCols).toEqual(["b", "c"]);
    expect(relabelled[1].search.evaluator.params.labelCol).toBe("a");
  });

  test("takes a removed stage out of the search", () => {
    const notebook = changedNotebook(({ model }) => (model.search.from = "trees"));
    const { search } = removeStage(notebook.cells, { ...place, name: "boosted" }, "trees")[4];
    expect([search.grid, search.from]).toEqual([{}, undefined]);
  });

  test("shows a wrong swept value, and a label among the features, on the card", () => {
    const leaky = changedNotebook(({ assemble }) => assemble.params.inputCols.push("label"));
    const cards = describeCards(
      stagesOf(leaky.cells, "boosted"),
      { "index.maxCategories": [4, 1] },
      tableOf(rentals(9)).schema,
    );
    expect(cards.map(({ fault }) => fault?.param)).toEqual([undefined, "maxCategories", undefined]);
    expect(cards[2].warning.message).toBe('"label" is both the column to predict and a feature.');
  });
});

test("cards warn of missing values, and of a vector that nothing reads", () => {
  const schema = tableOf(rentals(9)).schema.map((field) =>
    field.name === "rain" ? { ...field, hasMissing: true } : field,
  );
  const bypassed = changedNotebook(({ trees }) => (trees.params.featuresCol = "raw"));
  expect(
    describeCards(stagesOf(bypassed.cells, "boosted"), {}, schema).map(({ warning }) => warning?.message),
  ).toEqual(['The file has missing values in "rain".', 'No later stage reads "features".', undefined]);
});
