import { unzipSync } from "fflate";
import { serveApp } from "../scripts/serve-app.ts";
import { changedNotebook, rentalNotebook } from "../src/testing/notebooks.ts";
import { csvOf, rentals } from "../src/testing/tables.ts";
import {
  button,
  cell,
  cellMenu,
  downloaded,
  downloadedNotebook,
  expect,
  expectStatus,
  openFromDisk,
  openRentals,
  shareAsHtml,
  test,
  type,
} from "./app.ts";

const withExplanation = () =>
  changedNotebook((_, { cells }) =>
    cells.push({ name: "why", type: "explain", model: "model", input: "parts.test" }),
  );

const sparkSwitch = (page) => page.getByRole("switch", { name: "Run on Spark" });
const codeOf = (page, name) => page.getByRole("region", { name: `PySpark of ${name}` });

async function openExport(page, form) {
  await button(page, "Share").click();
  await button(page, form).click();
  return page.getByRole("region", { name: "PySpark", exact: true });
}

const download = (page, pane) =>
  downloaded(page, () => pane.getByRole("button", { name: /Download \./ }).click());

test("Share writes a script and a Jupyter notebook, and first says what is left out", async ({ page }) => {
  await openRentals(page, withExplanation());
  const pane = await openExport(page, "PySpark script");
  await expect(pane).toContainText('Cell "why" is left out');
  await expect(pane).toContainText("It looks for rentals.csv");
  const script = await download(page, pane);
  expect(script.name).toBe("rentals.py");
  for (const words of ["CrossValidator(", "GBTRegressor(", '"rentals.csv"'])
    expect(String(script.bytes)).toContain(words);

  await button(page, "Jupyter").click();
  await expect(pane).toContainText("rentals.ipynb");
  const jupyter = await download(page, pane);
  expect([jupyter.name, JSON.parse(jupyter.bytes).nbformat]).toEqual(["rentals.ipynb", 4]);
  expect(String(jupyter.bytes)).toContain("CrossValidator(");

  await button(page, "Close").click();
  await button(page, "Run all").click();
  await expectStatus(page, "report", "done");
});

test("a file that Spark cannot read goes along as Parquet, in a zip", async ({ page }) => {
  const decimalCommas = csvOf(rentals(600)).replaceAll(",", ";").replaceAll(".", ",");
  await openRentals(page, rentalNotebook(), { "rentals.csv": decimalCommas });
  const pane = await openExport(page, "PySpark script");
  await expect(pane).toContainText("which goes with the code");
  const { name, bytes } = await download(page, pane);
  const members = unzipSync(bytes);
  expect([name, ...Object.keys(members)]).toEqual(["rentals.zip", "rentals.py", "rentals.rentals.parquet"]);
  expect(Buffer.from(members["rentals.rentals.parquet"]).toString("latin1", 0, 4)).toBe("PAR1");
});

test("a cell with a mistake stops the export, and is named", async ({ page }) => {
  await openRentals(
    page,
    changedNotebook(({ scored }) => (scored.input = "nowhere")),
  );
  const pane = await openExport(page, "PySpark script");
  await expect(pane.getByRole("alert")).toContainText('Cell "scored"');
  await expect(button(pane, "Download")).toBeDisabled();
});

test("a cell shows its own PySpark, which follows edits and can be copied", async ({ page, context }) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await openRentals(page, withExplanation());
  await cellMenu(page, "parts", "Show as PySpark");
  await expect(codeOf(page, "parts")).toContainText("clean.randomSplit([0.7, 0.3], seed=0)");
  await button(page, "Open parts").click();
  await type(cell(page, "parts"), "seed", "7");
  await expect(codeOf(page, "parts")).toContainText("seed=7)");
  await button(codeOf(page, "parts"), "Copy").click();
  await expect(button(page, "Copied")).toBeVisible();
  expect(await page.evaluate(() => navigator.clipboard.readText())).toMatch(/^parts_train, .*seed=7\)$/);

  await cellMenu(page, "why", "Show as PySpark");
  await expect(codeOf(page, "why")).toContainText("Spark has nothing like this explain cell");
  await expect(button(codeOf(page, "why"), "Copy")).toBeDisabled();
  await button(page, "Run all").click();
  await expectStatus(page, "report", "done");
});

test("a path on the cluster goes into the notebook and the script, and leaves results current", async ({
  page,
}) => {
  await openRentals(page);
  await button(page, "Run all").click();
  await expectStatus(page, "report", "done");
  await button(cell(page, "rentals"), "change").click();
  await type(cell(page, "rentals"), "cluster", "hdfs:///all.csv");
  await expect(cell(page, "rentals")).toContainText("sample of hdfs:///all.csv");
  await expectStatus(page, "model", "done");
  expect((await downloadedNotebook(page)).cells[0].cluster).toBe("hdfs:///all.csv");
  const { bytes } = await download(page, await openExport(page, "PySpark script"));
  expect(String(bytes)).toContain('"hdfs:///all.csv"');
});

test("with no bridge the switch says how to start one, and asks no server", async ({ page }) => {
  await openRentals(page);
  const asked = [];
  page.on("request", (request) => request.resourceType() === "fetch" && asked.push(request.url()));
  await sparkSwitch(page).click();
  await expect(page.getByRole("dialog")).toContainText('kindling --spark "local[*]"');
  await button(page, "Close").click();
  await expect(sparkSwitch(page)).not.toBeChecked();
  expect(asked).toEqual([]);
});

test("a shared page exports PySpark too, and explains the switch", async ({ page }, info) => {
  await openRentals(page);
  await openFromDisk(page, await shareAsHtml(page, info.outputPath("shared.html")));
  await cellMenu(page, "boosted", "Show as PySpark");
  await expect(codeOf(page, "boosted")).toContainText("VectorAssembler(");
  await sparkSwitch(page).click();
  await expect(page.getByRole("dialog")).toContainText("drop this file on it");
  await button(page, "Close").click();
  const { bytes } = await download(page, await openExport(page, "PySpark script"));
  expect(String(bytes)).toContain("CrossValidator(");
});

test("a bridge with no Python says so here and in the terminal, and its token is kept nowhere", async ({
  browser,
}) => {
  const bridge = await serveApp(["--spark", "local[1]"], { KINDLING_PYTHON: "no-such-python" });
  const page = await browser.newPage();
  try {
    await page.goto(bridge.address);
    await openRentals(page);
    await sparkSwitch(page).click();
    await expect(page.getByRole("alert")).toContainText("which is no Python");
    await expect.poll(bridge.log).toContain("which is no Python");
    await expectStatus(page, "parts", "new");
    const [, token] = bridge.address.split("#bridge=");
    expect(token.length).toBeGreaterThan(40);
    const stored = await page.context().storageState({ indexedDB: true });
    expect(JSON.stringify([stored, page.url(), bridge.log()])).not.toContain(token);
    await sparkSwitch(page).click();
    await expectStatus(page, "parts", "done");
  } finally {
    await page.close();
    bridge.close();
  }
});
