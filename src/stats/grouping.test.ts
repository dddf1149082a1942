import { expect, test } from "vitest";
import { Pace } from "../base/pace.ts";
import { regressionCharts } from "../evaluation/regression-charts.ts";
import { tableOf } from "../testing/tables.ts";
import { summarize } from "./column-summary.ts";
import { findHour, groupRows } from "./grouping.ts";

const HOURS = [...Array(24).keys()];
const hourOf = (table) => findHour(table, table.schema);

async function groupsOf(table, by) {
  const { labels, groupOf } = await groupRows(table, by, new Pace());
  return Array.from(groupOf, (group) => labels[group]);
}

test("the hour is found by name, in a timestamp, or by its values", () => {
  expect(hourOf(tableOf({ three: [1, 2], pickupHour: [8, 17] }))).toEqual({ column: "pickupHour" });
  expect(hourOf(tableOf({ at: [0, 7_200_000] }, { at: "timestamp" }))).toEqual({
    column: "at",
    part: "hour",
  });
  expect(hourOf(tableOf({ _c0: HOURS.map((hour) => hour + 1), _c1: HOURS }))).toEqual({ column: "_c1" });
  expect(
    hourOf(tableOf({ hours_per_week: [4, 20], hour: [40, 60], at: [0, 86_400_000] }, { at: "timestamp" })),
  ).toBeUndefined();
});

test("rows group by value, by range, by word and by part of a time", async () => {
  expect(await groupsOf(tableOf({ x: [2, null, -1] }), { column: "x" })).toEqual(["2", "(missing)", "-1"]);
  const many = tableOf({
    x: Array.from({ length: 100 }, (_, row) => row + 0.5),
    word: Array.from({ length: 100 }, (_, row) => `w${row % 30}`),
  });
  expect((await groupsOf(many, { column: "x" })).slice(4, 6)).toEqual(["0", "5"]);
  expect((await groupsOf(many, { column: "word" })).slice(19, 21)).toEqual(["w19", "(other)"]);
  const times = tableOf(
    { at: [Date.UTC(2024, 2, 13, 8, 5), Date.UTC(1969, 11, 28, 23)] },
    { at: "timestamp" },
  );
  expect(await groupsOf(times, { column: "at", part: "hour" })).toEqual(["8", "23"]);
  expect(await groupsOf(times, { column: "at", part: "weekday" })).toEqual(["Wed", "Sun"]);
  expect(await groupsOf(times, { column: "at", part: "month" })).toEqual(["Mar", "Dec"]);
});

test("a chart's figures, worked by hand", async () => {
  const grouping = await groupRows(tableOf({ hr: [8, 9, 8] }), { column: "hr" }, new Pace());
  const scored = {
    labels: Float64Array.of(10, 5, 30),
    predictions: Float64Array.of(12, 5, 22),
    weights: null,
  };
  const { by, meanResidual, residualBins } = await regressionCharts(scored, grouping, new Pace());
  expect(by.title).toBe("Hour of day");
  expect(by.groups[0]).toEqual({
    label: "8",
    rows: 2,
    actual: 20,
    predicted: 17,
    residual: 3,
    low: -1,
    high: 7,
  });
  expect(meanResidual).toBe(2);
  expect(residualBins.reduce((total, { rows }) => total + rows, 0)).toBe(3);
});

test("a column's summary counts what is missing, and bins the rest", async () => {
  const { columns } = tableOf({ x: [1, 1, null, 3], word: ["a", "b", "b", null] });
  expect(await summarize(columns[0], "integer", 4, new Pace())).toEqual({
    missing: 1,
    bars: [2, 0, 1],
    caption: "From 1 to 3",
  });
  expect(await summarize(columns[1], "string", 4, new Pace())).toMatchObject({ missing: 1, bars: [2, 1] });
});
