import type { CellRunner } from "../cell-runner.ts";
import { runChart } from "./chart.ts";
import { runEvaluate } from "./evaluate.ts";
import { runFit } from "./fit.ts";
import { runModel, runPredict } from "./models.ts";
import { runRecommend } from "./recommend.ts";
import { runData, runPipeline, runSplit, runTable, runText } from "./tables.ts";
import { runTest } from "./test.ts";

const RUNNERS = {
  data: runData,
  table: runTable,
  split: runSplit,
  pipeline: runPipeline,
  fit: runFit,
  predict: runPredict,
  evaluate: runEvaluate,
  model: runModel,
  recommend: runRecommend,
  test: runTest,
  chart: runChart,
  text: runText,
};

/** By cell type. It has those of `CELL_WRITERS`. */
export const CELL_RUNNERS = new Map(Object.entries(RUNNERS)) as ReadonlyMap<string, CellRunner>;
