import type { Fault, Fix } from "../base/problem.ts";
import type { Cell } from "../cells/cell-type.ts";
import { setField } from "./edits.ts";
import {
  addStage,
  insertForFix,
  pipelinesOf,
  replaceStageClass,
  setParamValues,
  stagesOf,
  type PipelinePlace,
} from "./pipeline-edits.ts";
import { addLook, addStep, changePipelines, holdOut, withoutColumns } from "./remedies.ts";

/** The cell that applies a model, and the one that gives it. */
function cellsBehind(cells: readonly Cell[], name: string): { user?: Cell; fit?: Cell } {
  const find = (wanted: unknown): Cell | undefined => cells.find((cell) => cell.name === wanted);
  const cell = find(name);
  const user = cell?.type === "evaluate" ? find(cell.input) : cell;
  return { user, fit: cell?.type === "fit" ? cell : find(user?.model) };
}

/** The pipeline whose stages a cell's faults speak of, and the fit cell between them if there is one. Of rivals, the one with the stage. */
export function pipelineBehind(
  cells: readonly Cell[],
  name: string,
  stageId?: string,
): { pipeline: string; fit?: string } {
  const { fit } = cellsBehind(cells, name);
  if (fit?.type === "model") return { pipeline: fit.name };
  if (!fit) return { pipeline: name };
  const owner = pipelinesOf(fit).find((pipeline) =>
    stagesOf(cells, pipeline).some(({ id }) => id === stageId),
  );
  return { pipeline: owner ?? String(fit.pipeline), fit: fit.name };
}

/** The id of the stage that a fix is about, if it names one. */
export function stageOfFix(fault: Fault, fix: Fix): string | undefined {
  return ("stage" in fix ? fix.stage : undefined) ?? fault.stage;
}

/** The cells after pressing a fix's button in the named cell. */
export function applyFix(
  cells: readonly Cell[],
  name: string,
  place: PipelinePlace,
  fault: Fault,
  fix: Fix,
): Cell[] {
  const { user, fit } = cellsBehind(cells, name);
  switch (fix.kind) {
    case "field":
      return setField(cells, (fix.onFit && fit?.name) || name, fix.path, fix.value);
    case "leaveOut":
      return changePipelines(cells, fit, (specs) => withoutColumns(specs, fix.columns));
    case "step":
      return addStep(cells, fit?.type === "fit" ? fit : undefined, fix);
    case "holdOut":
      return holdOut(cells, fit, user);
    case "look":
      return addLook(cells, name, user, fix);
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
