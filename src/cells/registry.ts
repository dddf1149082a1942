import type { CellType } from "./cell-type.ts";
import { chartCell } from "./chart.ts";
import { compareCell } from "./compare.ts";
import { explainCell } from "./explain.ts";
import { dataCell } from "./data.ts";
import { evaluateCell } from "./evaluate.ts";
import { fitCell } from "./fit.ts";
import { modelCell } from "./model.ts";
import { pipelineCell } from "./pipeline.ts";
import { predictCell } from "./predict.ts";
import { recommendCell } from "./recommend.ts";
import { splitCell } from "./split.ts";
import { tableCell } from "./table.ts";
import { testCell } from "./test/test-cell.ts";
import { textCell } from "./text.ts";

export const CELL_TYPES: readonly CellType[] = [
  dataCell,
  tableCell,
  chartCell,
  splitCell,
  pipelineCell,
  fitCell,
  predictCell,
  evaluateCell,
  explainCell,
  compareCell,
  recommendCell,
  testCell,
  modelCell,
  textCell,
];

export function findCellType(type: string): CellType | undefined {
  return CELL_TYPES.find((each) => each.type === type);
}
