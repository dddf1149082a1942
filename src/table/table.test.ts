import { expect, test } from "vitest";
import { contentsOf, tableOf, valuesOf } from "../testing/tables.ts";
import { arrowReader, toArrow } from "./arrow.ts";
import { takeRows, withColumn } from "./table.ts";
import { assemble, formatVector, readSlot } from "./vector.ts";

const COLUMNS = {
  whole: [1, null, 2 ** 40],
  real: [0.5, Number.NaN, null],
  flag: [true, null, false],
  text: ["é", null, "</script>"],
  day: [0, 19_795, null],
  time: [1_710_317_100_000, null, 500],
  dense: [
    [1, 2],
    [0, 0],
    [3, 4],
  ].map((values) => ({ size: 2, indices: null, values })),
  sparse: [[7], [], [0]].map((indices) => ({
    size: 9,
    indices,
    values: indices.map((index) => index + 0.5),
  })),
};
const table = tableOf(COLUMNS, { day: "date", time: "timestamp" });

test("rows of rows share the stored values, and one list of row numbers", () => {
  const view = takeRows(takeRows(table, Uint32Array.of(2, 1, 0)), Uint32Array.of(2, 0));
  expect(valuesOf(view, "text")).toEqual(["é", "</script>"]);
  expect(view.columns[0].values).toBe(table.columns[0].values);
  expect(new Set(view.columns.map((column) => column.rows)).size).toBe(1);
});

test("an assembled vector reads its parts in place, through any later choice of rows", () => {
  const parts = [table.columns[0], table.columns[7], table.columns[6]];
  const view = takeRows(
    withColumn(table, { name: "all", type: "vector" }, assemble(parts)),
    Uint32Array.of(1, 0),
  );
  const column = view.columns.at(-1);
  expect(column.parts[1].values).toBe(table.columns[7].values);

  const slot = (index) => {
    const out = new Float64Array(2);
    readSlot(column, index, 0, 2, out);
    return [...out];
  };
  expect([slot(0), slot(8), slot(11)]).toEqual([
    [Number.NaN, 1],
    [0, 7.5],
    [0, 2],
  ]);
  expect(formatVector(valuesOf(view, "all")[1])).toBe("(12,[0,8,10,11],[1,7.5,1,2])");
  expect(formatVector(valuesOf(view, "all")[1], String, 2)).toBe("(12,[0,8,…],[1,7.5,…])");
});

test("every type comes through Arrow as it was", () => {
  const view = takeRows(table, Uint32Array.of(2, 0, 1));
  const read = arrowReader(toArrow(view));
  const received = view.schema.map(({ name }, column) => [name, [0, 1, 2].map((row) => read(column, row))]);
  expect(Object.fromEntries(received)).toEqual(contentsOf(view));
  expect([read(4, 2), read(5, 1), read(5, 0)]).toEqual([
    "2024-03-13",
    "2024-03-13T08:05:00",
    "1970-01-01T00:00:00.500",
  ]);
});
