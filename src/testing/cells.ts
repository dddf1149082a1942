import { applyFix, pipelineBehind } from "../notebook/fixes.ts";
import { runAll } from "../notebook/run-all.ts";
import { Workspace } from "../notebook/workspace.ts";
import { fileOf, inlineTrainers } from "./running.ts";
import { contentsOf, csvOf } from "./tables.ts";

export const stageSpec = (id, stage, params = {}) => ({ id, stage, params });

/**
 * Runs cells after a data cell `rows` that holds the columns. Gives each one's result or ending by its name, and
 * `contents` for the table of a cell. With `asCommand`, summaries are those of `kindling run --json`.
 */
export async function runOn(columns, cells, { asCommand = false } = {}) {
  const workspace = new Workspace(inlineTrainers());
  const fileFor = ({ type }) => (type === "data" ? fileOf(csvOf(columns)) : undefined);
  const all = [{ name: "rows", type: "data", file: "table.csv" }, ...cells];
  const endings = await runAll(all, workspace, { fileFor, wantsDetails: !asCommand });
  const results = Object.fromEntries([...endings].map(([name, ending]) => [name, ending.result ?? ending]));
  const portOf = (name) => ({ signature: results[name].signature, part: "main" });
  return {
    ...results,
    contents: (name) => contentsOf(workspace.shownTable(portOf(name))),
    views: (name, stageId) => workspace.modelViews(results[name].signature, stageId, { page: 0, node: 0 }),
  };
}

/** A pipeline, its fit, its predictions and their evaluation. */
export function modelCells(stages, fitFields = {}, scoredRows = "rows") {
  return [
    { name: "stages", type: "pipeline", stages },
    { name: "model", type: "fit", pipeline: "stages", input: "rows", ...fitFields },
    { name: "scored", type: "predict", model: "model", input: scoredRows },
    { name: "report", type: "evaluate", input: "scored" },
  ];
}

/** The cells after pressing a fault's first button in the named cell. */
export function mended(cells, name, fault, fix = fault.fixes[0]) {
  const { pipeline, fit } = pipelineBehind(cells, name);
  return applyFix(cells, name, { name: pipeline, fit, schema: [] }, fault, fix);
}
