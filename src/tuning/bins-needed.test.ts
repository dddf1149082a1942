import { expect, test } from "vitest";
import { resolveSearch } from "../cells/search-fields.ts";
import { faultOf, workplace } from "../testing/running.ts";
import { tableOf } from "../testing/tables.ts";
import { runSearch } from "./search.ts";

// Forty towns have one row each, so every fold lacks some.
const rows = Array.from({ length: 200 }, (_, row) => row);
const table = tableOf({
  town: rows.map((row) => `t${Math.min(row, 40)}`),
  label: rows.map((row) => row % 2),
});

function search(maxBins) {
  const stages = [
    {
      id: "index",
      stage: "StringIndexer",
      params: { inputCol: "town", outputCol: "code", handleInvalid: "keep" },
    },
    { id: "assemble", stage: "VectorAssembler", params: { inputCols: ["code"], outputCol: "features" } },
    { id: "tree", stage: "DecisionTreeClassifier", params: {} },
  ];
  const fields = {
    grid: { "tree.maxBins": maxBins },
    numFolds: 3,
    evaluator: { stage: "BinaryClassificationEvaluator" },
  };
  return runSearch(resolveSearch(fields, [stages], table.schema), table, workplace(), () => {});
}

test("a search asks for the bins that all rows need, and not those of one fold", async () => {
  expect((await search([64, 8])).warnings[0]).toMatchObject({
    message: '1 of 2 candidates failed. "town" has 42 categories, but maxBins is 8.',
    fixes: [{ param: "maxBins", value: 42 }],
  });
  expect(await faultOf(() => search([8]))).toMatchObject({
    message: '"town" has 42 categories, but maxBins is 8.',
    stage: "tree",
    fixes: [{ param: "maxBins", value: 42 }],
  });
  expect((await search([42])).fitted).toHaveLength(3);
});
