// A notebook with its results: what the browser stores, and what a shared page holds.
import { z } from "zod";
import { stringifyExactly } from "../base/json.ts";
import { requireStructure } from "../base/structure.ts";
import { currentVersion, upgrade, type Format } from "../base/versions.ts";
import type { Progress } from "../cells/cell-type.ts";
import { leaderboardFields } from "../cells/leaderboard-fields.ts";
import { findCellType } from "../cells/registry.ts";
import { COLUMN_TYPES } from "../table/schema.ts";
import { toNotebook, type Notebook } from "./document.ts";
import type { CellResult } from "./workspace.ts";

export const SNAPSHOT_FORMAT: Format = { name: "saved notebook", key: "kindlingSnapshot", migrations: [] };

const fileFields = z.object({ name: z.string(), id: z.string(), size: z.number() });

/** `id` is the SHA-256 of the content, which is kept apart and may be absent. */
export type FileReference = z.infer<typeof fileFields>;

export interface SavedRun {
  cell: string;
  result?: CellResult;
  /** How far a search had come that did not end. */
  unfinished?: { signature: string; progress?: Progress };
}

export interface Snapshot {
  notebook: Notebook;
  files: FileReference[];
  runs: SavedRun[];
}

const fieldFields = z.looseObject({
  name: z.string(),
  type: z.enum(COLUMN_TYPES),
  element: z.looseObject({ type: z.enum(COLUMN_TYPES) }).optional(),
  slots: z.array(z.looseObject({ name: z.string() })).optional(),
  predicts: z.looseObject({ labelCol: z.string().optional() }).optional(),
});

const tableFields = z.object({
  signature: z.string(),
  part: z.string(),
  rowCount: z.int().nonnegative(),
  schema: z.array(fieldFields),
});

const warningFields = z.looseObject({
  message: z.string(),
  advice: z.string(),
  stage: z.string().optional(),
  fixes: z.array(z.looseObject({ kind: z.string(), label: z.string() })).optional(),
});

const runFields = z.object({
  cell: z.string(),
  result: z
    .object({
      signature: z.string(),
      ms: z.number(),
      summary: z.record(z.string(), z.unknown()),
      coreSignature: z.string().optional(),
      notes: z.array(z.string()),
      warnings: z.array(warningFields).optional(),
      tables: z.record(z.string(), tableFields),
      details: z.unknown().optional(),
      model: z.union([z.string(), z.instanceof(Blob)]).optional(),
    })
    .optional(),
  unfinished: z
    .object({
      signature: z.string(),
      progress: z.object({ share: z.number(), leaderboard: leaderboardFields.optional() }).optional(),
    })
    .optional(),
});

const structure = z.object({ notebook: z.unknown(), files: z.array(fileFields), runs: z.array(z.unknown()) });

/** A result can be made again, so one that is malformed is left out, and the notebook still opens. */
function isSound(run: unknown, { cells }: Notebook): run is SavedRun {
  const { data } = runFields.safeParse(run);
  const type = findCellType(cells.find(({ name }) => name === data?.cell)?.type ?? "");
  if (!data || !type) return false;
  return !data.result || !type.details || type.details.safeParse(data.result.details).success;
}

function withModelAsBlob(run: SavedRun): SavedRun {
  return run.result?.model ? { ...run, result: { ...run.result, model: new Blob([run.result.model]) } } : run;
}

/** For JSON, which cannot hold a Blob. */
export async function writeSnapshotAsText(snapshot: Snapshot): Promise<string> {
  const runs = snapshot.runs.map(async (run) => ({
    ...run,
    result: run.result && { ...run.result, model: await run.result.model?.text() },
  }));
  return stringifyExactly({ ...writeSnapshot(snapshot), runs: await Promise.all(runs) });
}

export function writeSnapshot(snapshot: Snapshot): Record<string, unknown> {
  return { [SNAPSHOT_FORMAT.key]: currentVersion(SNAPSHOT_FORMAT), ...snapshot };
}

export function readSnapshot(stored: unknown): Snapshot {
  const value = upgrade(SNAPSHOT_FORMAT, stored);
  requireStructure(structure, value, "The saved notebook");
  const notebook = toNotebook(value.notebook);
  return {
    notebook,
    files: value.files,
    runs: value.runs.filter((run) => isSound(run, notebook)).map(withModelAsBlob),
  };
}

const MODEL_LEFT_OUT = "The fitted model was too large to share. Run this cell to fit it again.";

/** The cell keeps its scores, and says why it has no model. */
export function withoutModel(snapshot: Snapshot, cell: string): Snapshot {
  const runs = snapshot.runs.map((run) => {
    if (run.cell !== cell || !run.result) return run;
    return {
      ...run,
      result: { ...run.result, model: undefined, notes: [...run.result.notes, MODEL_LEFT_OUT] },
    };
  });
  return { ...snapshot, runs };
}

/** Takes out whatever shows single rows. A note may quote a cell of the file, so those of data cells go too, as does the check that quotes new rows. */
export function withoutRows(snapshot: Snapshot): Snapshot {
  const runs = snapshot.runs.map((run) => {
    const type = findCellType(snapshot.notebook.cells.find(({ name }) => name === run.cell)?.type ?? "");
    if (!run.result) return run;
    const { details, notes, warnings } = run.result;
    const result = {
      ...run.result,
      details: type?.withoutRows?.(details) ?? details,
      notes: type?.reads === "rows" ? [] : notes,
      ...(warnings && { warnings: warnings.filter(({ check }) => check !== "drift") }),
    };
    return { ...run, result };
  });
  return { ...snapshot, runs };
}
