import { gzipSync } from "node:zlib";
import { csvOf, rentals } from "../src/testing/tables.ts";
import { button, cell, downloaded, expect, expectStatus, metric, open, test } from "./app.ts";

test("the first page loads at most 250 kB of gzipped script", async ({ browser, address }) => {
  const page = await browser.newPage();
  const bodies = [];
  page.on("response", (response) => response.url().endsWith(".js") && bodies.push(response.body()));
  await page.goto(address, { waitUntil: "networkidle" });
  const bytes = (await Promise.all(bodies)).reduce((total, body) => total + gzipSync(body).length, 0);
  await page.close();
  expect(bytes).toBeGreaterThan(10_000);
  expect(bytes).toBeLessThanOrEqual(250_000);
});

test("the first example runs with one click, credits its data, and shows predictions by hour", async ({
  page,
}) => {
  await page.getByRole("button", { name: /Departures by the hour/ }).click();
  const chart = page.getByRole("figure", { name: "Predicted and actual, by hour" });
  await expect(chart.locator(".mark-rect.role-mark path")).toHaveCount(24);
  await expect(page.getByRole("main")).toContainText("US Bureau of Transportation Statistics");
  expect(Number(await metric(page, "R²").textContent())).toBeGreaterThan(0.6);

  await chart.locator(".mark-rect.role-mark path").nth(12).hover();
  await expect(page.locator("#vg-tooltip-element")).toContainText(/12.*Actual.*Predicted/s);

  const save = (format) =>
    downloaded(page, async () => {
      await chart.getByRole("button").click();
      await page.getByRole("menuitem", { name: `Save as ${format}` }).click();
    });
  expect((await save("PNG")).bytes.subarray(1, 4).toString()).toBe("PNG");
  expect((await save("SVG")).bytes.toString()).toMatch(/^<svg.*Hour of day/s);
});

for (const [title, by] of [
  ["A day's warmth in Seattle", "hour"],
  ["The weight of a penguin", "species"],
]) {
  test(`the example "${title}" runs to its charts`, async ({ page }) => {
    await page.getByRole("button", { name: title }).click();
    await expect(
      page
        .getByRole("figure", { name: `Predicted and actual, by ${by}` })
        .locator(".mark-rect.role-mark path")
        .first(),
    ).toBeVisible();
    expect(Number(await metric(page, "R²").textContent())).toBeGreaterThan(0.6);
  });
}

test("the file picker opens a table", async ({ page }) => {
  const [chooser] = await Promise.all([
    page.waitForEvent("filechooser"),
    button(page, "Choose a file").click(),
  ]);
  await chooser.setFiles({
    name: "my.rentals.csv",
    mimeType: "text/csv",
    buffer: Buffer.from(csvOf(rentals(30))),
  });
  await expectStatus(page, "my_rentals", "done");
  await expect(cell(page, "my_rentals")).toContainText("30 rows × 10 columns");
});

test("a broken notebook is refused with its line", async ({ page }) => {
  await open(page, { "mine.json": '{"kindling": 1,\n"cells": [],\n}' });
  await expect(page.getByRole("alert")).toContainText("mine.json: This is not valid JSON on line 3");
});

test("the theme follows the system until it is chosen", async ({ page }) => {
  const background = page.locator("body");
  await page.emulateMedia({ colorScheme: "dark" });
  await expect(background).toHaveCSS("background-color", "rgb(22, 21, 19)");
  await button(page, "Switch to light").click();
  await page.reload();
  await expect(background).toHaveCSS("background-color", "rgb(247, 246, 244)");
});
