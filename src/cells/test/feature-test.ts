// A chi-square test of each feature against a label.
import type { Problem } from "../../base/problem.ts";
import { formatCount, formatPValue, plural, quote } from "../../base/words.ts";
import { MOST_ROWS } from "../../stages/feature/views.ts";
import { completeRows, type Evidence, type FeatureResult } from "./evidence.ts";
import { fieldFault, type TestCell } from "./fields.ts";
import { LEVEL, manyTestsWords, meaningOf, type Tested } from "./finding.ts";

const MOST_BARS = 20;
/** Keeps a bar finite. */
const SMALLEST_P = 1e-300;

type Result = FeatureResult & { rows: number };

async function resultsFor(input: Evidence, name: string, label: string): Promise<Result[]> {
  const table = await completeRows(input, [name, label]);
  const results = await table.featureResults(name, label);
  return results.map((result) => ({ ...result, rows: table.rowCount }));
}

const noFeature = (): Problem =>
  fieldFault("columns", "There is no feature to test.", "Choose columns other than the label.");

export function featuresTested({ columns = [], by }: TestCell): string[] {
  const features = columns.filter((name) => name !== by);
  if (features.length === 0) throw noFeature();
  return features;
}

export async function testFeatures(cell: TestCell, input: Evidence): Promise<Tested> {
  const { by = "" } = cell;
  const lists: Result[][] = [];
  for (const name of featuresTested(cell)) lists.push(await resultsFor(input, name, by));
  const results = lists.flat();
  if (results.length === 0) throw noFeature();
  const ranked = results.toSorted(
    (left, right) => left.pValue - right.pValue || right.statistic - left.statistic,
  );
  const [{ feature, statistic, degreesOfFreedom, pValue, rows }] = ranked;
  const thin = results.filter(({ isThin }) => isThin).length;
  const passing = results.filter((result) => result.pValue < LEVEL).length;
  return {
    name: "Chi-square test of each feature",
    statisticName: "χ²",
    statistic,
    degreesOfFreedom,
    pValue,
    subject: feature,
    rows,
    meaning: meaningOf(
      degreesOfFreedom > 0 ? pValue : Number.NaN,
      `${quote(feature)} is related to ${quote(by)}`,
    ),
    cautions: [
      ...manyTestsWords(results.length),
      ...(results.some((result) => result.rows < input.rowCount)
        ? ["Each test leaves out the rows that lack one of its two values."]
        : []),
      ...(thin > 0
        ? [
            "Every different value counts as a category. " +
              `${formatCount(thin)} of ${plural(results.length, "feature")} had rare ones, which make a p-value rough.`,
          ]
        : []),
    ],
    chart: {
      kind: "bars",
      title: `${formatCount(passing)} of ${plural(results.length, "feature")} below p = ${LEVEL}`,
      measure: "−log₁₀ p: above 1.3 is below 0.05",
      bars: ranked.slice(0, MOST_BARS).map((result) => ({
        name: result.feature,
        value: 0 - Math.log10(Math.max(result.pValue, SMALLEST_P)),
      })),
    },
    table: {
      title: results.length > MOST_ROWS ? `The ${MOST_ROWS} strongest features` : "Each feature",
      columns: ["Feature", "χ²", "Degrees of freedom", "p"],
      rows: (results.length > MOST_ROWS ? ranked.slice(0, MOST_ROWS) : results).map((result) => [
        result.feature,
        result.statistic,
        result.degreesOfFreedom,
        formatPValue(result.pValue),
      ]),
    },
    showsRows: false,
    report: { features: results.map(({ isThin: _isThin, ...result }) => result) },
  };
}
