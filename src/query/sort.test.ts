import * as fc from "fast-check";
import { expect, test } from "vitest";
import { Pace } from "../base/pace.ts";
import { tableOf } from "../testing/tables.ts";
import { randomSplit } from "./random-split.ts";
import { sortedRows } from "./sort.ts";

const rank = (value) => (value === null ? 0 : Number.isNaN(value) ? 2 : 1);

function compare(left, right) {
  if (rank(left) !== 1 || rank(right) !== 1) return rank(left) - rank(right);
  return typeof left === "string"
    ? Buffer.compare(Buffer.from(left), Buffer.from(right))
    : Number(left > right) - Number(left < right);
}

test("rows sort as a plain comparison sorts them", async () => {
  const text = fc.option(
    fc.string({ unit: fc.constantFrom("a", "aaaaaa", "\0", "é", "\u{1f600}", "\uff5e"), maxLength: 3 }),
  );
  const number = fc.constantFrom(null, Number.NaN, -Infinity, Infinity, 0, -0, 1.5, -2);
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(text, number), { minLength: 1, maxLength: 150, size: "max" }),
      async (rows) => {
        const columns = {
          text: rows.map(([value]) => value),
          number: rows.map(([, value]) => value),
          id: [...rows.keys()],
        };
        const plain = [...rows.keys()].toSorted(
          (left, right) => compare(rows[left][0], rows[right][0]) || compare(rows[left][1], rows[right][1]),
        );
        expect([
          ...(await sortedRows(tableOf(columns, { text: "string", number: "double" }), new Pace())),
        ]).toEqual(plain);
      },
    ),
    { seed: 1, numRuns: 100 },
  );
});

test("both parts of a split are views of the same stored values", async () => {
  const table = tableOf({ id: [5, 3, 9, 1, 7, 2] });
  const { train, test: heldOut } = await randomSplit(table, [1, 1], 1, new Pace());
  expect(train.rowCount + heldOut.rowCount).toBe(6);
  expect(train.columns[0].values).toBe(table.columns[0].values);
  expect(heldOut.columns[0].values).toBe(table.columns[0].values);
});
