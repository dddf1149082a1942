// Starts and stops runs. It watches the store, so no action has to remember to run anything.
import { proxy } from "comlink";
import { toFault } from "../../src/base/problem.ts";
import type { Progress } from "../../src/cells/cell-type.ts";
import type { CellAnalysis } from "../../src/notebook/analysis.ts";
import type { CellResult, Outcome } from "../../src/notebook/workspace.ts";
import { engine, nextTicket } from "./engine.ts";
import { isBusy, isWithoutResult, type Attempt, type CellRun } from "./status.ts";
import { fileOf, update, useNotebook, type NotebookState } from "./store.ts";

type Running = Extract<Attempt, { kind: "running" }>;

const liveTickets = new Set<number>();
/** Signatures whose tables or models the engine holds, or is making. */
const inEngine = new Set<string>();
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

async function start({ cell, signature, inputs }: CellAnalysis): Promise<void> {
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
  const request = { cell, signature, inputs, file: fileOf(files, cell)?.file, wantsDetails: true };
  const outcome = await engine
    .run(ticket, request, proxy(onProgress))
    .catch((error: unknown): Outcome<CellResult> => ({ status: "failed", fault: toFault(error) }));
  liveTickets.delete(ticket);
  inEngine.add(signature);
  changeRun(ticket, (run, running) => ended(run, running, outcome));
  schedule();
}

/** Stops runs that an edit, a deletion or Stop has overtaken, and frees results that no cell shows. */
function tidy({ runs, statuses }: NotebookState): void {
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
    if (!wanted.has(ticket) && liveTickets.delete(ticket)) void engine.stop(ticket);
  }

  const shown = new Set([...runs.values()].flatMap((run) => [run.result?.signature, run.attempt?.signature]));
  const unused = [...inEngine].filter((signature) => !shown.has(signature));
  for (const signature of unused) inEngine.delete(signature);
  if (unused.length > 0) void engine.forget(unused);
}

/** Starts each cell that is wanted and whose inputs are ready. A request that can never be met is dropped. */
function startReadyCells(): void {
  for (const [name, analysis] of useNotebook.getState().analyses) {
    const { statuses, queued } = useNotebook.getState();
    const status = statuses.get(name);
    const inputs = Object.values(analysis.inputs).map(({ cell }) => statuses.get(cell));
    const isWanted = status?.kind === "queued" || (isWithoutResult(status) && !analysis.type?.isCostly);
    if (isWanted && inputs.every((input) => input?.kind === "done")) {
      void start(analysis);
    } else if (queued.has(name) && (status?.kind !== "queued" || !inputs.some(isBusy))) {
      update({ queued: new Set([...queued].filter((other) => other !== name)) });
    }
  }
}

function schedule(): void {
  if (isScheduled) return;
  isScheduled = true;
  queueMicrotask(() => {
    tidy(useNotebook.getState());
    startReadyCells();
    isScheduled = false;
  });
}

useNotebook.subscribe(schedule);

function enqueue(names: Iterable<string>): void {
  const { queued, statuses } = useNotebook.getState();
  update({
    queued: new Set([...queued, ...[...names].filter((name) => statuses.get(name)?.kind !== "running")]),
  });
}

/** Runs a cell, after whatever it needs that has no current result. */
export function runCell(name: string): void {
  const { analyses, statuses } = useNotebook.getState();
  const needed = new Set([name]);
  for (const current of needed) {
    for (const { cell } of Object.values(analyses.get(current)?.inputs ?? {})) {
      if (analyses.has(cell) && statuses.get(cell)?.kind !== "done") needed.add(cell);
    }
  }
  enqueue(needed);
}

/** Runs every cell that has no current result; or, if all have one, all again. */
export function runAll(): void {
  const { statuses } = useNotebook.getState();
  const undone = [...statuses.keys()].filter((name) => statuses.get(name)?.kind !== "done");
  enqueue(undone.length > 0 ? undone : statuses.keys());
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
