import type { CellWriter } from "../cell-writer.ts";
import { chartWriter } from "./chart.ts";
import { dataWriter } from "./data.ts";
import { evaluateWriter } from "./evaluate.ts";
import { fitWriter } from "./fit.ts";
import { modelWriter } from "./model.ts";
import { pipelineWriter } from "./pipeline.ts";
import { predictWriter } from "./predict.ts";
import { recommendWriter } from "./recommend.ts";
import { splitWriter } from "./split.ts";
import { tableWriter } from "./table.ts";
import { testWriter } from "./test.ts";
import { textWriter } from "./text.ts";

/** By cell type. A type that is not here runs only in Kindling. */
export const CELL_WRITERS: ReadonlyMap<string, CellWriter> = new Map([
  ["data", dataWriter],
  ["table", tableWriter],
  ["split", splitWriter],
  ["pipeline", pipelineWriter],
  ["fit", fitWriter],
  ["predict", predictWriter],
  ["evaluate", evaluateWriter],
  ["model", modelWriter],
  ["recommend", recommendWriter],
  ["test", testWriter],
  ["chart", chartWriter],
  ["text", textWriter],
]);
