import { mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { csvOf, rentals } from "../src/testing/tables.ts";
import { scratchFolder } from "./testing/command.ts";

const { folder, save, kindling } = scratchFolder();
save("rentals.csv", csvOf(rentals(1500)));

test("new writes a notebook that finds its file from another folder, and runs", () => {
  mkdirSync(join(folder, "books"));
  const written = kindling("new", "rentals.csv", "--predict", "label", "--out", "books/first.json");
  expect([written.status, written.stdout]).toEqual([0, expect.stringContaining("`id` numbers the rows.")]);
  const { status, stdout } = kindling("run", "books/first.json", "--json");
  expect(status).toBe(0);
  expect(JSON.parse(stdout).cells.report.metrics.r2).toBeGreaterThan(0.7);
});

test("new names the file and a likely column, and never writes over its input", () => {
  const { status, stderr } = kindling("new", "rentals.csv", "--predict", "lable", "--out", "x.json");
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/rentals.csv: There is no column "lable".*"label"/),
  ]);
  expect(kindling("new", "rentals.csv", "--out", "rentals.csv").status).toBe(2);
});

test("the title is the file's name, without the folders that it is in", () => {
  kindling("new", join(folder, "rentals.csv"), "--predict", "label", "--out", "titled.json");
  expect(JSON.parse(readFileSync(join(folder, "titled.json"), "utf8")).title).toBe("rentals");
});
