// What Spark has made of the open notebook. It stands apart from the tab's own results, and is never stored or shared.
import { create } from "zustand";
import { sameJson } from "../../src/base/collections.ts";
import type { Fault } from "../../src/base/problem.ts";
import { signedForSpark } from "../../src/cluster/bridge-protocol.ts";
import type { CellAnalysis } from "../../src/notebook/analysis.ts";
import type { CellResult } from "../../src/notebook/workspace.ts";
import type { Refusal } from "../../src/pyspark/refusals.ts";
import { statusesOf, type Attempt, type CellRun, type Status } from "../state/status.ts";
import { reusing, useNotebook } from "../state/store.ts";

export interface SparkResult {
  /** Of the cell when it ran. An edited cell finds its stale result by these. */
  name: string;
  type: string;
  signature: string;
  result: CellResult;
  /** Whether the engine has its first rows, or its model. */
  isHeld: boolean;
}

/** What leaves the tab, and what is read outside it. */
export interface Exposure {
  paths: string[];
  fileIds: string[];
}

/** Its maps go by signature, so that a rename or an undo needs no care here. */
export interface SparkSources {
  isOn: boolean;
  master?: string;
  /** Set while Spark is known to run. */
  version?: string;
  /** What is being done that belongs to no cell. */
  activity?: string;
  trouble?: Fault;
  results: readonly SparkResult[];
  attempts: ReadonlyMap<string, Attempt>;
  /** With whether a result that the bridge has is to be made anew. */
  queued: ReadonlyMap<string, boolean>;
  refusals: ReadonlyMap<string, Refusal>;
  confirmed?: Exposure;
  /** The cells that run once the person has confirmed. */
  awaitingConsent?: string[];
}

/** These go by cell name, as the tab's own do. */
interface Derived {
  analyses: ReadonlyMap<string, CellAnalysis>;
  runs: ReadonlyMap<string, CellRun>;
  statuses: ReadonlyMap<string, Status>;
}

export type SparkState = SparkSources & Derived;

function blankState(): SparkState {
  const empty = new Map<string, never>();
  return {
    isOn: false,
    results: [],
    attempts: empty,
    queued: empty,
    refusals: empty,
    analyses: empty,
    runs: empty,
    statuses: empty,
  };
}

export const useSpark = create<SparkState>(blankState);

export function resetSpark(): void {
  useSpark.setState(blankState(), true);
}

/** A pipeline or a text is the same anywhere, and needs no run. */
export function needsNoSpark({ cell: { type } }: CellAnalysis): boolean {
  return type === "pipeline" || type === "text";
}

let lastSigned: { own: Derived["analyses"]; signed: Derived["analyses"] } | undefined;

/** The open notebook, with Spark's signatures. */
export function signedAnalyses(): Derived["analyses"] {
  const own = useNotebook.getState().analyses;
  if (lastSigned?.own !== own) lastSigned = { own, signed: signedForSpark(own) };
  return lastSigned.signed;
}

function withRefusal(analysis: CellAnalysis, { refusals }: SparkSources): CellAnalysis {
  const refusal = refusals.get(analysis.signature);
  return refusal && !refusal.isLeftOut ? { ...analysis, fault: refusal.fault } : analysis;
}

function runOf(analysis: CellAnalysis, { results, attempts, runs }: SparkState): CellRun {
  const { cell, signature } = analysis;
  if (needsNoSpark(analysis)) {
    const earlier = runs.get(cell.name);
    const result = { signature, ms: 0, summary: {}, notes: [], tables: {} };
    return earlier?.result?.signature === signature ? earlier : { result };
  }
  const kept =
    results.findLast(({ result }) => result.signature === signature) ??
    results.find(({ name, type }) => name === cell.name && type === cell.type);
  return { result: kept?.result, attempt: attempts.get(signature) };
}

function derive(state: SparkState): Derived {
  const listed = [...signedAnalyses().values()].map((analysis) => withRefusal(analysis, state));
  const analyses = new Map(listed.map((analysis) => [analysis.cell.name, analysis]));
  const runs = new Map(listed.map((analysis) => [analysis.cell.name, runOf(analysis, state)]));
  const statuses = statusesOf(analyses, {
    runs,
    queued: new Set(
      listed.filter(({ signature }) => state.queued.has(signature)).map(({ cell }) => cell.name),
    ),
    // The bridge makes again whatever the cluster has lost.
    live: new Set(listed.map(({ signature }) => signature)),
    files: useNotebook.getState().files,
  });
  return { analyses, runs, statuses: reusing(state.statuses, statuses, sameJson) };
}

/** A result whose cell has been renamed takes the new name. */
function underCurrentNames(results: SparkSources["results"]): SparkSources["results"] {
  const analyses = [...signedAnalyses().values()];
  const named = results.map((kept) => {
    const names = analyses
      .filter(({ signature }) => signature === kept.signature)
      .map(({ cell }) => cell.name);
    return names.length === 0 || names.includes(kept.name) ? kept : { ...kept, name: names[0] };
  });
  return named.every((kept, place) => kept === results[place]) ? results : named;
}

/** The only way to change the store, but for `resetSpark`. */
export function updateSpark(change: Partial<SparkSources> = {}): void {
  useSpark.setState((state) => {
    const changed = { ...state, ...change, results: underCurrentNames(change.results ?? state.results) };
    return { ...changed, ...derive(changed) };
  });
}

export function useIsOnSpark(): boolean {
  return useSpark(({ isOn }) => isOn);
}

/** Why a cell is left out, while the switch is on. */
export function useLeftOut(name: string): Fault | undefined {
  return useSpark(({ isOn, analyses, refusals }) => {
    const refusal = isOn ? refusals.get(analyses.get(name)?.signature ?? "") : undefined;
    return refusal?.isLeftOut ? refusal.fault : undefined;
  });
}
