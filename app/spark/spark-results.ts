// Takes Spark's results into the store, and their first rows and models into the engine.
import { clusterPathOf, type Delivery } from "../../src/cluster/bridge-protocol.ts";
import type { CellAnalysis } from "../../src/notebook/analysis.ts";
import { downstreamOf } from "../../src/notebook/links.ts";
import { engine, onEngineDeath, outcomeOf } from "../state/engine.ts";
import { useNotebook } from "../state/store.ts";
import { updateSpark, useSpark, type SparkResult } from "./spark-store.ts";

/** Gives whether the engine now has something of it. */
async function hold({ result, previews, model }: Delivery): Promise<boolean> {
  const { signature } = result;
  if (model === undefined && Object.keys(previews).length === 0) return false;
  const holding =
    model === undefined
      ? engine().keepPreviews(signature, previews)
      : engine().restoreModel(signature, new Blob([model]), result.ms);
  return (await outcomeOf(holding)).status === "done";
}

/** The store's results with this one in place of its cell's last. */
export async function withDelivery(
  { cell, signature }: CellAnalysis,
  delivery: Delivery,
): Promise<SparkResult[]> {
  const isHeld = await hold(delivery);
  const { results, analyses } = useSpark.getState();
  const current = new Set([...analyses.values()].map((analysis) => analysis.signature));
  // A result under this name may still be that of the cell's duplicate.
  const others = results.filter(
    (kept) => kept.signature !== signature && (kept.name !== cell.name || current.has(kept.signature)),
  );
  return [...others, { name: cell.name, type: cell.type, signature, result: delivery.result, isHeld }];
}

/** What lies at a path may have changed, so reading it again makes all that follows stale. */
export function outdateReaders({ cell }: CellAnalysis): void {
  if (clusterPathOf(cell) === undefined) return;
  const { results } = useSpark.getState();
  const readers = [...downstreamOf(useNotebook.getState().notebook.cells, cell.name)];
  const outdated = (kept: SparkResult): SparkResult => ({
    ...kept,
    result: { ...kept.result, signature: "" },
  });
  updateSpark({
    results: results.map((kept) => (readers.includes(kept.name) ? outdated(kept) : kept)),
  });
}

useSpark.subscribe(({ results }, before) => {
  if (results === before.results) return;
  const shown = new Set(results.map(({ signature }) => signature));
  const unused = before.results.filter(({ signature, isHeld }) => isHeld && !shown.has(signature));
  if (unused.length > 0) void engine().forget(unused.map(({ signature }) => signature));
});

onEngineDeath(() =>
  updateSpark({ results: useSpark.getState().results.map((kept) => ({ ...kept, isHeld: false })) }),
);
