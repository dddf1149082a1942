import { cell, expect, open, test } from "./app.ts";

test("a million rows can all be reached, with only a few in the page", async ({ page }) => {
  const lines = Array.from({ length: 1_000_000 }, (_, row) => `${row + 1},${row % 4 === 0 ? "" : row % 7}`);
  await open(page, { "long.csv": `n,gappy\n${lines.join("\n")}` });
  const grid = page.getByRole("table", { name: "Rows of long" });
  const firstValue = grid.getByRole("cell").first();
  await expect(cell(page, "long")).toContainText("1,000,000 rows");
  await expect(grid.getByRole("columnheader")).toHaveText(["ninteger0% missing", "gappyinteger25% missing"]);
  await expect(grid.getByRole("img", { name: "From 0 to 6" })).toBeVisible();

  await grid.hover();
  await page.mouse.wheel(0, 96);
  await expect(firstValue).toHaveText("4");
  await page.mouse.wheel(0, 32 * 500_000);
  await expect(firstValue).toHaveText("500004");
  await grid.press("ArrowDown");
  await expect(firstValue).toHaveText("500005");
  await grid.press("End");
  await expect(grid.getByRole("cell", { name: "1000000" })).toBeInViewport();
  expect(await grid.getByRole("row").count()).toBeLessThan(12);
});

test("two thousand columns can all be reached", async ({ page }) => {
  const line = (prefix) => Array.from({ length: 2000 }, (_, column) => `${prefix}${column}`).join();
  await open(page, { "wide.csv": [line("c"), line(""), line("-")].join("\n") });
  const grid = page.getByRole("table", { name: "Rows of wide" });
  await grid.hover();
  await page.mouse.wheel(1_000_000, 0);
  await expect(grid.getByRole("cell", { name: "-1999" })).toBeInViewport();
  expect(await grid.getByRole("columnheader").count()).toBeLessThan(20);
});
