import { wrap, type Remote } from "comlink";
import { Problem, toFault } from "../../src/base/problem.ts";
import type { Outcome } from "../../src/notebook/workspace.ts";
import EngineWorker from "../../workers/browser/engine-worker.ts?worker";
import { watchLifeline } from "../../workers/browser/lifeline.ts";
import type { Engine } from "../../workers/engine.ts";

const DEATH = new Problem(
  "The worker that holds the tables has ended, most likely for lack of memory.",
  "Run it again, or use fewer rows.",
);

let lastTicket = 0;
let current: Remote<Engine> | undefined;
const deathListeners = new Set<() => void>();

/** The worker that owns every table and model. It starts its own pool. After a death, the next call starts another. */
export function engine(): Remote<Engine> {
  if (current) return current;
  const worker = new EngineWorker({ name: "engine" });
  const started = wrap<Engine>(worker);
  watchLifeline(worker, () => {
    if (current !== started) return;
    current = undefined;
    worker.terminate();
    for (const listener of deathListeners) listener();
  });
  current = started;
  return started;
}

export function onEngineDeath(listener: () => void): void {
  deathListeners.add(listener);
}

/** The call's outcome, which is a failure if the engine dies first. */
export function outcomeOf<T>(call: Promise<Outcome<T>>): Promise<Outcome<T>> {
  return new Promise((resolve) => {
    const fail = (error: unknown = DEATH): void => finish({ status: "failed", fault: toFault(error) });
    function finish(outcome: Outcome<T>): void {
      deathListeners.delete(fail);
      resolve(outcome);
    }
    deathListeners.add(fail);
    call.then(finish, fail);
  });
}

/** The call's result. Throws its fault. */
export async function resultOf<T>(call: Promise<Outcome<T>>): Promise<T> {
  const outcome = await outcomeOf(call);
  if (outcome.status === "done") return outcome.result;
  throw outcome.status === "failed" ? Problem.from(outcome.fault) : DEATH;
}

/** Numbers a run, so that it can be stopped and a late answer dropped. */
export function nextTicket(): number {
  return ++lastTicket;
}
