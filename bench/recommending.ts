// The search over ALS on Spark's sample of film ratings.
import { execFileSync } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join, resolve } from "node:path";
import { formatDuration, formatNumber } from "../src/base/words.ts";
import { pythonWith, ROOT } from "../scripts/python.ts";
import { runCommand } from "./command.ts";
import { median } from "./median.ts";

const RATINGS = "spark/als/sample_movielens_ratings.txt";
const RUNS = 5;
const ALS = { userCol: "userId", itemCol: "movieId", coldStartStrategy: "drop", maxIter: 8, seed: 1 };
const GRID = { "als.rank": [5, 10, 20], "als.regParam": [0.05, 0.1, 0.15, 0.2, 0.4, 0.8] };

export function measureMovies(dataFolder: string, scratch: string, withSpark: boolean): string[] {
  const file = resolve(dataFolder, RATINGS);
  if (!existsSync(file)) return [`The movies search is left out, since ${dataFolder} has no ${RATINGS}.`];
  const cells = [
    {
      name: "ratings",
      type: "data",
      file: "ratings.txt",
      options: { names: ["userId", "movieId", "rating", "timestamp"] },
    },
    { name: "parts", type: "split", input: "ratings", weights: [0.8, 0.2], seed: 1 },
    { name: "factors", type: "pipeline", stages: [{ id: "als", stage: "ALS", params: ALS }] },
    {
      name: "model",
      type: "fit",
      pipeline: "factors",
      input: "parts.train",
      search: { grid: GRID, numFolds: 5, seed: 1 },
    },
    { name: "scored", type: "predict", model: "model", input: "parts.test" },
    { name: "report", type: "evaluate", input: "scored" },
  ];
  const notebook = join(scratch, "movies.json");
  writeFileSync(notebook, JSON.stringify({ kindling: 1, cells }));
  const runs = Array.from({ length: RUNS }, () => runCommand(notebook, ["--data", `ratings=${file}`]));
  const ms = median(runs.map(({ model }) => model.ms));
  const ours = `The movies search: ${formatDuration(ms)} (target: under 2 s), test RMSE ${formatNumber(runs[0].report.metrics.rmse)}`;
  if (!withSpark) return [ours];

  const words = [
    join(ROOT, "bench/spark_als_peer.py"),
    file,
    JSON.stringify([ALS, GRID]),
    String(availableParallelism()),
  ];
  const env = { ...process.env, PYTHONPATH: join(ROOT, "parity") };
  const output = execFileSync(pythonWith("parity", ["parity/requirements.txt"]), words, {
    encoding: "utf8",
    env,
  });
  const spark = JSON.parse(output.trim().split("\n").at(-1) ?? "");
  return [
    ours,
    `  PySpark: ${Math.round(spark.ms / 1000)} s, test RMSE ${formatNumber(spark.rmse)}; ${Math.round(spark.ms / ms)} × as long`,
  ];
}
