import { newId, withDatabase, type NotebookRecord } from "./database.ts";

export const DAYS_IN_BIN = 30;
const JOURNAL_PREFIX = "kindling.unsaved.";

/** Writes the record, unless `mayReplace` refuses the one that is there. */
export function putRecord(
  record: NotebookRecord,
  mayReplace: (stored: NotebookRecord) => boolean,
): Promise<"created" | "replaced" | "refused"> {
  return withDatabase(async (database) => {
    const { store, done } = database.transaction("notebooks", "readwrite");
    const write = async (): ReturnType<typeof putRecord> => {
      const stored = await store.get(record.id);
      if (stored && !mayReplace(stored)) return "refused";
      await store.put(record);
      return stored ? "replaced" : "created";
    };
    return (await Promise.all([write(), done]))[0];
  });
}

/**
 * Replaces the runs of the named cells alone, so that what another tab has run stays.
 * Returns false, and writes nothing, if the notebook is no longer at that revision or has been deleted.
 */
export function putRuns(
  id: string,
  revision: number,
  cells: string[],
  runs: { cell: string }[],
): Promise<boolean> {
  return withDatabase(async (database) => {
    const transaction = database.transaction(["notebooks", "runs"], "readwrite");
    const write = async (): Promise<boolean> => {
      const stored = await transaction.objectStore("notebooks").get(id);
      if (stored?.revision !== revision || stored.deletedAt) return false;
      const others = ((await transaction.objectStore("runs").get(id)) ?? []).filter(
        ({ cell }) => !cells.includes(cell),
      );
      await transaction
        .objectStore("runs")
        .put([...others, ...runs.filter(({ cell }) => cells.includes(cell))], id);
      return true;
    };
    return (await Promise.all([write(), transaction.done]))[0];
  });
}

export function putFile(id: string, content: Blob): Promise<void> {
  return withDatabase(async (database) => {
    if ((await database.count("files", id)) === 0) await database.put("files", content, id);
  });
}

export function getFile(id: string): Promise<Blob | undefined> {
  return withDatabase((database) => database.get("files", id));
}

export function getRecord(id: string): Promise<{ record?: NotebookRecord; runs: unknown[] }> {
  return withDatabase(async (database) => ({
    record: await database.get("notebooks", id),
    runs: (await database.get("runs", id)) ?? [],
  }));
}

/** Moves a notebook to the bin, or with no time takes it out again. */
export function setDeletedAt(id: string, deletedAt: number | undefined): Promise<void> {
  return withDatabase(async (database) => {
    const { store, done } = database.transaction("notebooks", "readwrite");
    const stored = await store.get(id);
    await Promise.all([stored && store.put({ ...stored, deletedAt }), done]);
  });
}

/** Removes the notebooks that are doomed, and the files that no other notebook has. */
export function purge(isDoomed: (record: NotebookRecord) => boolean): Promise<void> {
  return withDatabase(async (database) => {
    const transaction = database.transaction(["notebooks", "runs", "files"], "readwrite");
    const records = await transaction.objectStore("notebooks").getAll();
    const used = new Set(
      records.filter((record) => !isDoomed(record)).flatMap(({ files }) => files.map(({ id }) => id)),
    );
    const unused = (await transaction.objectStore("files").getAllKeys()).filter((id) => !used.has(id));
    await Promise.all([
      ...records
        .filter(isDoomed)
        .flatMap(({ id }) => [
          transaction.objectStore("notebooks").delete(id),
          transaction.objectStore("runs").delete(id),
        ]),
      ...unused.map((id) => transaction.objectStore("files").delete(id)),
      transaction.done,
    ]);
  });
}

/** A closing tab cannot wait for IndexedDB, so its last edit goes where writing is immediate. */
export function writeJournal(id: string, record: NotebookRecord | null): boolean {
  try {
    if (record) localStorage.setItem(JOURNAL_PREFIX + id, JSON.stringify(record));
    else localStorage.removeItem(JOURNAL_PREFIX + id);
    return true;
  } catch {
    return false;
  }
}

function readJournals(): NotebookRecord[] {
  try {
    return Object.entries(localStorage).flatMap(([key, text]) =>
      key.startsWith(JOURNAL_PREFIX) ? [JSON.parse(text)] : [],
    );
  } catch {
    return [];
  }
}

/** Moves the last edits of closed tabs into the database. One that another tab has overtaken becomes a copy. */
export async function recoverJournals(): Promise<void> {
  for (const record of readJournals()) {
    const isNext = (stored: NotebookRecord): boolean =>
      stored.revision === record.revision - 1 || stored.writer === record.writer;
    if ((await putRecord(record, isNext)) === "refused")
      await putRecord({ ...record, id: newId() }, () => false);
    writeJournal(record.id, null);
  }
}

/** The newest first. */
export async function listRecords(): Promise<NotebookRecord[]> {
  await recoverJournals();
  const records = await withDatabase((database) => database.getAll("notebooks"));
  return records.toSorted((left, right) => right.updatedAt - left.updatedAt);
}

export function emptyOldBin(): Promise<void> {
  const cutOff = Date.now() - DAYS_IN_BIN * 86_400_000;
  return purge(({ deletedAt }) => deletedAt !== undefined && deletedAt < cutOff);
}
