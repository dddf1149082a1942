import { csvOf, flowers, rentals } from "../src/testing/tables.ts";
import { tastes } from "../src/testing/tastes.ts";
import {
  addCell,
  addStage,
  button,
  cell,
  choose,
  expect,
  expectStatus,
  field,
  metric,
  open,
  rowsOf,
  test,
  toggleValues,
  type,
} from "./app.ts";

const table = (scope, name) => scope.getByRole("table", { name, exact: true });
const expectDrawn = (scope, name) =>
  expect(scope.getByRole("figure", { name }).locator("svg.marks, canvas")).toBeVisible();

async function runAll(page, lastCell) {
  await button(page, "Run all").click();
  await expectStatus(page, lastCell, "done");
}

test("a generalised linear model shows a statistician's summary", async ({ page }) => {
  // With one flag as the feature, the fit is the two groups' means: 2 and 6.
  await open(page, {
    "claims.csv": csvOf({ urban: [0, 0, 0, 0, 1, 1, 1, 1], claims: [1, 2, 2, 3, 4, 6, 7, 7] }),
  });
  await addCell(page, "Pipeline");
  await addStage(page, "VectorAssembler");
  await addStage(page, "GeneralizedLinearRegression");
  await choose(page, "family", "poisson");
  await addCell(page, "Fit");
  await runAll(page, "model");

  expect(await rowsOf(table(page, "Coefficients"))).toEqual([
    ["(Intercept)", "0.6931", "0.3536", "1.961", "0.04994"],
    ["urban", "1.099", "0.4082", "2.691", "0.007123"],
  ]);
  const fit = await rowsOf(table(page, "Fit to the training rows"));
  expect(fit.map(([name, , freedom]) => `${name} ${freedom}`.trim())).toEqual([
    "Null deviance 7",
    "Residual deviance 6",
    "Dispersion",
    "AIC",
  ]);
  const [kind, ...quartiles] = (await rowsOf(table(page, "Residuals")))[3];
  expect([kind, ...quartiles.map(Number)]).toEqual(["Response", -2, -0.25, expect.closeTo(0, 9), 1, 1]);
  await expectDrawn(page, "Q-Q plot of the residuals");
});

test("one user's recommendations go by the original ids", async ({ page }) => {
  const columns = tastes({ user: (number) => `reader ${number}`, item: (number) => `book ${number}` });
  await open(page, { "ratings.csv": csvOf(columns) });
  await addCell(page, "Pipeline");
  await addStage(page, "ALS recommender");
  await type(page, "rank", "2");
  await addCell(page, "Fit");
  await addCell(page, "Recommend");
  await runAll(page, "picks");
  await expect(cell(page, "picks")).toContainText("for every user");

  await type(cell(page, "picks"), "count", "2");
  await field(page, "only").getByRole("combobox").fill("reader 7");
  await page.keyboard.press("Enter");
  const cells = table(page, "Rows of picks").getByRole("cell");
  await expect(cells).toHaveCount(8);
  await expect(cells.first()).toHaveText("reader 7");
  const rated = columns.item.filter((_, row) => columns.user[row] === "reader 7");
  expect(rated).not.toContain(await cells.nth(2).textContent());

  await choose(page, "Leave out what is rated in", "Leave nothing out");
  await expect(cells.nth(2)).toHaveText(/^book \d*[13579]$/);
});

test("a clustering is searched over k, and shows its clusters", async ({ page }) => {
  await open(page, { "flowers.csv": csvOf(flowers()) });
  await addCell(page, "Pipeline");
  await addStage(page, "VectorAssembler");
  await addStage(page, "StandardScaler");
  await addStage(page, "KMeans centre");
  await toggleValues(page, "k", ["2", "6"]);
  await addCell(page, "Evaluate");
  await runAll(page, "report");
  await expect(cell(page, "model")).toContainText("k 3 won");

  await button(page, "What the model learned").click();
  expect((await rowsOf(table(page, "Clusters"))).map((row) => row[1])).toEqual(["40", "40", "40"]);
  const centres = await rowsOf(table(page, "Centres, in the columns' own units"));
  expect(centres.map(([name]) => name)).toEqual(["height", "petal"]);
  expect(
    centres[0]
      .slice(1, 4)
      .map((mean) => Math.round(mean / 100))
      .toSorted(),
  ).toEqual([2, 5, 8]);
  await expectDrawn(cell(page, "model"), "The rows on two principal components");
  await expectDrawn(page, "Silhouette by k");
  expect(Number(await metric(page, "Silhouette").textContent())).toBeGreaterThan(0.9);
});

test("every kind of test gives its figures, a chart and a sentence", async ({ page }) => {
  const { warmth, tilt, sky, open: isOpen } = rentals(300);
  await open(page, { "rentals.csv": csvOf({ warmth, tilt, sky, open: isOpen }) });
  await addCell(page, "Test");
  const tested = cell(page, "test");
  for (const title of await field(page, "kind").locator("option").allTextContents()) {
    await choose(tested, "kind", title);
    await expectStatus(page, "test", "done");
    await expect(tested.locator(".meaning")).toContainText("chance alone");
    await expectDrawn(tested, /./);
  }

  await choose(tested, "kind", "Chi-square: independence");
  await choose(tested, "input", "Typed counts");
  await field(page, "counts").getByRole("textbox").fill("1\t4\t6.9\n3, 6, 8.9\n5 1 10,5\n2,3.5,12.6");
  await page.keyboard.press("Tab");
  await expect(metric(page, "χ²")).toHaveText("6.911");
  await expect(metric(page, "Degrees of freedom")).toHaveText("6");
  await expect(metric(page, "p-value")).toHaveText("0.3291");
});
