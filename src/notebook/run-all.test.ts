import { expect, test } from "vitest";
import { faultText } from "../base/problem.ts";
import { changedNotebook, rentalNotebook } from "../testing/notebooks.ts";
import { faultOf, fileOf, fit, inlineTrainers, transform } from "../testing/running.ts";
import { csvOf, rentals, tableOf } from "../testing/tables.ts";
import { applyFix, pipelineBehind } from "./fixes.ts";
import { runAll } from "./run-all.ts";
import { Workspace } from "./workspace.ts";

const base = rentals(200);
const COLUMNS = {
  ...base,
  town: base.id.map((id) => `t${id % 3}`),
  gappy: base.id.map((id) => (id % 10 === 0 ? null : id)),
};

function run(cells, content = csvOf(COLUMNS)) {
  return runAll(cells, new Workspace(inlineTrainers()), {
    fileFor: ({ type }) => (type === "data" ? fileOf(content, "rentals.csv") : undefined),
  });
}

const namesWith = (endings, status) =>
  [...endings].filter(([, ending]) => ending.status === status).map(([name]) => name);

test("the order of cells on the page does not matter", async () => {
  const { cells } = rentalNotebook();
  const [forwards, backwards] = [await run(cells), await run(cells.toReversed())];
  expect(namesWith(backwards, "done")).toHaveLength(7);
  expect(backwards.get("report").result.summary).toEqual(forwards.get("report").result.summary);
});

const MISTAKES = [
  [
    "clean",
    ({ clean }) => clean.steps[0].columns.push("warmt"),
    'Step 1 (drop): There is no column "warmt". Did you mean "warmth"?',
  ],
  ["clean", ({ clean }) => (clean.steps[0].op = "explode"), 'steps[0].op cannot be "explode"'],
  [
    "clean",
    ({ clean }) => (clean.input = "rental"),
    'input names "rental", but there is no such cell. Did you mean "rentals"?',
  ],
  ["clean", ({ clean }) => (clean.input = "clean"), "This cell reads itself"],
  ["clean", ({ clean }) => (clean.type = "tabel"), 'no cell type "tabel". Did you mean "table"?'],
  ["parts", ({ parts }) => (parts.weights = [1, -1]), "weights must be two numbers"],
  ["parts", ({ parts }) => (parts.seed = "one"), 'seed is "one"'],
  ["parts", ({ parts }) => (parts.sead = 1), 'has no field "sead"'],
  [
    "boosted",
    ({ trees }) => (trees.stage = "GBTRegresor"),
    'no stage "GBTRegresor". Did you mean "GBTRegressor"?',
  ],
  [
    "boosted",
    ({ trees }) => (trees.params.maxDeph = 3),
    'GBTRegressor has no param "maxDeph". Did you mean "maxDepth"?',
  ],
  [
    "boosted",
    ({ trees }) => (trees.params.stepSize = 0),
    "stepSize must be a number above 0 and at most 1, not 0",
  ],
  ["boosted", ({ trees }) => (trees.id = "index"), 'Two stages have the id "index"'],
  [
    "model",
    ({ assemble }) => assemble.params.inputCols.push("town"),
    'Column "town" holds text, but must hold numbers',
  ],
  ["model", ({ assemble }) => assemble.params.inputCols.push("id"), 'There is no column "id"'],
  ["model", ({ assemble }) => assemble.params.inputCols.push("gappy"), '"gappy" is missing in'],
  ["model", ({ assemble }) => (assemble.params.outputCol = "hour"), 'There is already a column "hour"'],
  ["model", ({ trees }) => (trees.params.labelCol = "gappy"), 'labelCol: "gappy" is missing or infinite in'],
  ["model", ({ trees }) => (trees.params.weightCol = "tilt"), "the negative weight"],
  ["model", ({ trees }) => (trees.params.maxBins = 3), '"sky" has 4 categories, but maxBins is 3'],
  ["model", ({ model }) => (model.input = "parts"), 'Use "parts.train" or "parts.test"'],
  [
    "model",
    ({ model }) => model.search.grid["trees.maxDepth"].push(31),
    "maxDepth must be a whole number from 0 to 30, not 31",
  ],
  [
    "model",
    ({ model }) => (model.search.grid["tree.maxDepth"] = [1]),
    'names no stage of the pipeline. Did you mean "trees"?',
  ],
  ["model", ({ model }) => (model.search.numFolds = 1), "numFolds must be from 2"],
  ["model", ({ model }) => (model.search.numFolds = 500), "none was drawn to validate on"],
  ["model", ({ model }) => (model.search.trainRatio = 0.5), "both numFolds and trainRatio"],
  [
    "model",
    ({ model }) => Object.assign(model.search, { from: "trees", grid: { "index.maxCategories": [2, 3] } }),
    "fitted only once",
  ],
  [
    "model",
    ({ model }) => (model.search.evaluator.params.labelCol = "cnt"),
    'There is no column "cnt". The pipeline\'s is "label".',
  ],
  ["model", ({ model }) => (model.search.evaluator.params.metricName = "auc"), 'metricName must be "rmse"'],
  ["report", ({ report }) => (report.input = "parts.test"), "These rows hold no predictions"],
  ["report", ({ report }) => (report.by = "hours"), 'by: There is no column "hours"'],
];

test.each(MISTAKES.map(([name, change, words]) => ({ name, change, words })))(
  "$name alone fails with: $words",
  async ({ name, change, words }) => {
    const endings = await run(changedNotebook(change).cells);
    expect(namesWith(endings, "failed")).toEqual([name]);
    expect(faultText(endings.get(name).fault)).toContain(words);
    expect(endings.get("rentals").status).toBe("done");
  },
);

test("every fix that is offered removes its fault", async () => {
  let pressed = 0;
  for (const [name, change] of MISTAKES) {
    const { cells } = changedNotebook(change);
    const { fault } = (await run(cells)).get(name);
    const { pipeline, fit: fitName = "model" } = pipelineBehind(cells, name);
    for (const fix of fault.fixes ?? []) {
      const mended = applyFix(
        cells,
        name,
        { name: pipeline, fit: fitName, schema: tableOf(COLUMNS).schema },
        fault,
        fix,
      );
      expect({ fix: fix.label, fault: (await run(mended)).get(name).fault }).toEqual({
        fix: fix.label,
        fault: undefined,
      });
      pressed++;
    }
  }
  expect(pressed).toBeGreaterThan(15);
});

test("a cycle fails each cell on it, and spells it out", async () => {
  const endings = await run(changedNotebook(({ clean }) => (clean.input = "parts.train")).cells);
  expect(namesWith(endings, "failed").toSorted()).toEqual(["clean", "parts"]);
  expect(endings.get("parts").fault.message).toContain("cycle: clean → parts → clean");
  expect(namesWith(endings, "done")).toEqual(["rentals", "boosted"]);
});

test("an empty file fails its cell, and the cells that need it are not run", async () => {
  const endings = await run(rentalNotebook().cells, "");
  expect(endings.get("rentals").fault.message).toBe("rentals.csv: The file is empty.");
  expect(namesWith(endings, "skipped")).toEqual(["clean", "parts", "model", "scored", "report"]);
});

test("skipped rows, and a search that scores against another column, are pointed out", async () => {
  const endings = await run(
    changedNotebook(({ assemble, model }) => {
      Object.assign(assemble.params, { inputCols: ["hour", "gappy"], handleInvalid: "skip" });
      model.search.evaluator.params.labelCol = "warmth";
    }).cells,
  );
  const skipped = endings.get("parts").result.summary.test - endings.get("scored").result.summary.rows;
  expect(endings.get("scored").result.notes).toEqual([expect.stringContaining(`skipped ${skipped} of`)]);
  expect(endings.get("model").result.notes).toEqual([
    expect.stringContaining('scores against "warmth", but the pipeline learns "label"'),
  ]);
});

test("rows that lack columns, or whose vectors have another width, are told the difference", async () => {
  const notebook = changedNotebook(({ scored }, { cells }) => {
    cells.push({
      name: "fewer",
      type: "table",
      input: "clean",
      steps: [{ op: "drop", columns: ["sky", "rain"] }],
    });
    scored.input = "fewer";
  });
  expect((await run(notebook.cells)).get("scored").fault.message).toBe(
    'These rows lack "sky" and "rain", which the model reads.',
  );

  const vectors = (size) =>
    tableOf({
      label: [1, 2],
      features: [1, 2].map((value) => ({ size, indices: null, values: Array(size).fill(value) })),
    });
  const fitted = await fit([{ id: "tree", stage: "DecisionTreeRegressor" }], vectors(3));
  expect((await faultOf(() => transform(fitted, vectors(2)))).message).toBe(
    'The vectors in "features" hold 2 values, but the model learned from 3.',
  );
});
