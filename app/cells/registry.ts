import type { CellView } from "./cell-view.ts";
import { chartView } from "./chart/ChartCell.tsx";
import { compareView } from "./compare/CompareCell.tsx";
import { explainView } from "./explain/ExplainCell.tsx";
import { dataView } from "./data/DataCell.tsx";
import { evaluateView } from "./evaluate/EvaluateCell.tsx";
import { fitView } from "./fit/FitCell.tsx";
import { modelView } from "./model/ModelCell.tsx";
import { pipelineView } from "./pipeline/PipelineCell.tsx";
import { predictView } from "./predict/PredictCell.tsx";
import { recommendView } from "./recommend/RecommendCell.tsx";
import { splitView } from "./split/SplitCell.tsx";
import { tableView } from "./table/TableCell.tsx";
import { testView } from "./test/TestCell.tsx";
import { textView } from "./text/TextCell.tsx";

export const CELL_VIEWS: readonly CellView[] = [
  dataView,
  tableView,
  chartView,
  splitView,
  pipelineView,
  fitView,
  predictView,
  evaluateView,
  explainView,
  compareView,
  recommendView,
  testView,
  modelView,
  textView,
];

export function findView(type: string | undefined): CellView | undefined {
  return CELL_VIEWS.find((view) => view.type === type);
}
