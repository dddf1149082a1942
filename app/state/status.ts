import type { Fault } from "../../src/base/problem.ts";
import type { Progress } from "../../src/cells/cell-type.ts";
import type { CellAnalysis } from "../../src/notebook/analysis.ts";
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

export type Status =
  | Attempt
  | { kind: "failed"; fault: Fault; progress?: undefined }
  | { kind: "queued" | "done" }
  /** It has no current result. `waitsFor` is the cell before it that must run, or be mended, first. */
  | { kind: "stale" | "new"; waitsFor?: { name: string; hasFailed: boolean; isBusy: boolean } };

function statusOf(
  analysis: CellAnalysis,
  run: CellRun,
  isQueued: boolean,
  earlier: ReadonlyMap<string, Status>,
): Status {
  const { signature, fault, inputs } = analysis;
  if (fault) return { kind: "failed", fault };
  const attempt = run.attempt?.signature === signature ? run.attempt : undefined;
  if (attempt?.kind === "running") return attempt;
  if (isQueued) return { kind: "queued" };
  if (attempt?.kind === "failed") return attempt;
  if (run.result?.signature === signature) return { kind: "done" };
  if (attempt) return attempt;

  const kind = run.result ? "stale" : "new";
  for (const { cell } of Object.values(inputs)) {
    const input = earlier.get(cell);
    if (!input || input.kind === "done") continue;
    const further = input.kind === "stale" || input.kind === "new" ? input.waitsFor : undefined;
    return {
      kind,
      waitsFor: further ?? { name: cell, hasFailed: input.kind === "failed", isBusy: isBusy(input) },
    };
  }
  return { kind };
}

/** The one place that says whether a result is current. */
export function statusesOf(
  analyses: ReadonlyMap<string, CellAnalysis>,
  runs: ReadonlyMap<string, CellRun>,
  queued: ReadonlySet<string>,
): Map<string, Status> {
  const statuses = new Map<string, Status>();
  for (const [name, analysis] of analyses)
    statuses.set(name, statusOf(analysis, runs.get(name) ?? {}, queued.has(name), statuses));
  return statuses;
}

export function isBusy(status: Status | undefined): boolean {
  return status?.kind === "running" || status?.kind === "queued";
}

export function isWithoutResult(
  status: Status | undefined,
): status is Extract<Status, { kind: "stale" | "new" }> {
  return status?.kind === "stale" || status?.kind === "new";
}
