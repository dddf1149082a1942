// Many sparse rows through logistic regression on two workers, to show that they never pass through Node.
import { execFile } from "node:child_process";
import { appendFileSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { COMMAND } from "../scripts/serve-app.ts";
import { startStandalone } from "../spark-tests/clusters.ts";
import { sparkPython } from "../spark-tests/python.ts";
import { formatBytes, formatCount } from "../src/base/words.ts";
import { XorShiftRandom } from "../src/math/random.ts";

const FEATURES = 999_999;
const VALUES_PER_ROW = 10;
const ROWS_PER_WRITE = 10_000;
const SAMPLE_ROWS = 1000;
const EXECUTOR_MEMORY = "6g";

/** One value in each tenth of the slots. Even slots speak for the second class. */
function writeRows(path: string, rowCount: number): void {
  const random = new XorShiftRandom(1);
  const width = Math.floor(FEATURES / VALUES_PER_ROW);
  function line(): string {
    const slots = Array.from(
      { length: VALUES_PER_ROW },
      (_, part) => 1 + part * width + Math.floor(random.nextDouble() * width),
    );
    const evenShare = slots.filter((slot) => slot % 2 === 0).length / VALUES_PER_ROW;
    return `${Number(random.nextDouble() < evenShare)} ${slots.join(":1 ")}:1\n`;
  }
  for (let start = 0; start < rowCount; start += ROWS_PER_WRITE)
    appendFileSync(path, Array.from({ length: Math.min(ROWS_PER_WRITE, rowCount - start) }, line).join(""));
}

function prepare(rowCount: number, folder: string): string {
  mkdirSync(folder);
  writeRows(join(folder, "sample.svm"), SAMPLE_ROWS);
  writeRows(join(folder, "all.svm"), rowCount);
  const stages = [{ id: "learn", stage: "LogisticRegression", params: { maxIter: 10, tol: 0 } }];
  const cells = [
    {
      name: "clicks",
      type: "data",
      file: "sample.svm",
      options: { numFeatures: FEATURES },
      cluster: "all.svm",
    },
    { name: "logistic", type: "pipeline", stages },
    { name: "model", type: "fit", pipeline: "logistic", input: "clicks" },
  ];
  const notebook = join(folder, "clicks.json");
  writeFileSync(notebook, JSON.stringify({ kindling: 1, title: "Clicks", cells }));
  return notebook;
}

export async function measureCluster(rowCount: number, scratch: string): Promise<string[]> {
  const notebook = prepare(rowCount, join(scratch, "cluster"));
  const gauge = join(scratch, "gauge.mjs");
  writeFileSync(
    gauge,
    'process.on("exit", () => console.error(`peak kB ${process.resourceUsage().maxRSS}`));',
  );
  const cluster = await startStandalone(EXECUTOR_MEMORY);
  try {
    const flags = ["--spark", cluster.url, "--conf", `spark.executor.memory=${EXECUTOR_MEMORY}`, "--json"];
    const words = ["--import", pathToFileURL(gauge).href, COMMAND, "run", notebook, ...flags];
    const started = performance.now();
    const env = { ...process.env, KINDLING_PYTHON: sparkPython() };
    const { stdout, stderr } = await promisify(execFile)(process.execPath, words, {
      env,
      maxBuffer: 2 ** 28,
    });
    const { clicks, model } = JSON.parse(stdout).cells;
    const seconds = (ms: number): string => `${formatCount(Math.round(ms / 1000))} s`;
    return [
      `${formatCount(clicks.rows)} sparse rows of ${formatCount(FEATURES)} features, on two workers of one core`,
      `  reading ${seconds(clicks.ms)}, ten steps ${seconds(model.ms)}, in all ${seconds(performance.now() - started)}`,
      `  Node's peak memory: ${formatBytes(1024 * Number(/^peak kB (\d+)/m.exec(stderr)?.[1]))}`,
    ];
  } finally {
    await cluster.stop();
  }
}
