// Chooses slots by the p-value of a test against the label.
import type { Pace } from "../../base/pace.ts";
import { formatPValue, quote } from "../../base/words.ts";
import { finiteNumbers } from "../../pipeline/labels.ts";
import { labelCol } from "../../pipeline/shared-params.ts";
import {
  ALL_ZEROS,
  anovaAgainst,
  chiSquareAgainst,
  MOST_CATEGORIES,
  regressionAgainst,
  testEach,
  tooManyCategories,
  type FeatureTest,
} from "../../stats/tests/feature-tests.ts";
import { groupRows } from "../../stats/groups.ts";
import { numberColumn } from "../../table/column.ts";
import { placeFinder, type PackedRows } from "../../table/packed-rows.ts";
import { NUMERIC } from "../../table/schema.ts";
import type { Table } from "../../table/table.ts";
import { describeSlot, packedFeatures } from "../feature-rows.ts";
import { selectionOf, type Selection } from "./selector.ts";
import { figure } from "./views.ts";

export const SELECTION_MODES = ["numTopFeatures", "percentile", "fpr", "fdr", "fwe"] as const;
export const MODES_HELP =
  "Keep a number or a share of the best, or those whose p-value passes: alone (fpr), by false discoveries (fdr) or over all tests (fwe).";

export const testedLabel = {
  ...labelCol,
  label: "Label",
  help: "The column that each slot is tested against.",
  accepts: [...NUMERIC, "boolean"] as const,
  offersIndexer: true as const,
};

interface Request {
  featuresCol: string;
  labelCol: string;
  test: "χ²" | "ANOVA" | "regression";
  mode: (typeof SELECTION_MODES)[number];
  threshold: number;
}

async function testFor(
  { featuresCol, labelCol: label, test }: Request,
  table: Table,
  { slots }: PackedRows,
  pace: Pace,
): Promise<FeatureTest> {
  const labels = finiteNumbers(table, label, "labelCol");
  if (test === "regression") return regressionAgainst(labels);
  const classes = await groupRows([numberColumn(labels)], table.rowCount, pace);
  if (test === "ANOVA") return anovaAgainst(classes);
  if (classes.firstRows.length > MOST_CATEGORIES) throw tooManyCategories(`labelCol: ${quote(label)}`);
  return chiSquareAgainst(
    classes,
    (place) => `featuresCol: ${describeSlot(table, featuresCol, slots[place])}`,
  );
}

/** Takes the p-values in ascending order. */
function countToKeep(sorted: number[], { mode, threshold }: Request): number {
  const size = sorted.length;
  switch (mode) {
    case "numTopFeatures":
      return Math.trunc(threshold);
    case "percentile":
      return Math.trunc(size * threshold);
    case "fpr":
      return sorted.findLastIndex((p) => p < threshold) + 1;
    case "fdr":
      return sorted.findLastIndex((p, rank) => p <= (threshold / size) * (rank + 1)) + 1;
    case "fwe":
      return sorted.findLastIndex((p) => p < threshold / size) + 1;
  }
}

export async function selectByTest(request: Request, table: Table, pace: Pace): Promise<Selection> {
  const rows = await packedFeatures(table, request.featuresCol, pace);
  const test = await testFor(request, table, rows, pace);
  const results = await testEach(rows, test, pace);
  const unused = test(ALL_ZEROS, -1);
  const placeOf = placeFinder(rows.slots, rows.size);
  const resultOf = (slot: number): typeof unused => results[placeOf(slot)] ?? unused;
  // Spark takes 1 minus the distribution, so all p-values below 1e-16 tie at 0. The first slot wins a tie, and NaN comes last.
  const ranks = new Float64Array(rows.size).map((_, slot) => {
    const { pValue } = resultOf(slot);
    return Number.isNaN(pValue) ? 2 : 1 - (1 - pValue);
  });
  const order = [...ranks.keys()].toSorted((left, right) => ranks[left] - ranks[right]);
  const kept = order.slice(
    0,
    countToKeep(
      order.map((slot) => ranks[slot]),
      request,
    ),
  );
  const measures = [request.test === "χ²" ? "χ²" : "F", "p"];
  const figuresOf = (slot: number): (number | string)[] => [
    figure(resultOf(slot).statistic),
    formatPValue(resultOf(slot).pValue),
  ];
  return selectionOf({ order, kept, measures, figuresOf }, table, request.featuresCol, pace);
}
