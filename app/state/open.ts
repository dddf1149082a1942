// Ways into a notebook: dropped files, an example, or nothing.
import { Problem } from "../../src/base/problem.ts";
import { freeName } from "../../src/base/words.ts";
import type { Cell } from "../../src/cells/cell-type.ts";
import { emptyNotebook, parseNotebook } from "../../src/notebook/document.ts";
import { changeCell } from "../../src/notebook/edits.ts";
import { useShell } from "../shell/shell-store.ts";
import { addCell, editCells, reveal } from "./actions.ts";
import { runAll } from "./runner.ts";
import { replaceNotebook } from "./shelf.ts";
import { update, useNotebook, type AttachedFile, type NotebookState } from "./store.ts";

let lastFileId = 0;

function attach(file: File): AttachedFile {
  return { file, id: String(++lastFileId) };
}

function fileNamesIn(cells: Cell[]): string[] {
  return cells.flatMap(({ type, file }) => (type === "data" && typeof file === "string" ? [file] : []));
}

function baseName(path: string): string {
  return path.split(/[\\/]/).at(-1) ?? path;
}

function stem(fileName: string): string {
  return fileName.replace(/(.)\.[^.]*$/, "$1");
}

/** Attaches a file under its own name, or a numbered one if another cell's file has that. */
function attachUnderFreeName(file: File, forCell?: string): { name: string; files: NotebookState["files"] } {
  const { notebook, files } = useNotebook.getState();
  const taken = fileNamesIn(notebook.cells.filter((cell) => cell.name !== forCell));
  const name = freeName(stem(file.name), taken.map(stem)) + file.name.slice(stem(file.name).length);
  const free = taken.includes(file.name) ? name : file.name;
  return { name: free, files: new Map(files).set(free, attach(file)) };
}

export function replaceFile(cellName: string, file: File): void {
  const { name, files } = attachUnderFreeName(file, cellName);
  editCells((cells) => changeCell(cells, cellName, (cell) => ({ ...cell, file: name })), { files });
}

/** Gives the file to the data cells that are waiting for it, or else adds one. */
function addDataFile(file: File): void {
  const { notebook, files } = useNotebook.getState();
  const awaited = fileNamesIn(notebook.cells).find(
    (name) => !files.has(name) && baseName(name) === file.name,
  );
  if (awaited !== undefined) {
    update({ files: new Map(files).set(awaited, attach(file)) });
    return;
  }
  const attached = attachUnderFreeName(file);
  update({ files: attached.files });
  addCell({ name: stem(file.name).replaceAll(".", "_").trim() || "data", type: "data", file: attached.name });
}

async function isNotebook(file: File): Promise<boolean> {
  const opening = await file
    .slice(0, 200)
    .text()
    .catch(() => {
      throw new Problem(
        `${file.name}: It cannot be read.`,
        "If it is a folder, drop the files that are in it.",
      );
    });
  return /\.json$/i.test(file.name) || /^\s*\{\s*"kindling"/.test(opening);
}

export async function openFiles(dropped: File[]): Promise<void> {
  const areNotebooks = await Promise.all(dropped.map(isNotebook));
  const notebooks = dropped.filter((_, index) => areNotebooks[index]);
  const tables = dropped.filter((_, index) => !areNotebooks[index]);
  if (notebooks.length > 1)
    throw new Problem("Only one notebook can be open at a time.", "Drop one, with its data files.");

  if (notebooks.length === 1) {
    const notebook = parseNotebook(new Uint8Array(await notebooks[0].arrayBuffer()), notebooks[0].name);
    // Files already at hand serve the new notebook too, unless they were dropped again.
    const isKept = (name: string): boolean =>
      fileNamesIn(notebook.cells).includes(name) && !tables.some((file) => file.name === name);
    replaceNotebook(notebook, new Map([...useNotebook.getState().files].filter(([name]) => isKept(name))));
  } else if (useShell.getState().page === "start") {
    replaceNotebook(emptyNotebook(stem(tables[0].name)));
  }
  for (const file of tables) addDataFile(file);
}

export function openEmpty(): void {
  replaceNotebook(emptyNotebook());
}

async function fetchExampleFile(name: string): Promise<File> {
  const response = await fetch(`examples/${name}`).catch(() => null);
  if (!response?.ok)
    throw new Problem(
      `The example's file ${name} could not be loaded.`,
      "Check that the app's server is still running.",
    );
  return new File([await response.blob()], name);
}

/** An example is there for its charts, so the page goes to them, unless the person has begun to look around. */
function showEndWhenDone(): void {
  const { notebook } = useNotebook.getState();
  const last = notebook.cells[notebook.cells.length - 1].name;
  const stopWatching = useNotebook.subscribe((state) => {
    if (state.notebook === notebook && state.statuses.get(last)?.kind !== "done") return;
    stopWatching();
    if (state.notebook === notebook && scrollY === 0) reveal(last, "start", "smooth");
  });
}

export async function openExample(id: string): Promise<void> {
  const source = await fetchExampleFile(`${id}.json`);
  const notebook = parseNotebook(new Uint8Array(await source.arrayBuffer()), source.name);
  const files = await Promise.all(fileNamesIn(notebook.cells).map(fetchExampleFile));
  replaceNotebook(notebook, new Map(files.map((file) => [file.name, attach(file)])));
  runAll();
  showEndWhenDone();
}
