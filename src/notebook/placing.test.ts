import { expect, test } from "vitest";
import { rentalNotebook } from "../testing/notebooks.ts";
import { insertEvaluate, insertSplit, insertTable, predictsTrainingRows, sourceRows } from "./placing.ts";

const wiring = (cells) => cells.map(({ name, input }) => (input ? `${name} < ${input}` : name));
const UNSPLIT = [
  { name: "rows", type: "data" },
  { name: "model", type: "fit", pipeline: "", input: "rows" },
];

test("a table that is added late goes between the data and the split", () => {
  const { cells } = rentalNotebook();
  const added = insertTable(cells, { name: "less", type: "table", input: sourceRows(cells) });
  expect(wiring(added).slice(0, 4)).toEqual(["rentals", "clean < rentals", "less < clean", "parts < less"]);
});

test("an evaluation brings its predict cell, and a late split makes both honest", () => {
  const evaluated = insertEvaluate(UNSPLIT, { name: "report", type: "evaluate", input: "rows" });
  expect(predictsTrainingRows(evaluated, "scored")).toBe(true);
  const split = insertSplit(evaluated, { name: "parts", type: "split", input: sourceRows(evaluated) });
  expect(wiring(split)).toEqual([
    "rows",
    "parts < rows",
    "model < parts.train",
    "scored < parts.test",
    "report < scored",
  ]);
  expect(predictsTrainingRows(split, "scored")).toBe(false);
});
