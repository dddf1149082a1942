// One tree as Spark's rows, one for each node, numbered in pre-order.
import { sum } from "../../base/collections.ts";
import { ensure } from "../../formats/common/binary.ts";
import type { Fields } from "../../formats/parquet/write-records.ts";
import { positionOf, type Ensemble } from "../../trees/ensemble.ts";
import { splitArity, type Tree } from "../../trees/tree.ts";
import { DOUBLES } from "../linalg.ts";
import { asCount, asNumber, asNumbers, asRecord, numbered, type Row } from "../values.ts";

const NONE = -1;

export const NODE_FIELDS: Fields = {
  id: "integer",
  prediction: "double",
  impurity: "double",
  impurityStats: DOUBLES,
  rawCount: "long",
  gain: "double",
  leftChild: "integer",
  rightChild: "integer",
  split: {
    fields: { featureIndex: "integer", leftCategoriesOrThreshold: DOUBLES, numCategories: "integer" },
  },
};

/** The weight of each class, or else Σw, Σwy and Σwy². */
function statsOf({ classWeights, weight, prediction, impurity }: Tree, node: number): number[] {
  if (classWeights) {
    const classCount = classWeights.length / weight.length;
    return [...classWeights.subarray(node * classCount, (node + 1) * classCount)];
  }
  return [1, prediction[node], impurity[node] + prediction[node] ** 2].map((mean) => mean * weight[node]);
}

function branchOf(tree: Tree, node: number, ensemble: Ensemble): Row {
  const slot = tree.feature[node];
  if (slot < 0) {
    const split = { featureIndex: NONE, leftCategoriesOrThreshold: [], numCategories: NONE };
    return { gain: NONE, leftChild: NONE, rightChild: NONE, split };
  }
  const categories = tree.leftCategories[node];
  const split = {
    featureIndex: positionOf(ensemble, slot),
    leftCategoriesOrThreshold: categories ?? [tree.threshold[node]],
    numCategories: categories ? splitArity(ensemble.slots[slot]) : NONE,
  };
  return { gain: tree.gain[node], leftChild: node + 1, rightChild: tree.right[node], split };
}

export function nodeRows(tree: Tree, ensemble: Ensemble): Row[] {
  return Array.from(tree.weight, (weight, id) => ({
    id,
    prediction: tree.prediction[id],
    impurity: tree.impurity[id],
    impurityStats: statsOf(tree, id),
    rawCount: BigInt(Math.round(weight)),
    ...branchOf(tree, id, ensemble),
  }));
}

/** As Spark works it out for varianceCol. The impurity that it saves for a leaf may be -1. */
function varianceOf([weight, total, squares]: Float64Array): number {
  return weight === 0 ? 0 : (squares - (total * total) / weight) / weight;
}

/**
 * Its nodes test positions of the vector. `classCount` is 0 where it predicts amounts.
 * `arities` is given the number of categories of each position that is split by them.
 */
export function treeFrom(rows: Row[], classCount: number, arities: Map<number, number>): Tree {
  const nodes = numbered(rows, "id");
  const stats = nodes.map(({ impurityStats }) => asNumbers(impurityStats));
  ensure(stats.every(({ length }) => length === (classCount || 3)));
  const each = (figureOf: (node: Row, id: number) => number): Float64Array =>
    Float64Array.from(nodes, figureOf);
  const tree: Tree = {
    depth: 0,
    feature: new Int32Array(nodes.length).fill(NONE),
    right: new Int32Array(nodes.length),
    threshold: new Float64Array(nodes.length),
    leftCategories: nodes.map(() => null),
    prediction: each(({ prediction }) => asNumber(prediction)),
    impurity: each(({ impurity }, id) =>
      classCount ? Math.max(0, asNumber(impurity)) : varianceOf(stats[id]),
    ),
    gain: new Float64Array(nodes.length),
    weight: each((_, id) => (classCount ? sum(stats[id]) : stats[id][0])),
    ...(classCount > 0 && { classWeights: Float64Array.from(stats.flatMap((weights) => [...weights])) }),
  };
  const depths = new Int32Array(nodes.length);
  for (const [id, { leftChild, rightChild, gain, split }] of nodes.entries()) {
    tree.depth = Math.max(tree.depth, depths[id]);
    if (leftChild === NONE) continue;
    ensure(leftChild === id + 1);
    const { featureIndex, leftCategoriesOrThreshold, numCategories } = asRecord(split);
    const values = asNumbers(leftCategoriesOrThreshold);
    tree.feature[id] = asCount(featureIndex);
    tree.right[id] = asCount(rightChild);
    tree.gain[id] = asNumber(gain);
    depths[id + 1] = depths[tree.right[id]] = depths[id] + 1;
    if (numCategories === NONE) {
      tree.threshold[id] = asNumber(values[0]);
    } else {
      tree.leftCategories[id] = Array.from(values.toSorted());
      arities.set(tree.feature[id], asCount(numCategories));
    }
  }
  return tree;
}
