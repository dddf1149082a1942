import { toFault, type Fault } from "../../src/base/problem.ts";
import { currentVersion } from "../../src/base/versions.ts";
import { SNAPSHOT_FORMAT, writeSnapshot, type SavedRun, type Snapshot } from "../../src/notebook/snapshot.ts";
import type { Shared } from "../../src/notebook/shared-page.ts";
import { newId, type NotebookRecord } from "./database.ts";
import { putFile, putRecord, putRuns, writeJournal } from "./records.ts";

const THIS_TAB = newId();

export type SaveState =
  /** An empty notebook, or a copy that nobody has changed: not worth a place in the list yet. */
  | { kind: "untouched"; isCopy?: boolean }
  | { kind: "saving" | "saved" }
  | { kind: "failed"; what: "notebook" | "data" | "results"; fault: Fault };

export interface KeeperEvents {
  onState(): void;
  /** Another tab had changed the notebook, so this one goes on under a new id. */
  onFork(): void;
}

export function toRecord(
  { notebook, files }: Snapshot,
  id: string,
  revision: number,
  origin?: string,
): NotebookRecord {
  const snapshot = writeSnapshot({ notebook, files, runs: [] });
  return {
    id,
    revision,
    origin,
    writer: THIS_TAB,
    updatedAt: Date.now(),
    title: notebook.title,
    files,
    snapshot,
  };
}

/** Changes when a run is worth writing again: not on every step of progress, nor when its cell merely runs again. */
function runKey({ result, unfinished }: SavedRun): string {
  const scores = unfinished?.progress?.leaderboard?.candidates
    .flatMap(({ folds }) => folds)
    .filter((score) => score !== null);
  return JSON.stringify([result?.signature, unfinished?.signature, scores?.length]);
}

/** What a write is compared by. `runs` is by cell. */
interface Keys {
  notebook?: Snapshot["notebook"];
  files?: string;
  contents?: string;
  runs: Map<string, string>;
}

function keysOf({ snapshot: { notebook, files, runs }, contents }: Shared): Keys {
  return {
    notebook,
    files: JSON.stringify(files),
    contents: JSON.stringify([files, [...contents.keys()]]),
    runs: new Map(runs.map((run) => [run.cell, runKey(run)])),
  };
}

function changedRuns({ runs: before }: Keys, { runs: after }: Keys): string[] {
  return [...new Set([...before.keys(), ...after.keys()])].filter(
    (cell) => before.get(cell) !== after.get(cell),
  );
}

/** Keeps one notebook in the browser's storage: one write at a time, and only of what has changed. */
export class Keeper {
  id = newId();
  /** 0 until it is first stored. */
  revision = 0;
  state: SaveState;
  /** Resolves when nothing is left to write, or writing has failed. */
  settled: Promise<void> = Promise.resolve();
  private latest: Shared;
  private written: Keys = { runs: new Map() };

  constructor(
    private readonly opened: Shared,
    private readonly events: KeeperEvents,
    private readonly source: { record?: NotebookRecord; origin?: string },
  ) {
    this.latest = opened;
    this.state = { kind: "untouched", isCopy: source.origin !== undefined };
    if (!source.record) return;
    this.id = source.record.id;
    this.revision = source.record.revision;
    this.state = { kind: "saved" };
    // One that had to be migrated is written whole with its first change.
    const isCurrent = source.record.snapshot[SNAPSHOT_FORMAT.key] === currentVersion(SNAPSHOT_FORMAT);
    if (isCurrent) this.written = keysOf(opened);
  }

  keep(shared: Shared): void {
    const before = this.latest;
    this.latest = shared;
    const [was, is] = [before, shared].map(keysOf);
    const isEdited = was.notebook !== is.notebook || was.contents !== is.contents;
    const isFirst = this.state.kind === "untouched" && !this.source.origin;
    const hasNewResults = changedRuns(was, is).length > 0 && this.state.kind !== "untouched";
    if (isEdited || isFirst || hasNewResults) this.start();
  }

  /** Starts writing, unless that is under way. */
  start(): void {
    if (this.state.kind === "saving") return;
    this.setState({ kind: "saving" });
    this.settled = this.writeAll();
  }

  /** For a tab that is closing. Returns whether all that a person made is safe. */
  secure(): boolean {
    if (this.state.kind === "failed") return this.state.what === "results";
    if (this.state.kind !== "saving") return true;
    const hasNewFiles =
      (this.written.contents ?? keysOf(this.opened).contents) !== keysOf(this.latest).contents;
    return (!this.isEdited() || writeJournal(this.id, this.nextRecord())) && !hasNewFiles;
  }

  private isEdited(): boolean {
    return (
      this.written.notebook !== this.latest.snapshot.notebook ||
      this.written.files !== keysOf(this.latest).files
    );
  }

  private nextRecord(): NotebookRecord {
    return toRecord(
      this.latest.snapshot,
      this.id,
      this.revision + 1,
      this.source.record?.origin ?? this.source.origin,
    );
  }

  private setState(state: SaveState): void {
    this.state = state;
    this.events.onState();
  }

  private async writeNotebook(): Promise<void> {
    const { notebook, files } = keysOf(this.latest);
    const outcome = await putRecord(this.nextRecord(), ({ revision }) => revision === this.revision);
    // Under a new id, or after another tab has deleted it for good, nothing else of it is stored.
    if (outcome !== "replaced") this.written = { runs: new Map() };
    if (outcome === "refused") {
      this.id = newId();
      this.revision = 0;
      this.events.onFork();
      return;
    }
    this.revision++;
    this.written = { ...this.written, notebook, files };
    if (!this.isEdited()) writeJournal(this.id, null);
  }

  /** The notebook first, as it is the smallest and the one that cannot be made again. */
  private async writeAll(): Promise<void> {
    let what: "notebook" | "data" | "results" = "notebook";
    try {
      for (;;) {
        const { snapshot, contents } = this.latest;
        const keys = keysOf(this.latest);
        if (this.isEdited()) {
          what = "notebook";
          await this.writeNotebook();
        } else if (this.written.contents !== keys.contents) {
          what = "data";
          for (const { name, id } of snapshot.files) {
            const content = contents.get(name);
            if (content) await putFile(id, content);
          }
          this.written.contents = keys.contents;
        } else if (changedRuns(this.written, keys).length > 0) {
          what = "results";
          const isWritten = await putRuns(
            this.id,
            this.revision,
            changedRuns(this.written, keys),
            snapshot.runs,
          );
          // If another tab has changed or deleted the notebook, writing it again settles that.
          if (isWritten) this.written.runs = keys.runs;
          else this.written.notebook = undefined;
        } else {
          break;
        }
      }
      this.setState({ kind: "saved" });
    } catch (error) {
      this.setState({ kind: "failed", what, fault: toFault(error) });
    }
  }
}
