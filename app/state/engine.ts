import { wrap, type Remote } from "comlink";
import EngineWorker from "../../workers/browser/engine-worker.ts?worker";
import type { Engine } from "../../workers/engine.ts";

let lastTicket = 0;

/** The worker that owns every table and model. It starts its own pool. */
export const engine: Remote<Engine> = wrap<Engine>(new EngineWorker());

/** Numbers a run, so that it can be stopped and a late answer dropped. */
export function nextTicket(): number {
  return ++lastTicket;
}
