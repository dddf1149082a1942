import type { Fault } from "../../src/base/problem.ts";
import type { Progress } from "../../src/cells/cell-type.ts";
import type { CellAnalysis } from "../../src/notebook/analysis.ts";
import { fileNameOf } from "../../src/notebook/links.ts";
import type { CellResult } from "../../src/notebook/workspace.ts";

/** A run that has not given a result. */
export type Attempt = { signature: string; progress?: Progress } & (
  | { kind: "running"; ticket: number; startedAt: number }
  | { kind: "failed"; fault: Fault }
  | { kind: "stopped" }
);

/** What running a cell has produced. The last result is kept through edits, failures and Stop. */
export interface CellRun {
  result?: CellResult;
  attempt?: Attempt;
}

interface Obstacle {
  name: string;
  hasFailed: boolean;
  isBusy: boolean;
}

export type Status =
  | Attempt
  | { kind: "failed"; fault: Fault; progress?: undefined }
  | { kind: "queued" }
  /** A result can outlast its tables, as after a reload. They are `coming` if they can be made again. */
  | { kind: "done"; outputs: "live" | "coming" | "absent" }
  /** It has no current result. `waitsFor` is the cell before it that must run, or be mended, first. */
  | { kind: "stale" | "new"; waitsFor?: Obstacle };

export interface Holdings {
  runs: ReadonlyMap<string, CellRun>;
  queued: ReadonlySet<string>;
  /** The signatures whose tables or models the engine holds. */
  live: ReadonlySet<string>;
  files: ReadonlyMap<string, { file?: File }>;
}

function outputsOf(
  { cell, type, signature, inputs }: CellAnalysis,
  holdings: Holdings,
  earlier: ReadonlyMap<string, Status>,
): "live" | "coming" | "absent" {
  const { result, attempt } = holdings.runs.get(cell.name) ?? {};
  if (holdings.live.has(signature) || Object.keys(type?.outputs ?? {}).length === 0) return "live";
  if (result?.model !== undefined) return "coming";
  const fileName = fileNameOf(cell);
  const lacksFile = fileName !== undefined && !holdings.files.get(fileName)?.file;
  const wasStopped = attempt?.signature === signature;
  const hasInputs = Object.values(inputs).every(
    (input) => isReady(earlier.get(input.cell)) || isOnItsWay(earlier.get(input.cell)),
  );
  return hasInputs && !lacksFile && !wasStopped && !type?.isCostly ? "coming" : "absent";
}

function waitsFor({ inputs }: CellAnalysis, earlier: ReadonlyMap<string, Status>): Obstacle | undefined {
  for (const { cell } of Object.values(inputs)) {
    const input = earlier.get(cell);
    if (!input || isReady(input)) continue;
    const further = isWithoutResult(input) ? input.waitsFor : undefined;
    return further ?? { name: cell, hasFailed: input.kind === "failed", isBusy: isOnItsWay(input) };
  }
  return undefined;
}

function statusOf(analysis: CellAnalysis, holdings: Holdings, earlier: ReadonlyMap<string, Status>): Status {
  const { cell, signature, fault } = analysis;
  if (fault) return { kind: "failed", fault };
  const run = holdings.runs.get(cell.name) ?? {};
  const attempt = run.attempt?.signature === signature ? run.attempt : undefined;
  if (attempt?.kind === "running") return attempt;
  if (holdings.queued.has(cell.name)) return { kind: "queued" };
  if (attempt?.kind === "failed") return attempt;
  if (run.result?.signature === signature)
    return { kind: "done", outputs: outputsOf(analysis, holdings, earlier) };
  return attempt ?? { kind: run.result ? "stale" : "new", waitsFor: waitsFor(analysis, earlier) };
}

/** The one place that says whether a result is current. */
export function statusesOf(
  analyses: ReadonlyMap<string, CellAnalysis>,
  holdings: Holdings,
): Map<string, Status> {
  const statuses = new Map<string, Status>();
  for (const [name, analysis] of analyses) statuses.set(name, statusOf(analysis, holdings, statuses));
  return statuses;
}

/** Whether other cells can read its outputs now. */
export function isReady(status: Status | undefined): boolean {
  return status?.kind === "done" && status.outputs === "live";
}

/** Whether they will be able to, with nothing more asked of the person. */
export function isOnItsWay(status: Status | undefined): boolean {
  return isBusy(status) || (status?.kind === "done" && status.outputs === "coming");
}

export function isBusy(status: Status | undefined): boolean {
  return status?.kind === "running" || status?.kind === "queued";
}

export function isWithoutResult(
  status: Status | undefined,
): status is Extract<Status, { kind: "stale" | "new" }> {
  return status?.kind === "stale" || status?.kind === "new";
}
