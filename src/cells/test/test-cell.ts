import type { Schema } from "../../table/schema.ts";
import type { Table } from "../../table/table.ts";
import { defineCell, type Produced } from "../cell-type.ts";
import { testAb } from "./ab-test.ts";
import { testCorrelation } from "./correlation-test.ts";
import { testFit, testIndependence } from "./count-tests.ts";
import type { Evidence } from "./evidence.ts";
import { testFeatures } from "./feature-test.ts";
import { checkTest, testFields, type TestCell, type TestKind } from "./fields.ts";
import { findingFields, type Finding, type Tested } from "./finding.ts";
import { testDistribution, testTwoSamples } from "./gap-tests.ts";
import { TableEvidence } from "./table-evidence.ts";

const TESTS: Record<TestKind, (cell: TestCell, input: Evidence) => Promise<Tested>> = {
  independence: testIndependence,
  goodnessOfFit: testFit,
  features: testFeatures,
  distribution: testDistribution,
  twoSamples: testTwoSamples,
  correlation: testCorrelation,
  ab: testAb,
};

export async function runTest(
  cell: TestCell,
  input: Evidence,
): Promise<Produced<Record<string, never>, Finding>> {
  const { report, ...finding } = await TESTS[cell.kind](cell, input);
  const { name: test, statistic, degreesOfFreedom, pValue, subject, rows, meaning, cautions } = finding;
  return {
    outputs: {},
    summary: { test, statistic, degreesOfFreedom, pValue, subject, rows, meaning, cautions },
    report: () => report ?? {},
    details: async () => finding,
  };
}

export const testCell = defineCell({
  type: "test",
  fields: testFields,
  links: {},
  moreLinks: ({ input }) => (input === undefined ? [] : [["input", "table"]]),
  outputs: {},
  details: findingFields,
  withoutRows: (finding) => ({
    ...finding,
    categories: undefined,
    chart: finding.showsRows ? null : finding.chart,
  }),

  check(cell, { input }: { input?: Schema }) {
    checkTest(cell, input);
    return {};
  },

  run: (cell, { input }: { input?: Table }, { pace }) => runTest(cell, new TableEvidence(pace, input)),
});
