// Times Kindling beside its peers in one run. docs/performance.md has the method.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { program } from "commander";
import { alignColumns } from "../cli/terminal.ts";
import { pythonWith, ROOT } from "../scripts/python.ts";
import { formatCount, formatNumber } from "../src/base/words.ts";
import { prepareBikeSearch, type Job } from "./bike.ts";
import { runInTab, type TabRun } from "./browser.ts";
import { measureSlider, measureWidth } from "./classifying.ts";
import { measureCluster } from "./cluster.ts";
import { runCommand } from "./command.ts";
import { measureLargeTable, taskWords } from "./large-table.ts";
import { median } from "./median.ts";
import { measureMovies } from "./recommending.ts";

const CLUSTER_ROWS = 20_000_000;
const THREADS = String(availableParallelism());

interface Timing {
  name: string;
  ms: number;
  rmse: number;
}

const flags = program
  .name("npm run bench --")
  .option("--data <folder>", "the folder with the public data sets")
  .option("--cluster [rows]", "time a fit on a cluster of two workers, on 20 million rows unless told")
  .option("--runs <number>", "how often each side runs", Number, 7)
  .option("--spark [runs]", "also time PySpark, three times unless told; each takes minutes")
  .option("--rows <number>", "the size of the made-up table, or 0 for none", Number, 1_000_000)
  .parse()
  .opts<{ data?: string; cluster?: string | true; runs: number; spark?: string | true; rows: number }>();
if (flags.data === undefined && flags.cluster === undefined) program.error("Give --data, or else --cluster.");

const sparkRuns = flags.spark === true ? 3 : Number(flags.spark ?? 0);

function askPeers(python: string, script: string, job: Job): Timing[] {
  // A forced OpenBLAS kernel would slow the peers.
  const env = {
    ...process.env,
    OPENBLAS_CORETYPE: undefined,
    OPENBLAS_L2_SIZE: undefined,
    PYTHONPATH: join(ROOT, "parity"),
  };
  const words = [join(ROOT, "bench", script), job.train, job.test, job.folds, THREADS];
  return JSON.parse(execFileSync(python, words, { encoding: "utf8", env }).trim().split("\n").at(-1) ?? "");
}

function medians(timings: Timing[]): (Timing & { runs: number[] })[] {
  return [...new Set(timings.map(({ name }) => name))].map((name) => {
    const own = timings.filter((timing) => timing.name === name);
    const runs = own.map(({ ms }) => ms);
    return { name, runs, ms: median(runs), rmse: own[0].rmse };
  });
}

function report(ours: Timing[], boosters: Timing[], spark: Timing[]): void {
  const ms = (value: number): string => formatCount(Math.round(value));
  const rows = medians([...ours, ...boosters, ...spark]).map(({ name, runs, rmse, ms: middle }) => [
    name,
    ms(middle),
    `${ms(Math.min(...runs))} to ${ms(Math.max(...runs))}`,
    formatNumber(rmse),
  ]);
  console.log(`\nThe bike search on ${THREADS} threads of ${cpus()[0].model.trim()}\n`);
  console.log(
    `${alignColumns([["", "median ms", "range", "test RMSE"], ...rows], (column) => column > 0).join("\n")}\n`,
  );

  const fastest = (timings: Timing[]): number => Math.min(...medians(timings).map((timing) => timing.ms));
  for (const { name, ms: own } of medians(ours)) {
    console.log(
      `${name}: ${(own / fastest(boosters)).toFixed(2)} × the fastest peer's time (target: at most 1.5)`,
    );
    for (const theirs of medians(spark))
      console.log(`  ${Math.round(theirs.ms / own)} × faster than ${theirs.name} (target: at least 300)`);
  }
}

async function compare(job: Job): Promise<void> {
  const python = pythonWith("bench", ["bench/requirements.txt"]);
  const ours: Timing[] = [];
  const boosters: Timing[] = [];
  const tabs: TabRun[] = [];
  // The sides take turns, so that a slow spell of the machine falls on all of them.
  for (let run = 1; run <= flags.runs; run++) {
    console.error(`Run ${run} of ${flags.runs}`);
    const { model, report: scores } = runCommand(job.notebook);
    const tab = await runInTab(job);
    tabs.push(tab);
    ours.push({
      name: `Kindling, command (Node ${process.versions.node})`,
      ms: model.ms,
      rmse: scores.metrics.rmse,
    });
    ours.push({ name: `Kindling, tab (Chromium ${tab.version.split(".")[0]})`, ms: tab.ms, rmse: tab.rmse });
    boosters.push(...askPeers(python, "boosting_peers.py", job));
  }

  const spark: Timing[] = [];

  for (let run = 1; run <= sparkRuns; run++) {
    console.error(`PySpark, run ${run} of ${sparkRuns}`);
    spark.push(...askPeers(pythonWith("parity", ["parity/requirements.txt"]), "spark_peer.py", job));
  }

  report(ours, boosters, spark);
  const longest = tabs.map(({ longestTask }) => longestTask);
  console.log(
    `\nLongest main-thread task from Run all to the last chart: median ${taskWords(median(longest))}, worst ${taskWords(Math.max(...longest))}`,
  );
  console.log(
    `Script on the first page: ${Math.round(tabs[0].firstPageBytes / 1000)} kB gzipped (target: at most 250)`,
  );
}

async function measureAll(data: string, scratch: string): Promise<void> {
  if (flags.runs > 0) await compare(prepareBikeSearch(data, scratch));
  console.log(`\n${measureMovies(data, scratch, sparkRuns > 0).join("\n")}`);
  if (flags.rows > 0) {
    console.log(`\n${(await measureLargeTable(flags.rows, scratch)).join("\n")}`);
    console.log(`\n${await measureSlider(flags.rows, scratch)}`);
    console.log(`\n${measureWidth(scratch).join("\n")}`);
  }
}

const scratch = mkdtempSync(join(tmpdir(), "kindling-bench-"));
try {
  const clusterRows = flags.cluster === true ? CLUSTER_ROWS : Number(flags.cluster ?? 0);
  if (clusterRows > 0) console.log((await measureCluster(clusterRows, scratch)).join("\n"));
  if (flags.data !== undefined) await measureAll(flags.data, scratch);
} finally {
  rmSync(scratch, { recursive: true });
}
