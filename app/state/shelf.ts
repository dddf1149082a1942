// One notebook is open at a time. One that has unsaved work is put aside, and stays on the start page.
import { quote } from "../../src/base/words.ts";
import type { Notebook } from "../../src/notebook/document.ts";
import { showPage, showToast, useShell } from "../shell/shell-store.ts";
import { freshSources, update, useNotebook, type Sources } from "./store.ts";

type Shelved = Pick<Sources, "notebook" | "saved" | "files" | "opening">;

let shelf: Shelved[] = [];

export function hasUnsavedWork({ notebook, saved }: Shelved): boolean {
  return notebook !== saved && notebook.cells.length > 0;
}

function reopen(shelved: Shelved): void {
  shelf = shelf.filter((other) => other !== shelved);
  replaceNotebook(shelved.notebook, shelved.files, shelved.saved);
}

export function replaceNotebook(
  notebook: Notebook,
  files: Sources["files"] = new Map(),
  saved: Notebook | null = notebook,
): void {
  const state = useNotebook.getState();
  const previous: Shelved = {
    notebook: state.notebook,
    saved: state.saved,
    files: state.files,
    opening: state.opening,
  };
  const isPutAside = hasUnsavedWork(previous);
  if (isPutAside) shelf = [previous, ...shelf];
  update({ ...freshSources(notebook, files), saved });
  showPage("notebook");
  showToast(
    isPutAside
      ? { text: `${quote(previous.notebook.title)} is not saved. It waits on the start page.` }
      : null,
  );
}

useNotebook.subscribe((state, before) => {
  if (state.notebook === before.notebook && state.saved === before.saved) return;
  const inMemory = [state, ...shelf].map((each) => ({
    id: each.opening,
    title: each.notebook.title,
    isUnsaved: hasUnsavedWork(each),
    open: () => (each === state ? showPage("notebook") : reopen(each)),
  }));
  useShell.setState({ inMemory });
});

addEventListener("beforeunload", (event) => {
  if ([useNotebook.getState(), ...shelf].some(hasUnsavedWork)) event.preventDefault();
});
