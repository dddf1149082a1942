// The switch: reaching the bridge, starting Spark, and following the open notebook.
import { Stopped, toFault } from "../../src/base/problem.ts";
import type { Refusal } from "../../src/pyspark/refusals.ts";
import { useBridgeToken } from "../shell/bridge-token.ts";
import { engine, resultOf } from "../state/engine.ts";
import { useNotebook } from "../state/store.ts";
import { askMaster, startSpark } from "./bridge-client.ts";
import { resetSpark, signedAnalyses, updateSpark, useSpark } from "./spark-store.ts";

/** Shows a fault that is no cell's. Nothing that was waiting runs after it. */
export function showTrouble(error: unknown): void {
  if (error instanceof Stopped) return;
  updateSpark({ trouble: toFault(error), version: undefined, queued: new Map() });
}

/** Throws unless Spark runs. */
export async function requireSpark(signal?: AbortSignal): Promise<void> {
  if (useSpark.getState().trouble) updateSpark({ trouble: undefined });
  updateSpark({ version: await startSpark(signal) });
}

/** The cells that Spark cannot run. They are noted in the store too. */
export async function findRefusals(): Promise<Refusal[]> {
  const { notebook, files } = useNotebook.getState();
  const analyses = signedAnalyses();
  const found = await resultOf(engine().sparkRefusals({ notebook, files }));
  if (analyses === signedAnalyses())
    updateSpark({ refusals: new Map(found.map((each) => [analyses.get(each.cell)?.signature ?? "", each])) });
  return found;
}

/** Should this fail, the bridge still refuses those cells itself. */
function markRefusals(): void {
  findRefusals().catch(() => {});
}

/** Throws if there is no bridge to be reached. */
export async function switchOn(): Promise<void> {
  updateSpark({ master: await askMaster(), isOn: true });
  markRefusals();
  requireSpark().catch(showTrouble);
}

/** What runs on Spark goes on, and its results are there when the switch is on again. */
export function switchOff(): void {
  updateSpark({ isOn: false });
}

useNotebook.subscribe((state, before) => {
  const { master } = useSpark.getState();
  if (master === undefined) return;
  // What was confirmed for one notebook does not hold for the next.
  if (state.opening !== before.opening) return resetSpark();
  if (state.analyses !== before.analyses) updateSpark();
  if (state.analyses !== before.analyses || state.live !== before.live) markRefusals();
});

// Another bridge may have another master.
useBridgeToken.subscribe(resetSpark);
