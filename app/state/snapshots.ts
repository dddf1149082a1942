// Between the store and the shape that is kept and shared.
import { fileNameOf } from "../../src/notebook/links.ts";
import type { Shared } from "../../src/notebook/shared-page.ts";
import type { SavedRun } from "../../src/notebook/snapshot.ts";
import type { CellRun } from "./status.ts";
import type { Sources } from "./store.ts";

type Kept = Pick<Sources, "notebook" | "files" | "runs">;

export function toShared({ notebook, files, runs }: Kept): Shared {
  const named = new Set(notebook.cells.map(fileNameOf));
  const used = [...files].filter(([name]) => named.has(name));
  const savedRuns = [...runs].map(([cell, { result, attempt }]): SavedRun => {
    const isSearching = attempt?.kind !== "failed" && attempt?.progress?.leaderboard !== undefined;
    return {
      cell,
      result,
      unfinished: isSearching ? { signature: attempt.signature, progress: attempt.progress } : undefined,
    };
  });
  return {
    snapshot: {
      notebook,
      files: used.map(([name, { id, size }]) => ({ name, id, size })),
      runs: savedRuns.filter(({ result, unfinished }) => result ?? unfinished),
    },
    contents: new Map(used.flatMap(([name, { file }]) => (file ? [[name, file]] : []))),
  };
}

export function fromShared({ snapshot: { notebook, files, runs }, contents }: Shared): Kept {
  const restored = runs.map(({ cell, result, unfinished }): [string, CellRun] => [
    cell,
    { result, attempt: unfinished && { ...unfinished, kind: "stopped" } },
  ]);
  return {
    notebook,
    files: new Map(files.map(({ name, id, size }) => [name, { id, size, file: contents.get(name) }])),
    runs: new Map(restored),
  };
}
