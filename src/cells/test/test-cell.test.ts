import { expect, test } from "vitest";
import { faultText } from "../../base/problem.ts";
import { leadTest, widestLead } from "../../stats/tests/kolmogorov.ts";
import { runOn } from "../../testing/cells.ts";
import { rentals } from "../../testing/tables.ts";
import { testCell } from "./test-cell.ts";

const base = rentals(200);
const COLUMNS = {
  ...base,
  page: base.open.map((open) => (open ? "bold" : "control")),
  gappy: base.warmth.map((warmth, row) => (row % 4 ? warmth : null)),
};

async function run(fields, columns = COLUMNS, asCommand = true) {
  const { tested } = await runOn(
    columns,
    [{ name: "tested", type: "test", ...(!fields.counts && { input: "rows" }), ...fields }],
    { asCommand },
  );
  return tested.details ?? tested.summary ?? faultText(tested.fault);
}

test("a typed table needs no rows", async () => {
  const counts = [
    [1, 4, 6.9],
    [3, 6, 8.9],
    [5, 1, 10.5],
    [2, 3.5, 12.6],
  ];
  expect(await run({ kind: "independence", counts })).toMatchObject({
    degreesOfFreedom: 6,
    statistic: expect.closeTo(6.911459343085576, 12),
    pValue: expect.closeTo(0.3291131185252161, 12),
    meaning:
      "These rows give no clear sign that the rows and the columns are related, since chance alone gives a result like this about 33 times in 100.",
  });
});

test("a category that is expected and never seen counts", async () => {
  const result = await run(
    { kind: "goodnessOfFit", column: "side", expected: { heads: 2, tails: 1, constructor: 1 } },
    { side: ["heads", "tails", "heads", "tails"] },
  );
  expect(result).toMatchObject({
    statistic: 2,
    degreesOfFreedom: 2,
    pValue: expect.closeTo(Math.exp(-1), 12),
  });
});

test("the p-value of two samples is the share of all ways to deal the values", () => {
  const [left, right] = [Float64Array.of(1, 2, 3, 6), Float64Array.of(4, 5, 7, 8, 9)];
  const betweenSamples = (...pair) => leadTest(widestLead(...pair), 4, 5);
  const { statistic, pValue } = betweenSamples(left, right);
  const deals = [...Array(2 ** 9).keys()]
    .map((bits) =>
      [0, 1].map((side) =>
        Float64Array.from(Array(9).keys()).filter((value) => ((bits >> value) & 1) === side),
      ),
    )
    .filter(([first]) => first.length === 4);
  expect(statistic).toBe(0.75);
  expect(pValue).toBeCloseTo(
    deals.filter((deal) => betweenSamples(...deal).statistic >= 0.75).length / deals.length,
    12,
  );
});

test.each([
  ["uniform", [0, 2], 0.5],
  ["exponential", [2], 1 - Math.exp(-2)],
  ["lognormal", [0, 3], 0.5],
  ["gamma", [2, 3], 1 - 4 * Math.exp(-3)],
  ["beta", [2, 5], 1],
])("one value of 1 against the %s distribution", async (distribution, parameters, gap) => {
  expect(
    (await run({ kind: "distribution", column: "x", distribution, parameters }, { x: [1] })).statistic,
  ).toBeCloseTo(gap, 12);
});

test("a pair is correlated over the rows that have both", async () => {
  const { matrix } = await run({
    kind: "correlation",
    columns: ["gappy", "warmth", "label"],
    method: "spearman",
  });
  const kept = (values) => values.filter((_, row) => row % 4);
  const alone = await run(
    { kind: "correlation", columns: ["a", "b"], method: "spearman" },
    { a: kept(base.warmth), b: kept(base.label) },
  );
  expect(matrix[0]).toEqual([1, expect.closeTo(1, 12), expect.closeTo(alone.statistic, 12)]);
});

test("an A/B test finds its control by name, takes batches from a column, and warns of stopping early", async () => {
  const result = await run({ kind: "ab", column: "label", by: "page", batchCol: "hour", peacePeriod: 4 });
  const meanOf = (open) => {
    const own = base.label.filter((_, row) => base.open[row] === open && base.hour[row] >= 4);
    return expect.closeTo(own.reduce((left, right) => left + right) / own.length, 9);
  };
  expect(result.batches.at(-1)).toMatchObject({
    batch: 24,
    means: [meanOf(0), meanOf(1)],
    pValue: result.pValue,
  });
  expect(result.cautions[0]).toContain("Stopping as soon as p falls below 0.05");
});

test.each([
  [{ kind: "independence", counts: [[1, 2], [3]] }, "counts: Row 2 has 1 number, but row 1 has 2."],
  [
    {
      kind: "independence",
      counts: [
        [1, 0],
        [3, 0],
      ],
    },
    "counts: Column 2 has only zeros.",
  ],
  [{ kind: "independence", column: "sky" }, "by is not set."],
  [
    { kind: "goodnessOfFit", column: "page", expected: { bold: 1 } },
    'expected: It has no share for "control".',
  ],
  [{ kind: "distribution", column: "page" }, 'column: Column "page" holds text'],
  [
    { kind: "distribution", column: "tilt", parameters: [0, -1] },
    "parameters: No normal distribution has [0,-1].",
  ],
  [
    { kind: "distribution", column: "tilt", distribution: "lognormal" },
    "distribution: No lognormal distribution can be fitted",
  ],
  [{ kind: "twoSamples", column: "tilt", by: "page", groups: ["bold", "contrl"] }, 'Did you mean "control"?'],
  [{ kind: "correlation", columns: ["tilt", "rain"], method: "welch" }, 'method "welch" does not go with'],
  [{ kind: "ab", column: "tilt", by: "page", peacePeriod: 20 }, "peacePeriod: It drops all 20 batches."],
])("%j is refused", async (fields, words) => {
  expect(await run(fields)).toContain(words);
});

test("without the data, a chart of single values goes and the figures stay", async () => {
  const finding = await run({ kind: "distribution", column: "tilt" }, COLUMNS, false);
  expect(finding.chart.kind).toBe("lines");
  expect(testCell.withoutRows(finding)).toMatchObject({ chart: null, pValue: finding.pValue });
});
