// What the verbs that run cells have in common.
import { availableParallelism } from "node:os";
import { dirname, extname, join, isAbsolute, resolve } from "node:path";
import { attempt, faultText, type Fault } from "../src/base/problem.ts";
import { cellAndStage, quote, suggest } from "../src/base/words.ts";
import type { Cell } from "../src/cells/cell-type.ts";
import { findCellType } from "../src/cells/registry.ts";
import { isFormulaNote } from "../src/formats/csv/write-csv.ts";
import type { DataFile } from "../src/formats/source.ts";
import { writerFor } from "../src/formats/write-table.ts";
import type { Port } from "../src/notebook/analysis.ts";
import { fileNameOf } from "../src/notebook/links.ts";
import { openNotebookFile } from "../src/notebook/open-file.ts";
import { runAll, type Ending, type Host } from "../src/notebook/run-all.ts";
import type { Notebook } from "../src/notebook/document.ts";
import { Workspace } from "../src/notebook/workspace.ts";
import { threadPool } from "../workers/node/thread-pool.ts";
import { EXIT, WrongCall } from "./exit.ts";
import { openFile, writeWhole } from "./files.ts";
import { printable, ProgressBar } from "./terminal.ts";

export interface Assignment {
  cell: string;
  path: string;
}

export function requireNames(flag: string, assignments: Assignment[], what: string, known: string[]): void {
  const unknown = assignments.find(({ cell }) => !known.includes(cell));
  if (!unknown) return;
  const advice = known.length > 0 ? suggest(unknown.cell, known) : "It has none.";
  throw new WrongCall(
    `${flag} names ${quote(unknown.cell)}, which is not a ${what} of the notebook. ${advice}`,
  );
}

/** Refuses to write over a file that is being read. */
export function requireNewPaths(outputs: string[], inputs: string[]): void {
  const clash = outputs.find((output) => inputs.some((input) => resolve(input) === resolve(output)));
  if (clash)
    throw new WrongCall(`--out would write over ${quote(clash)}, which is an input. Choose another name.`);
}

/** A cell's file is the one that `--data` names, or else the one inside a shared page, or else the one beside the notebook. */
export async function openNotebook(
  path: string,
  data: Assignment[],
  outputs: string[],
): Promise<{ notebook: Notebook; fileFor: Host["fileFor"]; diskPathOf(cell: Cell): string | undefined }> {
  const { snapshot, contents } = await openNotebookFile(openFile(path));
  const readers = snapshot.notebook.cells
    .filter((cell) => fileNameOf(cell) !== undefined)
    .map(({ name }) => name);
  requireNames("--data", data, "data or model cell", readers);

  /** On disk, or else inside the page. */
  function sourceOf(cell: Cell): string | DataFile | undefined {
    const name = fileNameOf(cell);
    if (name === undefined) return undefined;
    const given = data.findLast((assignment) => assignment.cell === cell.name);
    return given?.path ?? contents.get(name) ?? (isAbsolute(name) ? name : join(dirname(path), name));
  }
  requireNewPaths(outputs, [
    path,
    ...snapshot.notebook.cells.map(sourceOf).filter((source) => typeof source === "string"),
  ]);

  function fileFor(cell: Cell): DataFile | undefined {
    const source = sourceOf(cell);
    return typeof source === "string"
      ? openFile(source, `Put it there, or name it with --data ${cell.name}=FILE.`)
      : source;
  }
  const diskPathOf = (cell: Cell): string | undefined =>
    [sourceOf(cell)].find((source) => typeof source === "string");
  return { notebook: snapshot.notebook, fileFor, diskPathOf };
}

function warn(name: string, ending: Ending): void {
  function print(kind: "error" | "warning", fault: Fault): void {
    console.error(printable(`${kind} in cell ${cellAndStage(name, fault)}: ${faultText(fault)}`));
  }
  if (ending.status === "failed") print("error", ending.fault);
  if (ending.status !== "done") return;
  for (const warning of ending.result.warnings ?? []) print("warning", warning);
  for (const note of ending.result.notes) console.error(printable(`note on cell ${quote(name)}: ${note}`));
}

/** Its threads start when they are first needed. */
export function newPool(workers = availableParallelism()): ReturnType<typeof threadPool> {
  return threadPool(workers, new URL(/* @vite-ignore */ "./trainer-thread.js", import.meta.url));
}

/** Runs the cells with progress and faults on standard error. A failed cell sets the exit code. */
export async function runReporting(
  cells: Cell[],
  workspace: Pick<Workspace, "run">,
  host: Host,
  bar: Pick<ProgressBar, "show" | "clear">,
): Promise<Map<string, Ending>> {
  const endings = await runAll(cells, workspace, {
    ...host,
    onProgress: (name, { share }) => bar.show(name, share),
    onEnd(cell, ending) {
      bar.clear();
      host.onEnd?.(cell, ending);
      warn(cell.name, ending);
    },
  });
  if ([...endings.values()].some(({ status }) => status !== "done")) process.exitCode = EXIT.failure;
  return endings;
}

export async function runCells(
  cells: Cell[],
  host: Host,
  workers?: number,
): Promise<{ endings: Map<string, Ending>; workspace: Workspace }> {
  const pool = newPool(workers);
  if (cells.some(({ type }) => findCellType(type)?.isCostly)) pool.startAhead();
  const workspace = new Workspace(pool);
  const endings = await runReporting(cells, workspace, host, new ProgressBar()).finally(() => pool.close());
  return { endings, workspace };
}

/** The ending of a path that a table can be written to. */
export function tableEnding(path: string): string {
  const ending = extname(path).slice(1).toLowerCase();
  const { fault } = attempt(() => writerFor(ending));
  if (fault) throw new WrongCall(`--out cannot write a table as ${quote(path)}. ${fault.advice}`);
  return ending;
}

export async function writeTable(
  workspace: Workspace,
  port: Port,
  path: string,
  verbatim = false,
): Promise<void> {
  const notes = await writeWhole(path, (write) =>
    workspace.writeTable(port, { ending: tableEnding(path), verbatim }, write),
  );
  for (const note of notes) {
    const advice = isFormulaNote(note) ? " Add --verbatim to leave them be." : "";
    console.error(printable(`note on ${path}: ${note}${advice}`));
  }
}
