import { expect, test } from "vitest";
import { stageSpec } from "../testing/cells.ts";
import { fit } from "../testing/running.ts";
import { rentals, RENTAL_FEATURES, tableOf } from "../testing/tables.ts";
import { addTreeShap } from "./tree-shap.ts";

const factorial = (count) => (count < 2 ? 1 : count * factorial(count - 1));

test("the values are those of Shapley's definition, over every coalition", async () => {
  const columns = rentals(500);
  const stages = [
    stageSpec("assemble", "VectorAssembler", { inputCols: RENTAL_FEATURES, outputCol: "features" }),
    stageSpec("tree", "DecisionTreeRegressor", { maxDepth: 7 }),
  ];
  const [tree] = (await fit(stages, tableOf(columns)))[1].model.trees;
  const { length } = RENTAL_FEATURES;

  for (const row of [0, 1, 2]) {
    const goesLeft = (node) => columns[RENTAL_FEATURES[tree.feature[node]]][row] <= tree.threshold[node];
    function expected(known, node = 0) {
      if (tree.feature[node] < 0) return tree.prediction[node];
      const [left, right] = [node + 1, tree.right[node]];
      if (known & (1 << tree.feature[node])) return expected(known, goesLeft(node) ? left : right);
      return (
        (tree.weight[left] * expected(known, left) + tree.weight[right] * expected(known, right)) /
        tree.weight[node]
      );
    }
    const found = { base: 0, bySlot: new Map() };
    addTreeShap(tree, (leaf) => tree.prediction[leaf], goesLeft, found);
    expect(found.base).toBeCloseTo(expected(0), 9);
    for (const slot of RENTAL_FEATURES.keys()) {
      let value = 0;
      for (let known = 0; known < 2 ** length; known++) {
        const size = known.toString(2).replaceAll("0", "").length;
        if (!(known & (1 << slot)))
          value +=
            ((factorial(size) * factorial(length - size - 1)) / factorial(length)) *
            (expected(known | (1 << slot)) - expected(known));
      }
      expect(found.bySlot.get(slot) ?? 0).toBeCloseTo(value, 9);
    }
  }
});
