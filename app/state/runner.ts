// Starts and stops runs. It watches the store, so no action has to remember to run anything.
import { proxy } from "comlink";
import { quote } from "../../src/base/words.ts";
import type { Before, Progress } from "../../src/cells/cell-type.ts";
import type { CellAnalysis } from "../../src/notebook/analysis.ts";
import { downstreamOf, fileNameOf } from "../../src/notebook/links.ts";
import type { CellResult, Outcome } from "../../src/notebook/workspace.ts";
import { showToast } from "../shell/shell-store.ts";
import { engine, nextTicket, onEngineDeath, outcomeOf } from "./engine.ts";
import { isOnItsWay, isReady, isWithoutResult, type Attempt, type CellRun } from "./status.ts";
import { fileOf, update, useNotebook, type NotebookState } from "./store.ts";

type Running = Extract<Attempt, { kind: "running" }>;

const liveTickets = new Set<number>();
/** Signatures of models that are on their way back into the engine. */
const restoring = new Set<string>();
let isScheduled = false;

/** Changes the run that has this ticket, if it has not been overtaken. A rename may have moved it. */
function changeRun(ticket: number, change: (run: CellRun, attempt: Running) => CellRun): void {
  const { runs } = useNotebook.getState();
  for (const [name, run] of runs) {
    if (run.attempt?.kind === "running" && run.attempt.ticket === ticket)
      update({ runs: new Map(runs).set(name, change(run, run.attempt)) });
  }
}

function ended({ result }: CellRun, { signature, progress }: Running, outcome: Outcome<CellResult>): CellRun {
  if (outcome.status === "done") return { result: outcome.result };
  if (outcome.status === "failed")
    return { result, attempt: { kind: "failed", signature, fault: outcome.fault } };
  return { result, attempt: { kind: "stopped", signature, progress } };
}

/** The signature of the cell's last result, if a small adjustment makes that current. */
function adjustable({ cell, signature, coreSignature }: CellAnalysis): string | undefined {
  const { runs, live } = useNotebook.getState();
  const { result } = runs.get(cell.name) ?? {};
  if (!result || result.signature === signature || !live.has(result.signature)) return undefined;
  return (result.coreSignature ?? result.signature) === coreSignature ? result.signature : undefined;
}

function beforeOf({ type, signature }: CellAnalysis, { result, attempt }: CellRun = {}): Before | undefined {
  if (!type?.isCostly) return undefined;
  const stopped = attempt?.kind === "stopped" ? attempt.progress?.leaderboard : undefined;
  return { details: result?.details, ms: result?.ms, isCurrent: result?.signature === signature, stopped };
}

async function start(analysis: CellAnalysis): Promise<void> {
  const { cell, signature, coreSignature, inputs } = analysis;
  const earlier = adjustable(analysis);
  const { runs, queued, files } = useNotebook.getState();
  const ticket = nextTicket();
  const attempt: Running = { kind: "running", signature, ticket, startedAt: performance.now() };
  liveTickets.add(ticket);
  update({
    runs: new Map(runs).set(cell.name, { result: runs.get(cell.name)?.result, attempt }),
    queued: new Set([...queued].filter((name) => name !== cell.name)),
  });

  const onProgress = (progress: Progress): void =>
    changeRun(ticket, (run, running) => ({ ...run, attempt: { ...running, progress } }));
  const request = {
    cell,
    signature,
    coreSignature,
    earlier,
    before: beforeOf(analysis, runs.get(cell.name)),
    inputs,
    file: fileOf(files, cell)?.file,
    wantsDetails: true,
  };
  const outcome = await outcomeOf(engine().run(ticket, request, proxy(onProgress)));
  liveTickets.delete(ticket);
  if (outcome.status === "done") markLive(signature);
  changeRun(ticket, (run, running) => ended(run, running, outcome));
}

function markLive(signature: string): void {
  update({ live: new Set(useNotebook.getState().live).add(signature) });
}

/** A model that cannot be taken back counts as never fitted. */
async function restoreModel({ signature, ms }: CellResult, model: Blob): Promise<void> {
  restoring.add(signature);
  const { status } = await outcomeOf(engine().restoreModel(signature, model, ms));
  restoring.delete(signature);
  if (status === "done") markLive(signature);
  else
    update({
      runs: new Map(
        [...useNotebook.getState().runs].filter(([, { result }]) => result?.signature !== signature),
      ),
    });
}

function restoreModels({ runs, live }: NotebookState): void {
  for (const { result } of runs.values()) {
    if (result?.model && !live.has(result.signature) && !restoring.has(result.signature))
      void restoreModel(result, result.model);
  }
}

/** Stops runs that an edit, a deletion or Stop has overtaken, and frees results that no cell shows. */
function tidy({ runs, statuses, live }: NotebookState): void {
  const overtaken = [...runs].filter(
    ([name, run]) => run.attempt?.kind === "running" && statuses.get(name)?.kind !== "running",
  );
  if (overtaken.length > 0)
    update({
      runs: new Map([
        ...runs,
        ...overtaken.map(([name, { result }]): [string, CellRun] => [name, { result }]),
      ]),
    });

  const wanted = new Set(
    [...statuses.values()].flatMap((status) => (status.kind === "running" ? [status.ticket] : [])),
  );
  for (const ticket of liveTickets) {
    if (!wanted.has(ticket) && liveTickets.delete(ticket)) void engine().stop(ticket);
  }

  const shown = new Set([...runs.values()].flatMap((run) => [run.result?.signature, run.attempt?.signature]));
  const unused = [...live].filter((signature) => !shown.has(signature));
  if (unused.length === 0) return;
  update({ live: new Set([...live].filter((signature) => shown.has(signature))) });
  void engine().forget(unused);
}

/** Starts each cell that is wanted and whose inputs are ready. A request that can never be met is dropped. */
function startReadyCells(): void {
  for (const [name, analysis] of useNotebook.getState().analyses) {
    const { statuses, queued } = useNotebook.getState();
    const status = statuses.get(name);
    const inputs = Object.values(analysis.inputs).map(({ cell }) => statuses.get(cell));
    const lacksOutputs = isWithoutResult(status) || (status?.kind === "done" && status.outputs === "coming");
    const isCheap = !analysis.type?.isCostly || adjustable(analysis) !== undefined;
    const isWanted = status?.kind === "queued" || (lacksOutputs && isCheap);
    if (isWanted && inputs.every(isReady)) {
      void start(analysis);
    } else if (queued.has(name) && (status?.kind !== "queued" || !inputs.some(isOnItsWay))) {
      update({ queued: new Set([...queued].filter((other) => other !== name)) });
    }
  }
}

function schedule(): void {
  if (isScheduled) return;
  isScheduled = true;
  queueMicrotask(() => {
    tidy(useNotebook.getState());
    restoreModels(useNotebook.getState());
    startReadyCells();
    isScheduled = false;
  });
}

useNotebook.subscribe(schedule);
onEngineDeath(() => update({ live: new Set() }));

/** What hangs on an absent file keeps the results that it has, and the person is told. */
export function withoutAbsentFiles(names: Iterable<string>): Set<string> {
  const { notebook, files } = useNotebook.getState();
  const possible = new Set(names);
  for (const cell of notebook.cells) {
    const fileName = fileNameOf(cell);
    if (!fileName || !possible.has(cell.name) || files.get(fileName)?.file) continue;
    showToast({ text: `To run, this notebook needs ${quote(fileName)}. Drop it anywhere on the page.` });
    for (const name of downstreamOf(notebook.cells, cell.name)) possible.delete(name);
  }
  return possible;
}

/** Asks for the cells, and for whatever they need that is neither there nor on its way. */
function enqueue(names: Iterable<string>): void {
  const { analyses, queued, statuses } = useNotebook.getState();
  const needed = new Set(names);
  for (const current of needed) {
    for (const { cell } of Object.values(analyses.get(current)?.inputs ?? {})) {
      if (analyses.has(cell) && !isReady(statuses.get(cell)) && !isOnItsWay(statuses.get(cell)))
        needed.add(cell);
    }
  }
  const added = [...withoutAbsentFiles(needed)].filter((name) => statuses.get(name)?.kind !== "running");
  update({ queued: new Set([...queued, ...added]) });
}

export function runCell(name: string): void {
  enqueue([name]);
}

/** Every cell that has no current result; or, if all have one, all. */
export function namesForRunAll(statuses: NotebookState["statuses"]): string[] {
  const undone = [...statuses.keys()].filter(
    (name) => statuses.get(name)?.kind !== "done" && statuses.get(name)?.kind !== "running",
  );
  return undone.length > 0 ? undone : [...statuses.keys()];
}

export function runAll(): void {
  enqueue(namesForRunAll(useNotebook.getState().statuses));
}

/** Stops one cell, or all. The page does not wait for the engine to agree. */
export function stop(only?: string): void {
  const { runs, queued } = useNotebook.getState();
  const isMeant = (name: string): boolean => only === undefined || name === only;
  const stopped = [...runs].map(([name, run]): [string, CellRun] => [
    name,
    isMeant(name) && run.attempt?.kind === "running" ? ended(run, run.attempt, { status: "stopped" }) : run,
  ]);
  update({ runs: new Map(stopped), queued: new Set([...queued].filter((name) => !isMeant(name))) });
}
