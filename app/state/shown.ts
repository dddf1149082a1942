// The page shows either the tab's own results or Spark's, as the switch stands. Its buttons act on the same side.
import { runAllOnSpark, runOnSpark, stopOnSpark } from "../spark/spark-runner.ts";
import { useSpark } from "../spark/spark-store.ts";
import * as inTab from "./runner.ts";
import { useNotebook, type NotebookState } from "./store.ts";

type Side = Pick<NotebookState, "analyses" | "statuses" | "runs">;

const isOnSpark = (): boolean => useSpark.getState().isOn;

export function shownSide(): Side {
  return isOnSpark() ? useSpark.getState() : useNotebook.getState();
}

export function useShown<T>(select: (side: Side) => T): T {
  const isOn = useSpark((spark) => spark.isOn);
  const sparks = useSpark((spark) => (isOn ? select(spark) : undefined));
  const own = useNotebook((state) => (isOn ? undefined : select(state)));
  return (isOn ? sparks : own) as T;
}

/** Whether the engine holds the tables or the model of a result. No signature belongs to both sides. */
export function useIsLive(signature: string | undefined): boolean {
  const isOwn = useNotebook(({ live }) => signature !== undefined && live.has(signature));
  const isSparks = useSpark(({ results }) =>
    results.some((kept) => kept.isHeld && kept.signature === signature),
  );
  return isOwn || isSparks;
}

export function runCell(name: string): void {
  if (isOnSpark()) runOnSpark([name]);
  else inTab.runCell(name);
}

export function runAll(): void {
  if (isOnSpark()) runAllOnSpark();
  else inTab.runAll();
}

/** Stops one cell, or all. */
export function stop(only?: string): void {
  if (isOnSpark()) stopOnSpark(only);
  else inTab.stop(only);
}
