import { expect, test } from "vitest";
import { readSnapshot, writeSnapshot } from "./snapshot.ts";
import { fitCell } from "../cells/fit.ts";
import { modelCells, runOn, stageSpec } from "../testing/cells.ts";
import { flowers, messages } from "../testing/tables.ts";

const scaled = (withMean) => [
  stageSpec("assemble", "VectorAssembler", { inputCols: ["height", "petal"], outputCol: "raw" }),
  stageSpec("scale", "StandardScaler", { inputCol: "raw", outputCol: "features", withMean }),
];
const titled = (views, title) => views.find((view) => view.title?.startsWith(title));

test.each(["KMeans", "BisectingKMeans", "GaussianMixture"])(
  "%s shows its centres in the columns' own units",
  async (name) => {
    const { views, contents } = await runOn(
      flowers(),
      modelCells([...scaled(false), stageSpec("groups", name, { k: 3 })]),
    );
    const { prediction, height } = contents("scored");
    const heights = [0, 1, 2].map((cluster) => height.filter((_, row) => prediction[row] === cluster));
    const means = [...heights, height].map((own) =>
      expect.closeTo(own.reduce((left, right) => left + right) / own.length, 9),
    );
    expect(titled(views("model", "groups"), "Centres").rows[0]).toEqual(["height", ...means]);
    expect(titled(views("model", "groups"), "Clusters").rows.map((row) => row[1])).toEqual(
      heights.map(({ length }) => length),
    );
  },
);

test("k is searched by the silhouette, and the curve by k agrees with the evaluate cell", async () => {
  const { model, report, views } = await runOn(
    flowers(),
    modelCells([...scaled(true), stageSpec("groups", "KMeans")], {
      search: { grid: { "groups.k": [2, 3, 6] } },
    }),
  );
  expect(model.summary).toMatchObject({ metric: "silhouette", best: { "groups.k": 3 } });
  expect(model.notes).toEqual([]);
  const point = titled(views("model", "groups"), "Silhouette by k").points.find(({ x }) => x === 3);
  expect(point.y).toBeCloseTo(report.summary.metrics.silhouette, 12);
});

test("the map keeps the distances of rows with two features, and goes with the data", async () => {
  const { model, contents } = await runOn(
    flowers(),
    modelCells([...scaled(true), stageSpec("groups", "KMeans", { k: 3 })]),
  );
  const { points, shares } = model.details.map;
  const [first, second] = contents("scored").features.map(({ values }) => values);
  expect(Math.hypot(points[0].x - points[1].x, points[0].y - points[1].y)).toBeCloseTo(
    Math.hypot(first[0] - second[0], first[1] - second[1]),
    3,
  );
  expect(shares[0]).toBeGreaterThan(shares[1]);
  expect(fitCell.withoutRows(model.details).map).toBeUndefined();
});

test("fewer clusters than were asked for are pointed out", async () => {
  const { model, report } = await runOn(
    { height: [-1, 1, -1, 1], petal: [2, 2, 2, 2] },
    modelCells([...scaled(true), stageSpec("groups", "BisectingKMeans")]),
  );
  expect(model.warnings[0]).toMatchObject({
    message: "k: The rows fell into 1 cluster, not 4.",
    advice: expect.stringContaining("centring"),
  });
  expect(report.notes).toEqual(["The silhouette is undefined, since all rows are in one cluster."]);
});

test.each(["CountVectorizer", "HashingTF"])("topics over %s are named by their words", async (counter) => {
  const stages = [
    stageSpec("words", "Tokenizer", { inputCol: "text", outputCol: "words" }),
    stageSpec("counts", counter, {
      inputCol: "words",
      outputCol: "features",
      ...(counter === "HashingTF" && { numFeatures: 4096 }),
    }),
    stageSpec("topics", "LDA", { k: 2, optimizer: "em", docConcentration: [1.1], maxIter: 60 }),
  ];
  const { model } = await runOn(messages(400), modelCells(stages).slice(0, 2), { asCommand: true });
  const { terms, logPerplexity } = model.summary.learned.topics;
  expect(terms.flat()).toEqual(expect.arrayContaining(["prize", "lunch"]));
  expect(logPerplexity).toBeLessThan(Infinity);
});

test("a clustering's predictions, which have no label, are kept when a notebook is stored", async () => {
  const stages = [
    stageSpec("assemble", "VectorAssembler", { inputCols: ["height", "petal"], outputCol: "features" }),
    stageSpec("kmeans", "KMeans", { k: 3 }),
  ];
  const cells = modelCells(stages);
  const { scored } = await runOn(flowers(), cells);
  const snapshot = {
    notebook: { kindling: 1, title: "", cells },
    files: [],
    runs: [{ cell: "scored", result: scored }],
  };
  expect(readSnapshot(writeSnapshot(snapshot)).runs).toHaveLength(1);
});
