// What Spark is asked of the stages that choose, multiply or rotate slots.
import { XorShiftRandom } from "../../src/math/random.ts";
import { columnsOf } from "../../src/testing/tables.ts";
import { dense, forEach, learnedBy, sparse, stage } from "./asking.ts";

function shoppers(rowCount, seed) {
  const random = new XorShiftRandom(seed);
  const below = (count) => Math.floor(count * random.nextDouble());
  const rows = Array.from({ length: rowCount }, (_, id) => {
    const label = below(3);
    const hint = (strength) => strength * label + random.nextGaussian();
    const code = (strength) => (below(100) < strength ? label : below(3));
    const amounts = [hint(0), hint(9), hint(0.3), 4, hint(12), hint(0.2), hint(0.6), hint(0.1)];
    return {
      id,
      label,
      bought: Number(label === 2),
      spent: id === 5 ? null : hint(2),
      total: hint(1),
      amounts: dense(...amounts),
      codes: dense(code(0), code(100), code(20), 1, code(30), code(15), code(25), code(10)),
      words: sparse(7, [label, 4 + below(2)], [1 + below(3), 0.5]),
      town: ["Ayr", "Bath", "Cork"][code(50)],
      shop: seed === 2 && id === 0 ? 9 : id % 11 === 3 ? null : below(4),
      price: amounts[2],
      isMember: below(2) === 1,
    };
  });
  return columnsOf(rows);
}

export const SLOT_DATA = { shoppers: () => shoppers(120, 1), newShoppers: () => shoppers(6, 2) };

const asker = (name, base) =>
  learnedBy(name, "shoppers", "newShoppers", ["out"], { outputCol: "out", ...base });
const INDEX = stage("index", "StringIndexer", { inputCol: "town", outputCol: "townIndex" });
const ENCODE = stage("encode", "OneHotEncoder", { inputCol: "townIndex", outputCol: "townSlots" });
const BINARIZE = stage("binarize", "Binarizer", { inputCol: "price", outputCol: "isDear", threshold: 0.1 });
const assemble = (...inputCols) => stage("assemble", "VectorAssembler", { inputCols, outputCol: "raw" });

/** With stages before it. It compares the categories that slots carry too, and takes wide vectors. */
function after(earlier, name, params) {
  const stages = [...earlier, stage("last", name, { outputCol: "out", ...params })];
  return { kind: "features", train: "shoppers", test: "newShoppers", stages, columns: ["out"], mostRows: 6 };
}

const MIXED = [INDEX, assemble("price", "townIndex", "total")];
const interact = (earlier, ...inputCols) => ({
  ...after(earlier, "Interaction", { inputCols }),
  kind: "learned",
});
const hash = (params) =>
  after([], "FeatureHasher", { inputCols: ["price", "town", "isMember", "shop", "spent"], ...params });
const encode = asker("TargetEncoder", { inputCol: "shop", handleInvalid: "keep", labelCol: "bought" });
const chiSquare = asker("ChiSqSelector", { featuresCol: "codes" });
const RULES = { numTopFeatures: 3, percentile: 0.6, fpr: 0.05, fdr: 0.1, fwe: 0.05 };

function univariateQuestions([featureType, labelType, featuresCol, labelCol]) {
  const ask = asker("UnivariateFeatureSelector", { featureType, labelType, featuresCol, labelCol });
  return [
    ...Object.entries(RULES).map(([selectionMode, selectionThreshold]) => [
      selectionMode,
      ask({ selectionMode, selectionThreshold }),
    ]),
    ["the best one", ask({ selectionThreshold: 1 })],
    ["the default threshold", ask({ selectionMode: "fdr" })],
    ["sparse rows", ask({ featuresCol: "words", selectionThreshold: 4 })],
  ].map(([name, question]) => [`${featureType} against ${labelType}: ${name}`, question]);
}

export const SLOT_QUESTIONS = {
  PCA: {
    ...forEach("k", [1, 4, 9], asker("PCA", { inputCol: "amounts" })),
    "sparse rows": asker("PCA", { inputCol: "words", k: 3 })(),
  },
  PolynomialExpansion: {
    ...forEach("degree", [1, 2, 3], asker("PolynomialExpansion", { inputCol: "codes" })),
    "sparse rows": asker("PolynomialExpansion", { inputCol: "words", degree: 4 })(),
  },
  Interaction: {
    numbers: interact([], "price", "total", "bought"),
    "a flag": interact([], "price", "isMember"),
    "a category": interact([INDEX], "townIndex", "price"),
    "one-hot slots": interact([INDEX, ENCODE, assemble("price", "total")], "raw", "townSlots"),
    "a vector with a category in it": interact(MIXED, "raw", "townIndex", "total"),
    "a binarized column": interact([BINARIZE, assemble("isDear", "total")], "isDear", "raw"),
    "a missing value": interact([], "price", "shop"),
  },
  VectorSlicer: {
    "indices and names": after(MIXED, "VectorSlicer", {
      inputCol: "raw",
      indices: [2],
      names: ["townIndex", "price"],
    }),
    "sparse rows": after([], "VectorSlicer", { inputCol: "words", indices: [5, 0, 4] }),
    "a slot twice": after(MIXED, "VectorSlicer", { inputCol: "raw", indices: [0], names: ["price"] }),
    "no such slot": after(MIXED, "VectorSlicer", { inputCol: "raw", indices: [3] }),
    "no such name": after(MIXED, "VectorSlicer", { inputCol: "raw", names: ["cost"] }),
    nothing: after(MIXED, "VectorSlicer", { inputCol: "raw" }),
  },
  ElementwiseProduct: {
    dense: asker("ElementwiseProduct", { inputCol: "amounts", scalingVec: [1, 0, -2, 0.5, 3, 1, 1, 7] })(),
    sparse: asker("ElementwiseProduct", { inputCol: "words", scalingVec: [1, 0, -2, 0.5, 3, 1, 1] })(),
    "too few factors": asker("ElementwiseProduct", { inputCol: "words", scalingVec: [1, 2] })(),
  },
  FeatureHasher: {
    "all kinds": hash(),
    "shared slots": hash({ numFeatures: 3 }),
    categoricalCols: hash({ categoricalCols: ["shop", "price"] }),
  },
  TargetEncoder: {
    binary: encode(),
    "binary, smoothing": encode({ smoothing: 7 }),
    "continuous, with a missing label": encode({ targetType: "continuous", labelCol: "spent", smoothing: 2 }),
    "an unseen value": encode({ handleInvalid: "error" }),
    "three classes as binary": encode({ labelCol: "label" }),
    "no categories": encode({ inputCol: "price" }),
    "several columns": learnedBy("TargetEncoder", "shoppers", "shoppers", ["a", "b"])({
      inputCols: ["shop", "label"],
      outputCols: ["a", "b"],
      labelCol: "total",
      targetType: "continuous",
    }),
  },
  UnivariateFeatureSelector: {
    ...Object.fromEntries(
      [
        ["categorical", "categorical", "codes", "label"],
        ["continuous", "categorical", "amounts", "label"],
        ["continuous", "continuous", "amounts", "total"],
      ].flatMap(univariateQuestions),
    ),
    "categories against an amount": asker("UnivariateFeatureSelector", {
      featuresCol: "codes",
      featureType: "categorical",
      labelType: "continuous",
    })(),
  },
  ChiSqSelector: {
    ...Object.fromEntries(
      Object.entries(RULES).map(([rule, value]) => [rule, chiSquare({ selectorType: rule, [rule]: value })]),
    ),
    "categories carry through": after([INDEX, assemble("bought", "townIndex", "id")], "ChiSqSelector", {
      featuresCol: "raw",
      numTopFeatures: 2,
    }),
  },
  VarianceThresholdSelector: {
    ...forEach("varianceThreshold", [0, 1.1], asker("VarianceThresholdSelector", { featuresCol: "amounts" })),
    "sparse rows": asker("VarianceThresholdSelector", { featuresCol: "words", varianceThreshold: 0.1 })(),
  },
};
