import type { Pace } from "../../base/pace.ts";
import type { Schema } from "../../table/schema.ts";
import type { Table } from "../../table/table.ts";
import { defineCell } from "../cell-type.ts";
import { testAb } from "./ab-test.ts";
import { testCorrelation } from "./correlation-test.ts";
import { testFit, testIndependence } from "./count-tests.ts";
import { testFeatures } from "./feature-test.ts";
import { checkTest, testFields, type TestCell, type TestKind } from "./fields.ts";
import { findingFields, type Tested } from "./finding.ts";
import { testDistribution, testTwoSamples } from "./gap-tests.ts";

const NO_TABLE: Table = { rowCount: 0, schema: [], columns: [] };

const TESTS: Record<TestKind, (cell: TestCell, input: Table, pace: Pace) => Promise<Tested>> = {
  independence: testIndependence,
  goodnessOfFit: testFit,
  features: testFeatures,
  distribution: testDistribution,
  twoSamples: testTwoSamples,
  correlation: testCorrelation,
  ab: testAb,
};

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

  async run(cell, { input = NO_TABLE }: { input?: Table }, { pace }) {
    const { report, ...finding } = await TESTS[cell.kind](cell, input, pace);
    const { name: test, statistic, degreesOfFreedom, pValue, subject, rows, meaning, cautions } = finding;
    return {
      outputs: {},
      summary: { test, statistic, degreesOfFreedom, pValue, subject, rows, meaning, cautions },
      report: () => report ?? {},
      details: async () => finding,
    };
  },
});
