// A model file may be damaged or made up. Nothing may walk a tree that has not passed here.
import { isRecord } from "../base/collections.ts";
import { isSlot, type Slot } from "../table/schema.ts";
import { splitArity, type Tree } from "./tree.ts";

const DEEPEST = 30;

function hasArrays(value: unknown): value is Tree {
  if (!isRecord(value) || !(value.feature instanceof Int32Array) || !Array.isArray(value.leftCategories))
    return false;
  const { length } = value.feature;
  const doubles = [value.threshold, value.prediction, value.impurity, value.gain, value.weight];
  const isRightOk = value.right instanceof Int32Array && value.right.length === length;
  return (
    isRightOk &&
    value.leftCategories.length === length &&
    doubles.every((array) => array instanceof Float64Array && array.length === length)
  );
}

function isSplit(slot: Slot | undefined, left: unknown): boolean {
  if (!slot) return false;
  const arity = splitArity(slot);
  if (arity === 0) return left === null;
  return (
    Array.isArray(left) &&
    left.every((category) => Number.isInteger(category) && category >= 0 && category < arity)
  );
}

function isTree(tree: unknown, slots: Slot[]): boolean {
  if (!hasArrays(tree)) return false;
  let deepest = 0;
  /** The node after this one's subtree, or NaN if that is not in pre-order. */
  const endOf = (node: number, depth: number): number => {
    deepest = Math.max(deepest, depth);
    if (tree.feature[node] === -1) return tree.leftCategories[node] === null ? node + 1 : Number.NaN;
    if (depth === DEEPEST || !isSplit(slots[tree.feature[node]], tree.leftCategories[node]))
      return Number.NaN;
    return endOf(node + 1, depth + 1) === tree.right[node] ? endOf(tree.right[node], depth + 1) : Number.NaN;
  };
  return endOf(0, 0) === tree.feature.length && deepest === tree.depth;
}

export function isEnsemble(value: unknown): boolean {
  if (!isRecord(value)) return false;
  const { trees, treeWeights, slots } = value;
  if (!Array.isArray(trees) || !Array.isArray(treeWeights) || !Array.isArray(slots) || !slots.every(isSlot))
    return false;
  const hasWeights = treeWeights.length === trees.length && treeWeights.every(Number.isFinite);
  return trees.length > 0 && hasWeights && trees.every((tree) => isTree(tree, slots));
}
