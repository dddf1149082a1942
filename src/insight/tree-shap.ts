// Exact Shapley values of one tree, where a slot that is unknown sends a row both ways, as the training rows went.
// The values are those of Lundberg, Erion and Lee's TreeSHAP (2018).
import type { Tree } from "../trees/tree.ts";

/** What the tests of one slot on the way to a leaf let through: of this row (1 or 0), and of the training rows. */
interface Gate {
  known: number;
  unknown: number;
}

export interface Contributions {
  /** The answer before anything is known of the row. */
  base: number;
  bySlot: Map<number, number>;
}

/** The weight of each size of coalition among `count` players: s! (count − s − 1)! / count!. */
function coalitionWeights(count: number): number[] {
  const weights = [1 / count];
  for (let size = 1; size < count; size++) weights.push((weights[size - 1] * size) / (count - size));
  return weights;
}

/** A leaf is reached with the product of its gates. Summed by how many slots are known, that is a polynomial. */
function shareOut(value: number, gates: Map<number, Gate>, into: Contributions): void {
  const weights = coalitionWeights(gates.size);
  let reach = 1;
  for (const [slot, gate] of gates) {
    reach *= gate.unknown;
    const bySize = new Float64Array(gates.size);
    bySize[0] = 1;
    for (const [other, { known, unknown }] of gates) {
      if (other === slot) continue;
      for (let size = gates.size - 1; size >= 0; size--)
        bySize[size] = bySize[size] * unknown + (bySize[size - 1] ?? 0) * known;
    }
    const others = bySize.reduce((total, product, size) => total + product * weights[size], 0);
    into.bySlot.set(slot, (into.bySlot.get(slot) ?? 0) + value * (gate.known - gate.unknown) * others);
  }
  into.base += value * reach;
}

export function addTreeShap(
  tree: Tree,
  valueOf: (leaf: number) => number,
  goesLeft: (node: number) => boolean,
  into: Contributions,
): void {
  function visit(node: number, gates: Map<number, Gate>): void {
    const slot = tree.feature[node];
    if (slot < 0) return shareOut(valueOf(node), gates, into);
    const [left, right] = [node + 1, tree.right[node]];
    const total = tree.weight[left] + tree.weight[right];
    const { known, unknown } = gates.get(slot) ?? { known: 1, unknown: 1 };
    for (const child of [left, right]) {
      const gate = {
        known: goesLeft(node) === (child === left) ? known : 0,
        unknown: unknown * (total > 0 ? tree.weight[child] / total : 0.5),
      };
      visit(child, new Map(gates).set(slot, gate));
    }
    return undefined;
  }
  visit(0, new Map());
}
