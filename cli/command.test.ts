// Runs the built command, as a user would.
import { mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { serveApp } from "../scripts/serve-app.ts";
import { changedNotebook, rentalNotebook } from "../src/testing/notebooks.ts";
import { csvOf, rentals } from "../src/testing/tables.ts";
import { PITFALLS, tripsCsv } from "../src/testing/trips.ts";
import { ProgressBar } from "./terminal.ts";
import { scratchFolder } from "./testing/command.ts";

const { folder, save, kindling } = scratchFolder();
mkdirSync(join(folder, "work"));
save("work/rentals.csv", csvOf(rentals(2000)));
save("work/good.json", rentalNotebook());
save(
  "work/bad.json",
  changedNotebook(({ assemble }) => assemble.params.inputCols.push("nowhere")),
);
save("few.csv", csvOf(rentals(100)));
save("odd.csv", "when,note,n\n2024-03-13 08:05,=1+1\x1b[2J,\n2024-03-31 02:30,b,2.5\n");
save("odd.json", { kindling: 1, cells: [{ name: "odd", type: "data", file: "odd.csv" }] });
save("empty.csv", "");

const withoutTimes = (json) => JSON.parse(json, (key, value) => (key === "ms" ? undefined : value));

test("run --json finds the data beside the notebook, and reports every cell", () => {
  const { status, stdout, stderr } = kindling("run", "work/good.json", "--json");
  const { cells } = JSON.parse(stdout);
  expect(status).toBe(0);
  expect(stderr).toMatch(/^warning in cell "model": The winner is on the edge of its grid: [^\n]+\n$/);
  expect(cells.model.checks.map(({ check }) => check)).toEqual(["edge"]);
  expect(cells.rentals).toEqual({ rows: 2000, ms: expect.any(Number) });
  expect(cells.parts.train + cells.parts.test).toBe(2000);
  expect(cells.model.candidates.map(({ params }) => Object.values(params).join())).toEqual([
    "2,2",
    "2,10",
    "4,2",
    "4,10",
  ]);
  expect(cells.model.best).toEqual({ "trees.maxDepth": 4, "trees.maxIter": 10 });
  expect(Object.keys(cells.report.metrics).toSorted()).toEqual(["mae", "mse", "r2", "rmse", "var"]);
  expect(cells.report.metrics.r2).toBeGreaterThan(0.7);
});

test("results do not depend on the number of workers", () => {
  const [one, several] = ["1", "5"].map((count) =>
    withoutTimes(kindling("run", "work/good.json", "--json", "--workers", count).stdout),
  );
  expect(several).toEqual(one);
  expect(one.cells.model.candidates).toHaveLength(4);
});

test("without --json it prints a summary; --data and --out name files", () => {
  const { status, stdout } = kindling(
    "run",
    "work/good.json",
    "--data",
    "rentals=few.csv",
    "--out",
    "scored=out.csv",
    "--out",
    "parts.test=out.tsv",
  );
  expect(status).toBe(0);
  expect(stdout).toMatch(/rentals +100 rows/);
  expect(stdout).toMatch(/4 candidates × 3 folds[^]*← best[^]*rmse \d/);
  expect(readFileSync(join(folder, "out.csv"), "utf8")).toMatch(/^label,prediction,residual,hour,/);
  expect(readFileSync(join(folder, "out.tsv"), "utf8")).toMatch(/^hour\tsky\t/);
});

test("--out guards formulas unless told not to", () => {
  expect(kindling("run", "odd.json", "--out", "odd=safe.csv").stderr).toContain("1 cell that a spreadsheet");
  expect(readFileSync(join(folder, "safe.csv"), "utf8")).toContain(",'=1+1");
  kindling("run", "odd.json", "--out", "odd=raw.csv", "--verbatim");
  expect(readFileSync(join(folder, "raw.csv"), "utf8")).toContain(",=1+1");
});

test("a model that run writes is applied by predict, to rows with no label", () => {
  const { label: _label, ...unlabelled } = rentals(2000);
  save("fresh.csv", csvOf(unlabelled));
  save(
    "work/all.json",
    changedNotebook(({ scored }) => (scored.input = "clean")),
  );
  kindling("run", "work/all.json", "--out", "model=model.json", "--out", "scored=before.csv");
  expect(kindling("predict", "model.json", "fresh.csv", "--out", "after.csv").stdout).toContain(
    "Wrote 2,000 rows",
  );
  const cellsOf = (name) =>
    readFileSync(join(folder, name), "utf8")
      .trim()
      .split("\n")
      .map((line) => line.split(","));
  expect(cellsOf("after.csv").map(([prediction]) => prediction)).toEqual(
    cellsOf("before.csv").map(([, prediction]) => prediction),
  );
  expect(cellsOf("after.csv")[0].slice(0, 2)).toEqual(["prediction", "id"]);

  kindling("predict", "model.json", "fresh.csv", "--out", "stepped.csv", "--steps");
  expect(cellsOf("stepped.csv")[0].slice(0, 2)).toEqual(["prediction", "hour"]);
  expect(kindling("predict", "model.json", "odd.csv", "--out", "none.csv")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('These rows lack "hour"'),
  });
});

test("export writes a page that run takes again, with the data inside it or beside it", () => {
  const scores = (...words) => JSON.parse(kindling("run", ...words, "--json").stdout).cells.report.metrics;
  expect(kindling("export", "work/good.json", "--to", "html", "--out", "page.html").status).toBe(0);
  expect(scores("page.html")).toEqual(scores("work/good.json"));

  kindling("export", "work/good.json", "--to", "html", "--out", "bare.html", "--without-data");
  expect(readFileSync(join(folder, "bare.html")).length).toBeLessThanOrEqual(3_000_000);
  expect(kindling("run", "bare.html")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("--data rentals=FILE"),
  });
  expect(scores("bare.html", "--data", "rentals=work/rentals.csv")).toEqual(scores("work/good.json"));
});

test("a failed cell exits 1, and the others keep their results", () => {
  const { status, stdout, stderr } = kindling("run", "work/bad.json", "--json");
  expect(status).toBe(1);
  expect(stderr).toContain(
    'error in cell "model", stage "assemble": inputCols: There is no column "nowhere".',
  );
  expect(withoutTimes(stdout).cells).toMatchObject({
    clean: { rows: 2000 },
    model: { error: expect.any(String) },
    report: { skipped: true },
  });
});

test("inspect shows how a file is read, whatever the time zone", () => {
  expect(JSON.parse(kindling("inspect", "odd.csv", "--json").stdout)).toMatchObject({
    rows: 2,
    columns: [
      { name: "when", type: "timestamp", missing: 0 },
      { name: "note", type: "string", missing: 0 },
      { name: "n", type: "double", missing: 1 },
    ],
    head: [
      ["2024-03-13T08:05:00", "=1+1\x1b[2J", null],
      ["2024-03-31T02:30:00", "b", 2.5],
    ],
    notes: [],
  });
  const { stdout } = kindling("inspect", "odd.csv");
  expect(stdout).toContain("2 rows × 3 columns; commas, header, UTF-8");
  expect(stdout).not.toContain("\x1b");
});

test.each([
  [1, "inspect empty.csv", "empty.csv: The file is empty"],
  [1, "inspect nowhere.csv", "no such file"],
  [1, "run work", "it is a folder"],
  [1, "run few.csv", "not valid JSON"],
  [1, "run work/good.json --data rentals=nowhere.csv", "nowhere.csv: It cannot be read"],
  [1, "run odd.json --out odd=nowhere/out.csv", "It cannot be written"],
  [1, "export work/bad.json --to html --out bad.html", "bad.html was not written"],
  [1, "predict odd.json few.csv --out out.csv", "not a Kindling model file"],
  [2, "export odd.json --to pdf --out odd.pdf", "choices are html"],
  [2, "run odd.json --out odd=./odd.csv", "which is an input"],
  [2, "export odd.json --to html --out odd.json", "which is an input"],
  [2, "predict model.json few.csv --out few.csv", "which is an input"],
  [2, "rum odd.json", 'Did you mean "run"?'],
  [2, "run", "missing required argument"],
  [2, "run odd.json --fast", "unknown option"],
  [2, "run odd.json --data odd", "CELL=FILE"],
  [2, "run odd.json --data od=few.csv", 'Did you mean "odd"?'],
  [2, "run odd.json --out odd=out.xlsx", ".csv, .tsv, .jsonl, .libsvm, .parquet or .arrow"],
])("exit %i: kindling %s", (code, call, words) => {
  expect(kindling(...call.split(" "))).toMatchObject({
    status: code,
    stderr: expect.stringContaining(words),
  });
});

test("with no verb it serves the app on loopback, and says when a port is taken", async () => {
  const { address, close } = await serveApp();
  try {
    expect(new URL(address).hostname).toBe("127.0.0.1");
    expect(await (await fetch(address)).text()).toContain("<title>Kindling</title>");
    expect(kindling("--port", new URL(address).port)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("is in use"),
    });
  } finally {
    close();
  }
});

test("the progress bar draws on a terminal, and nowhere else", () => {
  const drawn = (isTTY) => {
    const pieces = [];
    new ProgressBar({ isTTY, columns: 80, write: (piece) => pieces.push(piece) }).show("model", 0.5);
    return pieces.join("");
  };
  expect(drawn(true)).toContain(`model ${"█".repeat(12)}${"░".repeat(12)} 50%`);
  expect(drawn(false)).toBe("");
});

test.each(Object.entries(PITFALLS))("run exits 1 where %s", (_, { notebook, message }) => {
  save("trips.csv", tripsCsv());
  save("trips.json", notebook);
  expect(kindling("run", "trips.json")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(message),
  });
});
