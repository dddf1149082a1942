// The ways into a notebook. The start page loads this module when it first needs one.
import { Problem } from "../../src/base/problem.ts";
import { hashOf } from "../../src/math/hash-json.ts";
import { emptyNotebook } from "../../src/notebook/document.ts";
import { fileNamesIn } from "../../src/notebook/links.ts";
import { fromLinkText, openNotebookFile, withoutResults } from "../../src/notebook/open-file.ts";
import { readSharedPage, type Shared } from "../../src/notebook/shared-page.ts";
import { readSnapshot, type Snapshot } from "../../src/notebook/snapshot.ts";
import { showError } from "../shell/opening.ts";
import { showPage, showToast } from "../shell/shell-store.ts";
import { newId, type NotebookRecord } from "../storage/database.ts";
import { toRecord } from "../storage/keeper.ts";
import {
  getFile,
  getRecord,
  listRecords,
  putRecord,
  putRuns,
  recoverJournals,
  setDeletedAt,
} from "../storage/records.ts";
import { reveal } from "./actions.ts";
import { identify } from "./attach.ts";
import { currentKeeper, replaceNotebook } from "./keeping.ts";
import { runAll } from "./runner.ts";
import { useNotebook } from "./store.ts";

export { openFiles } from "./attach.ts";

export function openEmpty(): void {
  replaceNotebook(withoutResults(emptyNotebook()));
}

async function loadStored(id: string): Promise<{ record: NotebookRecord; snapshot: Snapshot }> {
  await currentKeeper()?.settled;
  await recoverJournals();
  const { record, runs } = await getRecord(id);
  if (!record)
    throw new Problem("That notebook is not in this browser.", "To move one between browsers, use Share.");
  return { record, snapshot: readSnapshot({ ...record.snapshot, runs }) };
}

export async function openStored(id: string): Promise<void> {
  const { record, snapshot } = await loadStored(id);
  // Whoever opens a deleted notebook, say by a bookmark, wants it back.
  if (record.deletedAt) await setDeletedAt(id, undefined);
  const keeper = currentKeeper();
  if (keeper?.id === id && keeper.revision === record.revision) return showPage("notebook");
  const contents = new Map<string, File>();
  for (const { name, id: fileId } of snapshot.files) {
    const content = await getFile(fileId);
    if (content) contents.set(name, new File([content], name));
  }
  return replaceNotebook({ snapshot, contents }, { record });
}

/** Stores a notebook under another title: in its own place, or as a copy. */
export async function retitleStored(id: string, title: string, as: "itself" | "a copy"): Promise<void> {
  const { record, snapshot } = await loadStored(id);
  const retitled = { ...snapshot, notebook: { ...snapshot.notebook, title } };
  const next =
    as === "itself"
      ? toRecord(retitled, id, record.revision + 1, record.origin)
      : toRecord(retitled, newId(), 1);
  if ((await putRecord(next, ({ revision }) => revision === record.revision)) === "refused")
    throw new Problem("It has just been changed in another tab.", "Try again.");
  await putRuns(
    next.id,
    next.revision,
    snapshot.runs.map(({ cell }) => cell),
    snapshot.runs,
  );
}

/** Someone else's notebook opens as a copy, and points to the reader's own earlier copy if there is one. */
async function openCopy(shared: Shared): Promise<void> {
  const origin = hashOf(shared.snapshot.notebook);
  replaceNotebook(shared, { origin });
  const records = await listRecords().catch(() => []);
  const own = records.find(
    (record) => record.origin === origin && !record.deletedAt && record.id !== currentKeeper()?.id,
  );
  const action = own && { label: "Open my copy", run: () => void openStored(own.id).catch(showError) };
  if (action)
    showToast({
      text: "This is the notebook as it was shared. You have an edited copy of it.",
      action,
      stays: true,
    });
}

export async function openLink(text: string): Promise<void> {
  await openCopy(await fromLinkText(text));
}

/** The notebook inside the shared page that the app is running from. */
export async function openEmbedded(): Promise<void> {
  await openCopy(await readSharedPage((id) => document.getElementById(id)?.textContent ?? undefined));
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
    // Once the cells above have taken their full height.
    setTimeout(() => state.notebook === notebook && scrollY === 0 && reveal(last, "start", "smooth"), 400);
  });
}

export async function openExample(id: string): Promise<void> {
  const { notebook } = (await openNotebookFile(await fetchExampleFile(`${id}.json`))).snapshot;
  const names = fileNamesIn(notebook.cells);
  const attached = await Promise.all(names.map(async (name) => identify(await fetchExampleFile(name))));
  const files = attached.map(({ file, id: fileId, size }) => ({ name: file.name, id: fileId, size }));
  replaceNotebook({
    snapshot: { notebook, files, runs: [] },
    contents: new Map(attached.map(({ file }) => [file.name, file])),
  });
  runAll();
  showEndWhenDone();
}
