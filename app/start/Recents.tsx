import { Copy, NotebookText, Pencil, Trash2 } from "lucide-react";
import { useEffect, useState, type ReactNode } from "react";
import { faultText, toFault } from "../../src/base/problem.ts";
import { quote } from "../../src/base/words.ts";
import { showError, withNotebookCode } from "../shell/opening.ts";
import { noteStorageChange, showToast, useShell } from "../shell/shell-store.ts";
import type { NotebookRecord } from "../storage/database.ts";
import { DAYS_IN_BIN, emptyOldBin, listRecords, purge, setDeletedAt } from "../storage/records.ts";

function when(time: number): string {
  const date = new Date(time);
  const isToday = date.toDateString() === new Date().toDateString();
  return isToday
    ? `today, ${date.toLocaleTimeString([], { timeStyle: "short" })}`
    : date.toLocaleDateString([], { dateStyle: "medium" });
}

function change(work: Promise<unknown>): void {
  work.then(noteStorageChange, showError);
}

function Recent({ record: { id, title, files, updatedAt } }: { record: NotebookRecord }): ReactNode {
  const [isRenaming, setIsRenaming] = useState(false);
  const store = (newTitle: string, as: "itself" | "a copy"): void =>
    change(withNotebookCode(({ retitleStored }) => retitleStored(id, newTitle, as)));

  function finishRenaming(text: string): void {
    setIsRenaming(false);
    if (text.trim() !== "" && text !== title) store(text.trim(), "itself");
  }

  function remove(): void {
    change(setDeletedAt(id, Date.now()));
    showToast({
      text: `Deleted ${quote(title)}.`,
      action: { label: "Undo", run: () => change(setDeletedAt(id, undefined)) },
    });
  }

  const tools = [
    { verb: "Rename", Icon: Pencil, run: () => setIsRenaming(true) },
    { verb: "Duplicate", Icon: Copy, run: () => store(`${title} (copy)`, "a copy") },
    { verb: "Delete", Icon: Trash2, run: remove },
  ];
  return (
    <li className="recent">
      <NotebookText />
      {isRenaming ? (
        <input
          autoFocus
          className="grow"
          aria-label="Notebook title"
          defaultValue={title}
          onFocus={(event) => event.target.select()}
          onBlur={(event) => finishRenaming(event.target.value)}
          onKeyDown={({ key, currentTarget }) => {
            if (key === "Escape") currentTarget.value = title;
            if (key === "Enter" || key === "Escape") currentTarget.blur();
          }}
        />
      ) : (
        <button className="open" onClick={() => void withNotebookCode(({ openStored }) => openStored(id))}>
          <span className="clip">{title}</span>
        </button>
      )}
      <span className="soft small clip wide-only">
        {[...files.slice(0, 1).map(({ name }) => name), when(updatedAt)].join(" · ")}
      </span>
      {tools.map(({ verb, Icon, run }) => (
        <button key={verb} className="quiet icon" aria-label={`${verb} ${title}`} title={verb} onClick={run}>
          <Icon />
        </button>
      ))}
    </li>
  );
}

function Bin({ records }: { records: NotebookRecord[] }): ReactNode {
  return (
    <details className="bin">
      <summary className="soft">
        Deleted ({records.length}), kept for {DAYS_IN_BIN} days
      </summary>
      <ul className="recents" aria-label="Deleted notebooks">
        {records.map(({ id, title }) => (
          <li key={id} className="recent">
            <span className="grow clip">{title}</span>
            <button onClick={() => change(setDeletedAt(id, undefined))}>Restore</button>
            <button onClick={() => change(purge((record) => record.id === id))}>Delete for good</button>
          </li>
        ))}
      </ul>
    </details>
  );
}

/** The notebooks in this browser's storage, and those that only this tab holds. */
export function Recents(): ReactNode {
  const unstored = useShell((shell) => shell.unstored);
  const storageChanges = useShell((shell) => shell.storageChanges);
  const [listing, setListing] = useState<{ at: number; records: NotebookRecord[]; trouble?: string }>();

  useEffect(() => {
    let isWanted = true;
    listRecords().then(
      (records) => isWanted && setListing({ at: storageChanges, records }),
      (error: unknown) =>
        isWanted && setListing({ at: storageChanges, records: [], trouble: faultText(toFault(error)) }),
    );
    return () => {
      isWanted = false;
    };
  }, [storageChanges]);
  useEffect(() => void emptyOldBin().catch(() => {}), []);

  const records = listing?.records.filter(({ id }) => !unstored.some((other) => other.id === id)) ?? [];
  const kept = records.filter(({ deletedAt }) => !deletedAt);
  const deleted = records.filter(({ deletedAt }) => deletedAt);
  return (
    <>
      {kept.length + unstored.length > 0 && (
        <>
          <h3>Recent</h3>
          <ul className="recents" aria-label="Recent notebooks">
            {unstored.map(({ id, title, open }) => (
              <li key={id} className="recent">
                <NotebookText />
                <button className="open" onClick={open}>
                  <span className="clip">{title}</span>
                </button>
                <span className="soft small">only in this tab</span>
              </li>
            ))}
            {kept.map((record) => (
              <Recent key={record.id} record={record} />
            ))}
          </ul>
        </>
      )}
      {deleted.length > 0 && <Bin records={deleted} />}
      {listing?.trouble && (
        <p className="storage-trouble" role="note">
          {listing.trouble} You can still work, and keep a notebook by downloading it.
        </p>
      )}
    </>
  );
}
