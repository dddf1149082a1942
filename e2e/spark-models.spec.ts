import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { unzipSync } from "fflate";
import { recording } from "../src/spark/testing/recordings.ts";
import { changedNotebook } from "../src/testing/notebooks.ts";
import { csvOf, rentals } from "../src/testing/tables.ts";
import {
  addCell,
  button,
  cell,
  downloaded,
  drop,
  expect,
  expectSaved,
  expectStatus,
  field,
  metric,
  open,
  openFromDisk,
  openRentals,
  rowsOf,
  runRentals,
  shareAsHtml,
  test,
} from "./app.ts";

function unpacked(files, folder) {
  for (const [path, bytes] of files) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), bytes);
  }
  return folder;
}

/** A real drag, since a script cannot make the entries of a folder. */
async function dropFolder(page, folder) {
  const session = await page.context().newCDPSession(page);
  const drag = { x: 700, y: 400, data: { items: [], files: [folder], dragOperationsMask: 1 } };
  for (const type of ["dragEnter", "dragOver", "drop"])
    await session.send("Input.dispatchDragEvent", { type, ...drag });
}

test("a fit saves for Spark, and that zip scores the same in a model cell", async ({ page }) => {
  const rmse = await runRentals(page);
  const { name, bytes } = await downloaded(page, () => button(page, "Save for Spark").click());
  expect(name).toMatch(/-model\.spark\.zip$/);
  const metadata = JSON.parse(Buffer.from(unzipSync(bytes)["metadata/part-00000"]));
  expect(metadata.class).toBe("org.apache.spark.ml.PipelineModel");
  await expect(page.getByText("give the folder to PipelineModel.load")).toBeVisible();

  await button(page, "Kindling: start page").click();
  const loading = changedNotebook(({ scored }) => (scored.model = "kept"));
  await openRentals(page, loading, { "kept.spark.zip": bytes });
  await expect(cell(page, "kept")).toContainText("GBTRegressor predicts label");
  await expectStatus(page, "report", "done");
  await expect(metric(page, "RMSE")).toHaveText(rmse);
});

test("a tuner's folder drops on the page, and outlasts a reload and a shared page", async ({
  page,
}, info) => {
  await dropFolder(page, unpacked(recording("crossValidated-3.5").files, info.outputPath("tuned")));
  async function expectModel() {
    await expect(cell(page, "tuned")).toContainText("maxDepth 3 won");
    expect((await rowsOf(page.getByRole("table", { name: "Leaderboard" }))).map((row) => row[1])).toEqual([
      "3",
      "1",
    ]);
    await button(page, "Try it").click();
    await field(page, "warmth").getByRole("textbox").fill("25");
    await expect(page.locator("output b")).toHaveText(/^\d/);
    return page.locator("output b").textContent();
  }
  await expectModel();
  await expect(cell(page, "tuned")).toContainText("does not tell what is typical");
  await expectSaved(page);
  await page.reload();
  await expectModel();
  await openFromDisk(page, await shareAsHtml(page, info.outputPath("shared.html"), false));
  await expectModel();
  const { bytes } = await downloaded(page, () => button(page, "Save for Spark").click());
  expect(Object.keys(unzipSync(bytes))).toContain("stages/2_tree_2/data/part-00000.snappy.parquet");
});

test("a model cell takes a chosen folder, and names what is wrong with a bad one", async ({ page }, info) => {
  await open(page, { "rentals.csv": csvOf(rentals(20)) });
  await addCell(page, "Model");
  const { files, archive } = recording("common-4.3");
  const choosing = page.waitForEvent("filechooser");
  await button(page, "Choose a folder").click();
  const broken = [...files].filter(([path]) => !/Logistic.*parquet$/.test(path));
  await (await choosing).setFiles(unpacked(broken, info.outputPath("broken")));
  await expect(cell(page, "saved")).toContainText(
    /broken: LogisticRegressionModel: stages\/6_\w+\/data\/ is missing/,
  );

  await drop(cell(page, "saved"), { "whole.zip": archive });
  await expect(cell(page, "saved")).toContainText("whole.zip · 8 stages");
});
