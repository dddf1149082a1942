// Edits that the page offers. Each is a pure function of the engine's, plus what must follow in the store.
import type { Fault, Fix } from "../../src/base/problem.ts";
import { freeName, quote } from "../../src/base/words.ts";
import type { Cell } from "../../src/cells/cell-type.ts";
import { insertCell, moveItem, renameCell, setField } from "../../src/notebook/edits.ts";
import { applyFix, pipelineBehind, stageOfFix } from "../../src/notebook/fixes.ts";
import type { PipelinePlace } from "../../src/notebook/pipeline-edits.ts";
import type { CellResult } from "../../src/notebook/workspace.ts";
import { showToast, useShell, type Toast } from "../shell/shell-store.ts";
import { undo } from "./history.ts";
import { runCell, shownSide } from "./shown.ts";
import { fitAndRows, schemaAt, update, useNotebook, type Sources } from "./store.ts";

function currentCells(): Cell[] {
  return useNotebook.getState().notebook.cells;
}

export function editCells(edit: (cells: Cell[]) => Cell[], alongside: Partial<Sources> = {}): void {
  const { notebook, runs } = useNotebook.getState();
  const cells = edit(notebook.cells);
  // A result goes with its cell, and never passes to a cell of another type.
  const typeBefore = new Map(notebook.cells.map(({ name, type }) => [name, type]));
  const kept = cells.filter(({ name, type }) => typeBefore.get(name) === type).map(({ name }) => name);
  update({
    notebook: { ...notebook, cells },
    runs: new Map([...runs].filter(([name]) => kept.includes(name))),
    ...alongside,
  });
}

export function editField(name: string, path: string[], value: unknown): void {
  editCells((cells) => setField(cells, name, path, value));
}

/** Several fields in one edit. Undefined removes one. */
export function editFields(name: string, fields: Record<string, unknown>): void {
  editCells((cells) =>
    Object.entries(fields).reduce((edited, [field, value]) => setField(edited, name, [field], value), cells),
  );
}

export function retitle(title: string): void {
  update({ notebook: { ...useNotebook.getState().notebook, title } });
}

export function unfold(name: string, isOpen: boolean): void {
  update({ unfolded: new Map(useNotebook.getState().unfolded).set(name, isOpen) });
}

export function cellElementId(name: string): string {
  return `cell-${name}`;
}

export function reveal(
  name: string,
  block: ScrollLogicalPosition = "start",
  behavior?: ScrollBehavior,
): void {
  // After the page has drawn the edit that came with it.
  requestAnimationFrame(() =>
    document.getElementById(cellElementId(name))?.scrollIntoView({ block, behavior }),
  );
}

/** Adds a cell under a free name near the one that it has. */
export function addCell(
  draft: Cell,
  insert: (cells: Cell[], cell: Cell) => Cell[] = insertCell,
  result?: CellResult,
): void {
  const name = freeName(
    draft.name,
    currentCells().map((cell) => cell.name),
  );
  const runs = new Map(useNotebook.getState().runs).set(name, { result });
  editCells((cells) => insert(cells, { ...draft, name }), { runs });
  unfold(name, true);
  reveal(name, "nearest");
}

export function duplicateCell(cell: Cell): void {
  addCell(
    cell,
    (cells, copy) => insertCell(cells, copy, cell.name),
    useNotebook.getState().runs.get(cell.name)?.result,
  );
}

export function moveCell(name: string, by: number): void {
  const index = currentCells().findIndex((cell) => cell.name === name);
  editCells((cells) => moveItem(cells, index, index + by));
  reveal(name, "nearest");
}

/** Throws a problem if the name will not do. */
export function rename(from: string, to: string): void {
  const { runs, unfolded, queued } = useNotebook.getState();
  const renamed = (name: string): string => (name === from ? to : name);
  const rekeyed = <T>(map: ReadonlyMap<string, T>): Map<string, T> =>
    new Map([...map].filter(([name]) => name !== to).map(([name, value]) => [renamed(name), value]));
  editCells((cells) => renameCell(cells, from, to), {
    runs: rekeyed(runs),
    unfolded: rekeyed(unfolded),
    queued: new Set([...queued].map(renamed)),
  });
}

export function deleteCell(cell: Cell): void {
  editWithUndo(`Deleted ${quote(cell.name)}.`, (cells) => cells.filter(({ name }) => name !== cell.name));
}

/** An edit that removes something. */
export function editWithUndo(text: string, edit: (cells: Cell[]) => Cell[]): void {
  editCells(edit);
  offerUntilNextEdit({ text, action: { label: "Undo", run: undo } });
}

/** For a toast whose action is about the last edit. */
export function offerUntilNextEdit(toast: Toast): void {
  const after = currentCells();
  showToast(toast);
  const stopWatching = useNotebook.subscribe(({ notebook }) => {
    if (notebook.cells === after) return;
    stopWatching();
    if (useShell.getState().toast === toast) showToast(null);
  });
}

/** Applies a fix. If it was a run that failed, the cell runs again. */
export function mend(name: string, fault: Fault, fix: Fix, chosenFit?: string): void {
  const state = useNotebook.getState();
  const behind = pipelineBehind(state.notebook.cells, name, stageOfFix(fault, fix));
  const { fit, rows } = fitAndRows(state, behind.pipeline, chosenFit ?? behind.fit);
  const place: PipelinePlace = { name: behind.pipeline, fit, schema: schemaAt(state, rows) ?? [] };
  const { runs, analyses } = shownSide();
  const attempt = runs.get(name)?.attempt;
  editCells((cells) => applyFix(cells, name, place, fault, fix));
  if (attempt?.kind === "failed" && attempt.signature === analyses.get(name)?.signature) runCell(name);
  const added = currentCells().find((cell) => !state.analyses.has(cell.name));
  if (added && fix.kind === "look") reveal(added.name);
}
