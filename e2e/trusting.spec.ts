import { changedNotebook } from "../src/testing/notebooks.ts";
import { csvOf, messages, rentals } from "../src/testing/tables.ts";
import {
  addCell,
  button,
  cell,
  cellMenu,
  choose,
  expect,
  expectStatus,
  field,
  metric,
  open,
  openRentals,
  rowsOf,
  runRentals,
  test,
  type,
} from "./app.ts";

const rows = rentals(600);
const { label, ...features } = rows;

async function predict(page, columns, column) {
  await open(page, { "table.csv": csvOf(columns) });
  await page.getByRole("combobox", { name: "Column to predict" }).selectOption({ label: column });
  await button(page, "Write and run").click();
}

for (const [kind, columns, column, name, least] of [
  ["a regression", rows, "label", "R²", 0.8],
  [
    "a classification",
    { ...features, busy: label.map((value) => (value > 90 ? "yes" : "no")) },
    "busy",
    "ROC AUC",
    0.9,
  ],
  ["a table of text", messages(600), "kind", "ROC AUC", 0.85],
]) {
  test(`${kind} goes from a dropped file to a report in three actions`, async ({ page }) => {
    await predict(page, columns, column);
    await expectStatus(page, "report", "done");
    expect(Number(await metric(cell(page, "report"), name).first().textContent())).toBeGreaterThan(least);
  });
}

test("a leak that is put back is found by the check, and its button takes it out", async ({ page }) => {
  await predict(page, { ...rows, billed: label.map((value) => 1.2 * value) }, "label");
  await expectStatus(page, "report", "done");
  const honest = await metric(page, "RMSE").textContent();
  await button(page, "Put back billed").click();
  await expect(cell(page, "model")).toContainText(/It should take (under a second|about)/);
  await button(page, "Run all").click();
  await expect(cell(page, "model")).toContainText("This looks like a leak");
  await expect(metric(page, "RMSE")).not.toHaveText(honest);
  await button(page, "Leave out billed").click();
  await expect(metric(page, "RMSE")).toHaveText(honest);
  await expect(cell(page, "model")).not.toContainText("leak");
});

test("a table that is too small is refused", async ({ page }) => {
  await predict(page, rentals(10), "label");
  await expect(page.getByRole("alert")).toContainText("too small to learn from: it has 10 rows");
});

const WIDE = changedNotebook(
  ({ model }) =>
    (model.search.grid = { "trees.maxDepth": [1, 2, 3, 4], "trees.stepSize": [0.01, 0.1, 0.3, 1] }),
);

test("each strategy runs from the form, and earlier searches are kept", async ({ page }) => {
  await openRentals(page, WIDE);
  const model = cell(page, "model");
  for (const strategy of ["Successive halving", "One param at a time", "Grid", "Random", "Bayesian (TPE)"]) {
    await choose(model, "strategy", strategy);
    if (strategy === "Random") {
      await choose(model, "Values of stepSize", "By ratio, from 0.01 to 1");
      await type(model, "maxCandidates", "9");
    }
    await button(page, "Run all").click();
    await expectStatus(page, "report", "done");
    await expect(model.locator(".winner")).toContainText("won with RMSE");
    if (strategy === "Successive halving") {
      await expect(model).toContainText("cut after 1 fold");
      await button(model, "Settings").click();
    }
  }
  await button(model, "Earlier searches").click();
  expect((await rowsOf(model.getByRole("table", { name: /Earlier searches/ }))).map((row) => row[2])).toEqual(
    ["9", "16", expect.any(String), "16"],
  );
});

test("a search is brushed, refined and overruled without fitting anything twice", async ({ page }) => {
  const rmse = await runRentals(page, WIDE);
  const model = cell(page, "model");
  await button(model, "Explore").click();
  const axis = model.locator('[data-axis="maxDepth"]');
  await axis.scrollIntoViewIfNeeded();
  const { x, y, width } = await axis.boundingBox();
  await page.mouse.move(x + width / 2, y + 2);
  await page.mouse.down();
  await page.mouse.move(x + width / 2, y + 40);
  await page.mouse.up();
  await expect(model).toContainText("4 of 16 candidates");
  await expect(model.getByRole("table", { name: "Leaderboard" }).locator("tbody tr")).toHaveCount(4);
  await button(model, "Show all").click();

  await button(model, "Use candidate 9").click();
  await expect(model.locator(".winner")).toContainText(/was chosen.*48 fits were known/);
  await expect(metric(page, "RMSE")).not.toHaveText(rmse);
  await button(model, "Search finer around the winner").click();
  await expect(model.locator(".winner")).toContainText(/won.*fits were known/);
});

test("two models are compared, and one is explained in every view", async ({ page }) => {
  const notebook = changedNotebook((_, { cells }) => {
    const stages = [
      cells[3].stages[0],
      { id: "line", stage: "LinearRegression", params: { featuresCol: "raw" } },
    ];
    cells.splice(
      3,
      0,
      { name: "straight", type: "pipeline", stages },
      { name: "line", type: "fit", pipeline: "straight", input: "parts.train" },
    );
  });
  const rmse = await runRentals(page, notebook);
  await addCell(page, "Compare");
  const table = cell(page, "versus").getByRole("table", { name: "Metrics side by side" });
  await expect(table.getByRole("row").nth(2)).toContainText(`model${rmse}`);
  await expect(cell(page, "versus")).toContainText("model is better than line by more than chance");
  await expect(
    page.getByRole("figure", { name: "Residuals", exact: true }).last().locator("svg.marks, canvas"),
  ).toBeVisible();
  await cellMenu(page, "versus", "Delete");

  await addCell(page, "Explain");
  const why = cell(page, "why");
  for (const [view, title] of [
    ["Importance", "What the model leans on"],
    ["Dependence", "How the answer moves with hour"],
    ["Learning curve", "Learning curve"],
    ["Loss by round", "Loss by boosting round"],
    ["One row", "What moved this row"],
  ]) {
    await button(field(why, "Explanation"), view).click();
    await expect(why.getByRole("figure", { name: title })).toBeVisible();
  }
  await button(why, "Worst errors").click();
  expect(await rowsOf(why.getByRole("table", { name: "The worst-predicted rows" }))).toHaveLength(10);
});
