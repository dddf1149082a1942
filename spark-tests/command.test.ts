// `kindling run --spark`, on each kind of cluster that one machine can hold.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { COMMAND } from "../scripts/serve-app.ts";
import { kill, startConnect, startStandalone } from "./clusters.ts";
import { expectAlike, sparkFolder } from "./harness.ts";
import { LEARNING_FILES, lessonCells, PREPARING } from "./notebooks.ts";
import { IS_QUICK } from "./python.ts";

const { folder, save, env, kindling } = sparkFolder();
const IN_SEARCH = /^grid: \d+%/;
const saveNotebook = (name, cells) => save(name, { kindling: 1, title: "Test", cells });

beforeAll(() => {
  for (const [name, content] of Object.entries(LEARNING_FILES)) save(name, content);
  save("sample.csv", LEARNING_FILES["rows.csv"].split("\n").slice(0, 30).join("\n"));
  saveNotebook("grid.json", [...PREPARING, ...lessonCells("grid")]);
  saveNotebook("more.json", [...PREPARING, ...["names", "clusters", "network"].flatMap(lessonCells)]);
  const [pipeline, fit] = lessonCells("grid");
  const endless = { grid: { "learn.regParam": [...Array(2000).keys()] } };
  saveNotebook("endless.json", [...PREPARING, pipeline, { ...fit, search: endless }]);
});

/** What only a fit in Kindling works out. */
const LOCAL_ONLY = [
  "ms",
  "checks",
  "spreads",
  "byK",
  "residuals",
  "deviance",
  "nullDeviance",
  "dispersion",
  "aic",
  "residualDegreeOfFreedom",
  "residualDegreeOfFreedomNull",
];
const figuresIn = (stdout) =>
  JSON.parse(stdout, (key, value) => (LOCAL_ONLY.includes(key) ? undefined : value)).cells;

/** `onLine` gets each line of standard error as it comes, and the process. */
async function runLive(words, onLine = () => {}) {
  const child = spawn(process.execPath, [COMMAND, "run", ...words], { cwd: folder, env: env() });
  const output = { stdout: "", stderr: "" };
  child.stdout.on("data", (chunk) => (output.stdout += chunk));
  child.stderr.on("data", (chunk) => {
    output.stderr += chunk;
    for (const line of String(chunk).split("\n")) onLine(line, child);
  });
  const [status] = await once(child, "close");
  return { ...output, status };
}

function processes() {
  const lines = execFileSync("ps", ["-A", "-o", "pid=,ppid=,stat="], { encoding: "utf8" }).trim().split("\n");
  return lines.map((line) => line.trim().split(/\s+/)).filter(([, , state]) => !state.startsWith("Z"));
}

function descendantsOf(pid) {
  const found = new Set([String(pid)]);
  const all = processes();
  for (const parent of found) for (const [child] of all.filter(([, own]) => own === parent)) found.add(child);
  return [...found];
}

const runFolders = () => readdirSync(folder).filter((name) => /^(kindling-spark|spark|blockmgr)-/.test(name));

describe("local mode", () => {
  test.skipIf(IS_QUICK)(
    "reads the cluster's rows for a sample, prints what a local run does, and has Spark write",
    () => {
      const outs = [
        "gridScored=scored.csv",
        "filled=filled.parquet",
        "grid=saved",
        "grid=model.json",
      ].flatMap((out) => ["--out", out]);
      const spark = kindling(
        "run",
        "grid.json",
        "--spark",
        "local[1]",
        "--json",
        "--data",
        "rows=sample.csv",
        "--cluster",
        "rows=rows.csv",
        ...outs,
      );
      expect(spark.status, spark.stderr).toBe(0);
      expectAlike(
        figuresIn(kindling("run", "grid.json", "--json", "--out", "gridScored=own.csv").stdout),
        figuresIn(spark.stdout),
      );
      expect(spark.stderr).toMatch(/^grid: \d+%/m);
      expect(spark.stderr).not.toMatch(/other random rows/);

      // In the text of a vector, Spark writes 1 as 1.0.
      const inspect = (path) =>
        JSON.parse(kindling("inspect", path, "--json").stdout.replace(/\.0(?=[,\]])/g, ""));
      const [own, theirs] = ["own.csv", "scored.csv"].map(inspect);
      expectAlike([own.rows, own.columns, own.head], [theirs.rows, theirs.columns, theirs.head]);
      expect(inspect("filled.parquet").columns.map(({ name }) => name)).toContain("warmth.c");
      expect(readdirSync(join(folder, "saved"))).toContain("stages");
      expect(
        kindling("predict", "model.json", "later.csv", "--steps", "--out", "later-scored.csv").status,
      ).toBe(0);
      expect(runFolders()).toEqual([]);
    },
  );

  test.each(IS_QUICK ? ["SIGINT"] : ["SIGINT", "SIGKILL"])(
    "%s in a search leaves no process behind",
    async (signal) => {
      let [family, sentAt] = [[], 0];
      const { status } = await runLive(["endless.json", "--spark", "local[1]"], (line, child) => {
        if (!IN_SEARCH.test(line) || sentAt > 0) return;
        [family, sentAt] = [descendantsOf(child.pid), Date.now()];
        child.kill(signal);
      });
      expect(status).toBe(signal === "SIGINT" ? 130 : null);
      expect(family.length).toBeGreaterThanOrEqual(3);
      await expect
        .poll(() => processes().filter(([pid]) => family.includes(pid)), { timeout: 15_000 })
        .toEqual([]);
      // Nothing can tidy up after SIGKILL.
      expect(signal === "SIGINT" ? runFolders() : []).toEqual([]);
    },
  );

  test.skipIf(IS_QUICK)(
    "rows that differ from the sample fail their cell in a few words, with the log's path",
    () => {
      save("odd.csv", LEARNING_FILES["rows.csv"].replace(/\n100,/, "\nhundred,"));
      const { status, stderr, stdout } = kindling(
        "run",
        "grid.json",
        "--spark",
        "local[2]",
        "--cluster",
        "rows=odd.csv",
        "--cluster",
        "later=absent.csv",
      );
      expect(status).toBe(1);
      expect(stderr).toMatch(/other random rows/);
      expect(stderr).toMatch(
        /error in cell "rows": Spark failed: .*'hundred'.*The rows differ from the sample's/,
      );
      expect(stderr).toMatch(/error in cell "later": Spark failed: Path does not exist: .*absent\.csv/);
      expect(stderr).not.toMatch(/^\s+at /m);
      expect(stdout).toMatch(/not run, as it needs rows/);
      expect(readFileSync(/The full log is (.*)\.$/m.exec(stderr)[1], "utf8")).toMatch(
        /^\s+at org\.apache\.spark/m,
      );
    },
  );

  test.skipIf(IS_QUICK)("a small table is not left on a partition for each row after a shuffle", () => {
    const sorted = {
      name: "sorted",
      type: "table",
      input: "rows",
      steps: [{ op: "sort", by: [{ column: "amount" }] }],
    };
    saveNotebook("sorted.json", [PREPARING[0], sorted, { ...PREPARING.at(-1), input: "sorted" }]);
    const { status, stderr } = kindling("run", "sorted.json", "--spark", "local[2]");
    expect(status, stderr).toBe(0);
    expect(stderr).not.toMatch(/The rows are on \d+ partitions/);
  });
});

describe("a standalone cluster", () => {
  const SMALL = ["--conf", "spark.executor.memory=600m"];

  test.skipIf(IS_QUICK)(
    "a search outlives one of its two workers, and the loss of both is told",
    async () => {
      const cluster = await startStandalone();
      onTestFinished(cluster.stop);
      const [, ...workers] = cluster.processes;
      const words = ["--spark", cluster.url, ...SMALL, "--json", "--scratch", "scratch", "--workers", "2"];
      const spark = await runLive(
        ["grid.json", ...words],
        (line) => IN_SEARCH.test(line) && kill(workers[0]),
      );
      expect(spark.status, spark.stderr).toBe(0);
      expect(workers[0].signalCode).toBe("SIGKILL");
      expect(spark.stderr).toMatch(/Spark lost 1 executor/);
      expectAlike(figuresIn(kindling("run", "grid.json", "--json").stdout), figuresIn(spark.stdout));
      expect(readdirSync(join(folder, "scratch"))).toEqual([]);

      const starved = await runLive(
        ["endless.json", ...words, "--conf", "kindling.waitSeconds=25"],
        (line) => IN_SEARCH.test(line) && kill(workers[1]),
      );
      expect(starved.status).toBe(1);
      expect(starved.stderr).toMatch(
        /error in cell "grid": Spark failed: It has had no executor for 25 seconds.*The full log is/,
      );
    },
  );
});

describe.skipIf(IS_QUICK)("Spark Connect", () => {
  test("gives Kindling's numbers, runs a script, and tells of a server that has ended", async () => {
    const cluster = await startConnect();
    onTestFinished(cluster.stop);
    const spark = await runLive(["more.json", "--spark", cluster.url, "--json", "--out", "names=names.json"]);
    expect(spark.status, spark.stderr).toBe(0);
    expectAlike(figuresIn(kindling("run", "more.json", "--json").stdout), figuresIn(spark.stdout));

    kindling("export", "grid.json", "--to", "pyspark", "--out", "grid.py");
    const script = spawn(env().KINDLING_PYTHON, ["grid.py"], {
      cwd: folder,
      env: { ...env(), SPARK_REMOTE: cluster.url },
      stdio: ["ignore", "pipe", "inherit"],
    });
    const printed = (await script.stdout.toArray()).join("");
    const { rmse } = JSON.parse(kindling("run", "grid.json", "--json").stdout).cells.gridReport.metrics;
    expect(Number(/'rmse': ([\d.]+)/.exec(printed)[1])).toBeCloseTo(rmse, 9);

    const orphaned = await runLive(
      ["endless.json", "--spark", cluster.url],
      (line) => IN_SEARCH.test(line) && kill(cluster.processes[0]),
    );
    expect(orphaned.status).toBe(1);
    expect(orphaned.stderr).toMatch(/error in cell "grid": Spark failed: .*The full log is/);
  });
});
