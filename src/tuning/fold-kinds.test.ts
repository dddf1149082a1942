import { expect, test } from "vitest";
import { Pace } from "../base/pace.ts";
import { attempt } from "../base/problem.ts";
import { groupRows } from "../stats/groups.ts";
import { columnOf } from "../table/table.ts";
import { modelCells, runOn, stageSpec } from "../testing/cells.ts";
import { rentals, RENTAL_FEATURES, tableOf, valuesOf } from "../testing/tables.ts";
import { foldsOf, splitCount } from "./folds.ts";

const id = Array.from({ length: 60 }, (_, row) => row);
const table = tableOf({
  id,
  shop: id.map((row) => `s${row % 12}`),
  day: id.map((row) => (row * 7) % 20),
  fold: id.map((row) => row % 3),
});
const ascending = (values) => values.toSorted((left, right) => left - right);

function all(how, name, { groups, rows = table } = {}) {
  const foldAt = foldsOf(rows, { seed: 1, ...how }, groups);
  return Array.from({ length: splitCount(how, rows.rowCount) }, (_, index) => {
    const { train, validation } = foldAt(index);
    return { train: valuesOf(train, name), held: valuesOf(validation, name) };
  });
}

test.each([
  [{ numFolds: 4 }, [15, 15, 15, 15]],
  [{ trainRatio: 0.75 }, [15]],
])("a group is never on both sides, with %o", async (how, sizes) => {
  const groups = await groupRows([columnOf(table, "shop")], table.rowCount, new Pace());
  const folds = all({ ...how, groupCol: "shop" }, "shop", { groups });
  expect(folds.map(({ held }) => held.length)).toEqual(sizes);
  expect(folds.flatMap(({ train, held }) => held.filter((shop) => train.includes(shop)))).toEqual([]);
});

test("folds forward in time learn from all that is earlier, and from nothing else", () => {
  const spans = (how) =>
    all({ ...how, timeCol: "day" }, "day").map(({ train, held }) => [
      Math.max(...train),
      Math.min(...held),
      Math.max(...held),
      train.length,
    ]);
  expect(spans({ numFolds: 3 })).toEqual([
    [4, 5, 9, 15],
    [9, 10, 14, 30],
    [14, 15, 19, 45],
  ]);
  expect(spans({ trainRatio: 0.8 })).toEqual([[15, 16, 19, 48]]);
});

test("each repeat is the split of the next seed", () => {
  const repeated = all({ trainRatio: 0.7, repeats: 3 }, "id");
  expect(repeated).toEqual([1, 2, 3].flatMap((seed) => all({ trainRatio: 0.7, seed }, "id")));
  expect(repeated[0]).not.toEqual(repeated[1]);
});

test("leaving out holds out every set once, or 1,000 different ones", () => {
  expect(all({ leaveOut: 1 }, "id").flatMap(({ held }) => held)).toEqual(id);
  const pairs = all({ leaveOut: 2 }, "id", { rows: tableOf({ id: [0, 1, 2, 3] }) });
  expect(pairs.map(({ held }) => held.join(""))).toEqual(["01", "02", "03", "12", "13", "23"]);
  expect(new Set(all({ leaveOut: 3 }, "id").map(({ held }) => held.join())).size).toBe(1000);
});

test("foldCol gives the folds, and must number them all", () => {
  expect(ascending(all({ numFolds: 3, foldCol: "fold" }, "id")[2].held).slice(0, 3)).toEqual([2, 5, 8]);
  const faultWith = (numFolds) => attempt(() => all({ numFolds, foldCol: "fold" }, "id")).fault.message;
  expect(faultWith(2)).toBe('foldCol: "fold" is 2 in row 3, but must number the folds from 0 to 1.');
  expect(faultWith(4)).toBe('foldCol: "fold" is never 3, but must number the folds from 0 to 3.');
});

const LINE = [
  stageSpec("assemble", "VectorAssembler", { inputCols: ["x"], outputCol: "features" }),
  stageSpec("line", "LinearRegression"),
];

test("leave-one-out has the error that the hat matrix gives", async () => {
  const x = [1, 2, 4, 5, 7, 11];
  const label = [2, 1, 6, 4, 9, 10];
  const { model } = await runOn({ x, label }, modelCells(LINE, { search: { leaveOut: 1 } }));
  const centred = x.map((value) => value - 5);
  const spread = centred.reduce((total, value) => total + value ** 2, 0);
  const slope = centred.reduce((total, value, row) => total + value * label[row], 0) / spread;
  const errors = centred.map(
    (value, row) => (label[row] - 32 / 6 - slope * value) / (1 - 1 / 6 - value ** 2 / spread),
  );
  expect(model.summary.candidates[0].mean).toBeCloseTo(
    Math.sqrt(errors.reduce((total, error) => total + error ** 2, 0) / 6),
    9,
  );
});

test("nested folds score the search, and count what a selector keeps", async () => {
  const stages = [
    stageSpec("assemble", "VectorAssembler", { inputCols: RENTAL_FEATURES, outputCol: "raw" }),
    stageSpec("select", "UnivariateFeatureSelector", {
      featuresCol: "raw",
      outputCol: "features",
      featureType: "continuous",
      labelType: "continuous",
    }),
    stageSpec("line", "LinearRegression"),
  ];
  const search = { grid: { "select.selectionThreshold": [1, 2] }, nested: 4 };
  const { nested, candidates } = (await runOn(rentals(400), modelCells(stages, { search }))).model.summary;
  expect(nested.scores).toHaveLength(4);
  expect(nested.features[0]).toEqual({ name: "warmth", count: 4 });
  expect(nested.features.reduce((total, { count }) => total + count, 0)).toBe(8);
  expect(nested.mean / candidates[1].mean).toBeCloseTo(1, 0);
});

test("fields that do not go together are refused by name", async () => {
  const { model } = await runOn(
    { x: id, label: id },
    modelCells(LINE, { search: { timeCol: "x", repeats: 2 } }),
  );
  expect(model.fault.message).toBe("The search has both timeCol and repeats.");
});
