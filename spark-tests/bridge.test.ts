// One `kindling --spark`, driven from the app. Each test goes on from the one before.
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative } from "node:path";
import { chromium, expect as expectSoon } from "@playwright/test";
import { afterAll, beforeAll, expect, test } from "vitest";
import { button, cell, cellMenu, downloaded, metric, open, rowsOf, type } from "../e2e/app.ts";
import { findBrowser } from "../scripts/find-browser.ts";
import { serveApp } from "../scripts/serve-app.ts";
import { changedNotebook } from "../src/testing/notebooks.ts";
import { csvOf, rentals } from "../src/testing/tables.ts";
import { IS_QUICK, sparkPython } from "./python.ts";

const WAIT_MS = 240_000;
const soon = expectSoon.configure({ timeout: WAIT_MS });
const folder = mkdtempSync(join(tmpdir(), "bridge-test-"));
const faults = [];
let bridge, browser, page, own;

function notebook() {
  return changedNotebook(({ parts, boosted, model, assemble }, whole) => {
    assemble.params.outputCol = "features";
    boosted.stages = [assemble, { id: "tree", stage: "DecisionTreeRegressor", params: {} }];
    parts.input = "rentals";
    const validation = IS_QUICK ? { numFolds: undefined, trainRatio: 0.7 } : {};
    Object.assign(model.search, { grid: { "tree.maxDepth": [1, 3] }, ...validation });
    const endless = [assemble, { id: "trees", stage: "GBTRegressor", params: { maxIter: 1_000_000 } }];
    whole.cells = [
      ...whole.cells.filter(({ name }) => name !== "clean"),
      { name: "why", type: "explain", model: "model", input: "parts.test" },
      { name: "slow", type: "pipeline", stages: endless },
      { name: "endless", type: "fit", pipeline: "slow", input: "parts.train" },
    ];
  });
}

const reach = (name, status) => soon(cell(page, name)).toHaveAttribute("data-status", status);
const toggle = () => page.getByRole("switch", { name: "Run on Spark" }).click();

async function confirm(words) {
  await soon(page.getByRole("dialog")).toContainText(words);
  await button(page.getByRole("dialog"), "Run on Spark").click();
}

/** In the page. The scatter is a canvas; the other charts give where their marks lie, to a hundredth of a pixel. */
function marksOf(drawing) {
  if (drawing.toDataURL) return [drawing.toDataURL()];
  const places = [...drawing.querySelectorAll(".role-mark path")].map(
    (path) => `${path.getAttribute("d")} ${path.getAttribute("transform")}`,
  );
  return places
    .map((place) => place.replace(/-?\d+\.\d+(e-\d+)?/g, (number) => Math.round(100 * number) / 100))
    .toSorted();
}

async function shownResults() {
  const charts = cell(page, "report").locator(".chart");
  await soon(charts).toHaveCount(4);
  const marks = [];
  for (const chart of await charts.all()) {
    await chart.scrollIntoViewIfNeeded();
    marks.push(await chart.locator(".marks").evaluate(marksOf));
  }
  return {
    board: await rowsOf(cell(page, "model").getByRole("table").first()),
    metrics: await Promise.all(["RMSE", "MAE", "R²"].map((name) => metric(page, name).textContent())),
    marks,
  };
}

/** By id: the process above each, and its command. The dead that nobody has collected are left out. */
function processes() {
  const lines = execFileSync("ps", ["-A", "-o", "pid=,ppid=,stat=,comm="], { encoding: "utf8" })
    .trim()
    .split("\n");
  const living = lines
    .map((line) => line.trim().split(/\s+/))
    .filter(([, , state]) => !state.startsWith("Z"));
  return new Map(living.map(([id, parent, , command]) => [Number(id), { parent: Number(parent), command }]));
}

function familyOf(root) {
  const all = processes();
  const family = new Map([[root, all.get(root).command]]);
  for (const member of family.keys()) {
    for (const [id, { parent, command }] of all) if (parent === member) family.set(id, command);
  }
  return family;
}

beforeAll(async () => {
  bridge = await serveApp(["--spark", "local[1]"], {
    KINDLING_PYTHON: sparkPython(),
    TMPDIR: folder,
  });
  browser = await chromium.launch(await findBrowser());
  page = await browser.newPage({ viewport: { width: 1400, height: 900 } });
  page.setDefaultTimeout(WAIT_MS);
  page.on("pageerror", (error) => faults.push(error.message));
  await page.goto(bridge.address);
  await open(page, { "rentals.json": notebook(), "rentals.csv": csvOf(rentals(600)) });
  await button(page, "Run report").click();
  await reach("report", "done");
  own = await shownResults();
});

afterAll(async () => {
  await browser?.close();
  if (bridge?.server.exitCode === null) await Promise.all([once(bridge.server, "exit"), bridge.close()]);
  rmSync(folder, { recursive: true, force: true });
});

test("a search on Spark fills the same leaderboard and charts, once it is confirmed", async () => {
  await toggle();
  await soon(page.getByRole("region", { name: "Spark", exact: true })).toContainText("local[1]");
  await reach("report", "new");
  await soon(cell(page, "why")).toContainText("Spark has nothing like this explain cell");
  await button(page, "Run all").click();
  await confirm("rentals.csv");

  await soon(cell(page, "model").locator("tbody tr")).toHaveCount(2);
  expect(await cell(page, "model").getAttribute("data-status")).toBe("running");
  await reach("report", "done");
  await soon(cell(page, "report").locator(".state")).toContainText("Spark");
  expect([own.board.length, own.marks.every((marks) => marks.length > 0)]).toEqual([2, true]);
  expect(await shownResults()).toEqual(own);
});

test("a long table shows its first rows and no more, and the model can be tried and saved", async () => {
  await soon(cell(page, "rentals")).toContainText("The first 500 of 600 rows");
  await soon(cell(page, "rentals").getByRole("button", { name: /Sort by|Download/ })).toHaveCount(0);
  await button(cell(page, "model"), "Try it").click();
  await soon(cell(page, "model")).toContainText(/Predicted label\s*\d/);
  const { bytes } = await downloaded(page, () => button(cell(page, "model"), "Save model").click());
  expect(JSON.parse(bytes).stages.map(({ stage }) => stage)).toEqual([
    "VectorAssembler",
    "DecisionTreeRegressor",
  ]);
});

test("Stop cancels the job, and the session goes on", async () => {
  await reach("endless", "running");
  const before = familyOf(bridge.server.pid);
  await button(page.getByRole("banner"), "Stop").click();
  await reach("endless", "stopped");
  const time = cell(page, "scored").locator(".state");
  const earlier = await time.getAttribute("data-ms");
  await button(page, "Run scored").click();
  await soon(time).not.toHaveAttribute("data-ms", earlier);
  await reach("scored", "done");
  const [java] = [...before].find(([, command]) => command.endsWith("java"));
  expect(processes().has(java)).toBe(true);
});

test("switching off brings back the tab's own results", async () => {
  await toggle();
  await reach("endless", "new");
  expect(await shownResults()).toEqual(own);
  await soon(cell(page, "report").locator(".state")).not.toContainText("Spark");
  await toggle();
  await reach("endless", "stopped");
});

test("Spark's results follow a rename, go stale at an edit, and come back with undo", async () => {
  await cellMenu(page, "parts", "Rename");
  await page.keyboard.type("halves");
  await page.keyboard.press("Enter");
  await reach("halves", "done");
  await button(page, "Open halves").click();
  await type(cell(page, "halves"), "seed", "5");
  await reach("report", "stale");
  expect(await cell(page, "halves").getAttribute("data-status")).toBe("stale");
  await button(page, "Undo the last edit").click();
  await reach("report", "done");
});

test.skipIf(IS_QUICK)(
  "leaving the page cancels its job, and the bridge still has the other results",
  async () => {
    const time = await cell(page, "model").locator(".state").getAttribute("data-ms");
    await button(page, "Run endless").click();
    await reach("endless", "running");
    page.once("dialog", (dialog) => dialog.accept());
    await page.reload();
    await reach("report", "done");
    await toggle();
    await reach("report", "new");
    await button(page, "Run report").click();
    await confirm("rentals.csv");
    await reach("report", "done");
    expect(await cell(page, "model").locator(".state").getAttribute("data-ms")).toBe(time);
  },
);

test.skipIf(IS_QUICK)("a new path is read only once it has been shown whole and confirmed", async () => {
  const path = join(folder, "all.csv");
  writeFileSync(path, csvOf(rentals(900)));
  await button(cell(page, "rentals"), "change").click();
  await type(cell(page, "rentals"), "cluster", relative(".", path));
  await reach("report", "stale");
  await button(page, "Run rentals").click();
  await button(page, "Cancel").click();
  expect(await cell(page, "rentals").getAttribute("data-status")).toBe("stale");
  await button(page, "Run rentals").click();
  await soon(page.getByRole("dialog").getByText(path, { exact: true })).toBeVisible();
  await confirm(path);
  await soon(cell(page, "rentals")).toContainText("The first 500 of 900 rows");

  writeFileSync(path, csvOf(rentals(700)));
  await button(page, "Run rentals").click();
  await soon(cell(page, "rentals")).toContainText("The first 500 of 700 rows");
});

test("Ctrl-C in the middle of a job leaves no process and no file", async () => {
  await button(page, "Run endless").click();
  await reach("endless", "running");
  const family = familyOf(bridge.server.pid);
  expect([...family.values()].join()).toContain("java");
  bridge.server.kill("SIGINT");
  const [code] = await once(bridge.server, "exit");
  expect(code).toBe(130);
  await expect
    .poll(() => [...family.keys()].filter((id) => processes().has(id)), { timeout: 5000 })
    .toEqual([]);
  expect(readdirSync(folder).filter((name) => name.startsWith("kindling-"))).toEqual([]);
  await reach("endless", "stopped");
  expect(faults).toEqual([]);
});
