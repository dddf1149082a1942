import type { Fault, Fix } from "../base/problem.ts";
import type { Cell } from "../cells/cell-type.ts";
import { setField } from "./edits.ts";
import {
  addStage,
  insertForFix,
  replaceStageClass,
  setParamValues,
  stagesOf,
  type PipelinePlace,
} from "./pipeline-edits.ts";

/** The pipeline whose stages a cell's faults speak of, and the fit cell between them if there is one. */
export function pipelineBehind(cells: readonly Cell[], name: string): { pipeline: string; fit?: string } {
  const find = (wanted: unknown): Cell | undefined => cells.find((cell) => cell.name === wanted);
  const cell = find(name);
  const user = cell?.type === "evaluate" ? find(cell.input) : cell;
  const fit = cell?.type === "fit" ? cell : find(user?.model);
  if (fit?.type === "model") return { pipeline: fit.name };
  return fit ? { pipeline: String(fit.pipeline), fit: fit.name } : { pipeline: name };
}

/** The cells after pressing a fix's button in the named cell. */
export function applyFix(
  cells: readonly Cell[],
  name: string,
  place: PipelinePlace,
  fault: Fault,
  fix: Fix,
): Cell[] {
  switch (fix.kind) {
    case "field":
      return setField(cells, name, fix.path, fix.value);
    case "stage":
      return fix.params
        ? insertForFix(cells, place, fault.stage ?? "", fix)
        : addStage(cells, place, fix.insert, fault.stage).cells;
    case "class":
      return replaceStageClass(cells, place, fault.stage ?? "", fix.name);
    case "param": {
      const ofClass = stagesOf(cells, place.name).findLast(({ stage }) => stage === fix.ofClass);
      return setParamValues(cells, place, ofClass?.id ?? fix.stage ?? fault.stage ?? "", fix.param, [
        fix.value,
      ]);
    }
  }
}
