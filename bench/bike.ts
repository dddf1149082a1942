import { existsSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { rowsByDraw } from "../src/math/sampling.ts";
import { runCommand } from "./command.ts";

const FEATURES = "season yr mnth hr holiday weekday workingday weathersit temp atemp hum windspeed".split(
  " ",
);
const FOLDS = 3;
const SEED = 1;

const stages = [
  { id: "assemble", stage: "VectorAssembler", params: { inputCols: FEATURES, outputCol: "rawFeatures" } },
  {
    id: "index",
    stage: "VectorIndexer",
    params: { inputCol: "rawFeatures", outputCol: "features", maxCategories: 4 },
  },
  { id: "trees", stage: "GBTRegressor", params: { labelCol: "cnt", seed: 1 } },
];
const search = {
  grid: { "trees.maxDepth": [2, 5], "trees.maxIter": [10, 100] },
  from: "trees",
  numFolds: FOLDS,
  seed: SEED,
};

/** The files that every side of the comparison reads. */
export interface Job {
  notebook: string;
  data: string;
  train: string;
  test: string;
  /** The fold of each training row, as JSON. */
  folds: string;
}

/** Writes the notebook, and for the peers the very rows and folds that it uses. */
export function prepareBikeSearch(dataFolder: string, scratch: string): Job {
  const data = ["bike/hour.csv", "hour.csv"].map((name) => resolve(dataFolder, name)).find(existsSync);
  if (!data)
    throw new Error(`${dataFolder} holds neither hour.csv nor bike/hour.csv. See docs/performance.md.`);
  const [notebook, train, test, folds] = ["bike.json", "train.csv", "test.csv", "folds.json"].map((name) =>
    join(scratch, name),
  );
  const cells = [
    { name: "bikes", type: "data", file: data },
    {
      name: "clean",
      type: "table",
      input: "bikes",
      steps: [{ op: "select", columns: [...FEATURES, "cnt"] }],
    },
    { name: "parts", type: "split", input: "clean", weights: [0.7, 0.3], seed: 0 },
    { name: "boosted", type: "pipeline", stages },
    { name: "model", type: "fit", pipeline: "boosted", input: "parts.train", search },
    { name: "scored", type: "predict", model: "model", input: "parts.test" },
    { name: "report", type: "evaluate", input: "scored" },
  ];
  writeFileSync(notebook, JSON.stringify({ kindling: 1, title: "Bike demand", cells }));

  const { parts } = runCommand(notebook, ["--out", `parts.train=${train}`, "--out", `parts.test=${test}`]);
  const foldOf = Array<number>(parts.train).fill(0);
  for (let fold = 0; fold < FOLDS; fold++) {
    for (const row of rowsByDraw(parts.train, SEED, fold / FOLDS, (fold + 1) / FOLDS).inside)
      foldOf[row] = fold;
  }
  writeFileSync(folds, JSON.stringify(foldOf));
  return { notebook, data, train, test, folds };
}
