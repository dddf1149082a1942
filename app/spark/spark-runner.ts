// Runs cells through the bridge, one at a time, and only those that were asked for.
import { Problem, Stopped } from "../../src/base/problem.ts";
import { quote } from "../../src/base/words.ts";
import { withInputs, type BridgeEvent } from "../../src/cluster/bridge-protocol.ts";
import type { CellAnalysis } from "../../src/notebook/analysis.ts";
import { nextTicket } from "../state/engine.ts";
import { namesForRunAll, withoutAbsentFiles } from "../state/runner.ts";
import { isReady, type Attempt } from "../state/status.ts";
import { useNotebook } from "../state/store.ts";
import { askPlan, requireSendable, runEvents, sendFile } from "./bridge-client.ts";
import { exposureOf, filesToSend, isConfirmed, planRequest } from "./exposure.ts";
import { requireSpark, showTrouble } from "./spark-link.ts";
import { outdateReaders, withDelivery } from "./spark-results.ts";
import { needsNoSpark, updateSpark, useSpark, type Exposure, type SparkSources } from "./spark-store.ts";

const THIS_TAB = String(Math.random());

/** The cell that was asked for. The bridge may first run others that it needs. */
let underway: { signature: string; stopping: AbortController } | undefined;

function withAttempt(signature: string, attempt?: Attempt): Pick<SparkSources, "attempts"> {
  const attempts = new Map(useSpark.getState().attempts);
  if (attempt) attempts.set(signature, attempt);
  else attempts.delete(signature);
  return { attempts };
}

function withoutQueued(signature: string | undefined): Pick<SparkSources, "queued"> {
  return { queued: new Map([...useSpark.getState().queued].filter(([each]) => each !== signature)) };
}

/** Ends whatever is marked as running. */
function markStopped(): void {
  for (const [signature, { kind, progress }] of useSpark.getState().attempts) {
    if (kind === "running") updateSpark(withAttempt(signature, { kind: "stopped", signature, progress }));
  }
}

async function take(event: BridgeEvent, asked: CellAnalysis[], signal: AbortSignal): Promise<void> {
  if (event.kind === "trouble") throw Problem.from(event.fault);
  const { signature } = event;
  const analysis = asked.find((each) => each.signature === signature);
  const attempt = useSpark.getState().attempts.get(signature);
  if (!analysis) return;
  if (needsNoSpark(analysis)) {
    // Such a cell shows no run of its own.
    if (event.kind === "ended" && event.outcome.status === "failed") throw Problem.from(event.outcome.fault);
    return;
  }
  if (event.kind === "started") {
    const running: Attempt = {
      kind: "running",
      signature,
      ticket: nextTicket(),
      startedAt: performance.now(),
    };
    updateSpark({ ...withAttempt(signature, running), ...withoutQueued(signature) });
  } else if (event.kind === "progress") {
    if (attempt?.kind === "running")
      updateSpark(withAttempt(signature, { ...attempt, progress: event.progress }));
  } else if (event.outcome.status === "failed") {
    updateSpark(withAttempt(signature, { kind: "failed", signature, fault: event.outcome.fault }));
  } else if (event.outcome.status === "done") {
    const results = await withDelivery(analysis, event.outcome.result);
    if (!signal.aborted) updateSpark({ results, ...withAttempt(signature), ...withoutQueued(signature) });
  }
}

async function runThroughBridge(analysis: CellAnalysis, signal: AbortSignal): Promise<void> {
  const open = useNotebook.getState();
  const { analyses, confirmed, queued } = useSpark.getState();
  const { name } = analysis.cell;
  // A file may have been added since, to a cell that is not waiting.
  const sent = filesToSend(open).filter(({ id }) => confirmed?.fileIds.includes(id));
  const request = planRequest(open, sent);
  await requireSpark(signal);
  const { lacking } = await askPlan(request, signal);
  for (const { id, file } of sent.filter((each) => lacking.includes(each.id))) {
    updateSpark({ activity: `Sending ${quote(file.name)}…` });
    await sendFile(id, file, signal).finally(() => updateSpark({ activity: undefined }));
  }

  const again = queued.get(analysis.signature);
  if (again) outdateReaders(analysis);
  const asked = withInputs(analyses, [name]);
  for await (const event of runEvents({ ...request, cells: [name], again, tab: THIS_TAB }, signal)) {
    if (signal.aborted) throw new Stopped();
    await take(event, asked, signal);
  }
}

function nextQueued(): CellAnalysis | undefined {
  const { analyses, queued } = useSpark.getState();
  return [...analyses.values()].find(({ signature }) => queued.has(signature));
}

async function workThroughQueue(): Promise<void> {
  if (underway) return;
  for (let next = nextQueued(); next; next = nextQueued()) {
    const { statuses } = useSpark.getState();
    const { signature, inputs, fault } = next;
    const stopping = new AbortController();
    underway = { signature, stopping };
    if (!fault && Object.values(inputs).every(({ cell }) => isReady(statuses.get(cell))))
      await runThroughBridge(next, stopping.signal).catch(showTrouble);
    underway = undefined;
    markStopped();
    // After Stop it may have been asked for anew.
    if (!stopping.signal.aborted) updateSpark(withoutQueued(signature));
  }
}

/** Asks for the cells, and for whatever they need that has no result. */
function enqueue(names: string[]): void {
  const { analyses, statuses, queued, refusals } = useSpark.getState();
  const wanted = withInputs(analyses, names).filter((analysis) => {
    const { cell, signature, fault } = analysis;
    const status = statuses.get(cell.name);
    if (fault || needsNoSpark(analysis) || refusals.has(signature) || status?.kind === "running")
      return false;
    return status?.kind !== "done" || names.includes(cell.name);
  });
  const possible = withoutAbsentFiles(wanted.map(({ cell }) => cell.name));
  const added = wanted
    .filter(({ cell }) => possible.has(cell.name))
    .map(({ cell, signature }) => [signature, statuses.get(cell.name)?.kind === "done"] as const);
  updateSpark({ queued: new Map([...added, ...queued]) });
  void workThroughQueue();
}

/** Every run passes here. What is queued goes by its signature, so a path that changes later is never read. */
export function runOnSpark(names: string[]): void {
  const open = useNotebook.getState();
  try {
    for (const { file } of filesToSend(open)) requireSendable(file);
    if (isConfirmed(exposureOf(open), useSpark.getState().confirmed)) enqueue(names);
    else updateSpark({ awaitingConsent: names });
  } catch (error) {
    showTrouble(error);
  }
}

/** `shown` is what the person had before their eyes. */
export function confirmRun(shown: Exposure): void {
  const { awaitingConsent = [] } = useSpark.getState();
  updateSpark({ confirmed: shown, awaitingConsent: undefined });
  runOnSpark(awaitingConsent);
}

export function runAllOnSpark(): void {
  const { analyses, statuses, refusals } = useSpark.getState();
  const runnable = [...statuses].filter(([name]) => !refusals.has(analyses.get(name)?.signature ?? ""));
  runOnSpark(namesForRunAll(new Map(runnable)));
}

function stopUnderway(): void {
  if (!underway || underway.stopping.signal.aborted) return;
  underway.stopping.abort();
  updateSpark(withoutQueued(underway.signature));
  markStopped();
}

/** Stops one cell, or all. The page does not wait for Spark to agree. */
export function stopOnSpark(only?: string): void {
  const { analyses, statuses } = useSpark.getState();
  const signature = analyses.get(only ?? "")?.signature;
  if (only === undefined || signature === underway?.signature || statuses.get(only)?.kind === "running")
    stopUnderway();
  updateSpark(only === undefined ? { queued: new Map() } : withoutQueued(signature));
}

// Leaving the page cancels the jobs.
addEventListener("beforeunload", (event) => underway && event.preventDefault());

// An edit, a deletion or another notebook overtakes what was asked for. An undo must not bring the request back.
useSpark.subscribe(({ analyses, queued }) => {
  const current = new Set([...analyses.values()].map(({ signature }) => signature));
  const overtaken = [...queued.keys()].find((signature) => !current.has(signature));
  if (overtaken !== undefined) updateSpark(withoutQueued(overtaken));
  else if (underway && !current.has(underway.signature)) stopUnderway();
});
