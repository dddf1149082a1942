import type { Slot } from "../table/schema.ts";
import { slotAt } from "../table/slots.ts";
import type { BinnedRows } from "./binning.ts";
import type { Tree } from "./tree.ts";

/** A model of narrow, dense rows keeps every slot, so that it can also tell which ones it had no use for. */
const MOST_SLOTS_KEPT = 200;

export interface Ensemble {
  trees: Tree[];
  treeWeights: number[];
  slots: Slot[];
  /** Set where `slots` has only those that a tree tests: the size of the vectors, and the ascending position of each. */
  picked?: { width: number; positions: Int32Array };
}

export function widthOf({ slots, picked }: Ensemble): number {
  return picked?.width ?? slots.length;
}

export function positionOf({ picked }: Ensemble, slot: number): number {
  return picked ? picked.positions[slot] : slot;
}

/** What the trees test, ascending. */
export function testedSlots(trees: Tree[]): Int32Array {
  const tested = new Set<number>();
  for (const { feature } of trees) for (const slot of feature) tested.add(slot);
  tested.delete(-1);
  return Int32Array.from(tested).toSorted();
}

function renumbered(trees: Tree[], tested: Int32Array): Tree[] {
  const numbers = new Map(Array.from(tested, (old, number) => [old, number]));
  return trees.map((tree) => ({ ...tree, feature: tree.feature.map((old) => numbers.get(old) ?? -1) }));
}

/** Names what newly grown trees test. */
export function ensembleOf<Grown extends Pick<Ensemble, "trees" | "treeWeights">>(
  grown: Grown,
  { segments, width, entries }: Pick<BinnedRows, "segments" | "width" | "entries">,
): Grown & Ensemble {
  if (width <= MOST_SLOTS_KEPT && !entries)
    return { ...grown, slots: Array.from({ length: width }, (_, position) => slotAt(segments, position)) };
  const positions = testedSlots(grown.trees);
  const slots = Array.from(positions, (position) => slotAt(segments, position));
  return { ...grown, trees: renumbered(grown.trees, positions), slots, picked: { width, positions } };
}

/** After trees were taken away, drops the picked slots that only they tested. */
export function pickAgain<E extends Ensemble>(ensemble: E): E {
  const { trees, slots, picked } = ensemble;
  if (!picked) return ensemble;
  const tested = testedSlots(trees);
  return {
    ...ensemble,
    trees: renumbered(trees, tested),
    slots: Array.from(tested, (slot) => slots[slot]),
    picked: { ...picked, positions: tested.map((slot) => picked.positions[slot]) },
  };
}
