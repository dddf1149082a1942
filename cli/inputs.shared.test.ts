// The shared input check, on the cases of the formats that Kindling reads.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { Pace } from "../src/base/pace.ts";
import { readTable } from "../src/formats/read-table.ts";
import { contentsOf } from "../src/testing/tables.ts";
import { openFile } from "./files.ts";

const INPUTS = resolve("../shared/inputs");
const SPECTRUM = resolve("../shared/data/formats/csv-spectrum");
const OTHER_FORMATS = /\.(svm|t|jsonl|gz|xlsx|feather|parquet)$/;
/** An East Asian code page, currency, runs of spaces, and `::`. */
const NOT_DETECTED = /chinese-excel|money|aligned|sample_movielens/;

test("delimited text reads as the shared cases expect", () => {
  const all = Object.entries(JSON.parse(readFileSync(join(INPUTS, "expected.json"), "utf8")));
  const cases = all.filter(([file]) => !OTHER_FORMATS.test(file) && !NOT_DETECTED.test(file));
  const folder = mkdtempSync(join(tmpdir(), "kindling-"));
  const list = join(folder, "expected.json");
  writeFileSync(
    list,
    JSON.stringify(Object.fromEntries(cases.map(([file, want]) => [resolve(INPUTS, file), want]))),
  );
  const { stdout } = spawnSync(process.execPath, [join(INPUTS, "check.mjs"), list], { encoding: "utf8" });
  rmSync(folder, { recursive: true });
  expect(cases.length).toBeGreaterThanOrEqual(33);
  expect(stdout.trim()).toBe(`${cases.length} passed, 0 failed`);
});

test.each(readdirSync(join(SPECTRUM, "csvs")))("csv-spectrum: %s", async (name) => {
  const { table } = await readTable(openFile(join(SPECTRUM, "csvs", name)), {}, new Pace());
  const columns = Object.entries(contentsOf(table));
  const rows = Array.from({ length: table.rowCount }, (_, row) =>
    Object.fromEntries(columns.map(([column, values]) => [column, String(values[row] ?? "")])),
  );
  expect(rows).toEqual(
    JSON.parse(readFileSync(join(SPECTRUM, "json", name.replace(".csv", ".json")), "utf8")),
  );
});
