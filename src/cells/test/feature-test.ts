// A chi-square test of each feature against a label.
import type { Pace } from "../../base/pace.ts";
import { formatCount, formatPValue, plural, quote } from "../../base/words.ts";
import { packedFeatures } from "../../stages/feature-rows.ts";
import { MOST_ROWS } from "../../stages/feature/views.ts";
import { groupRows } from "../../stats/groups.ts";
import {
  chiSquareAgainst,
  MOST_CATEGORIES,
  testEach,
  tooManyCategories,
  type FeatureTest,
} from "../../stats/tests/feature-tests.ts";
import { isVectorColumn } from "../../table/column.ts";
import { slotAt } from "../../table/slots.ts";
import { columnOf, segmentsIn, type Table } from "../../table/table.ts";
import { fieldFault, type TestCell } from "./fields.ts";
import { LEVEL, manyTestsWords, meaningOf, type Tested } from "./finding.ts";
import { completeRows } from "./samples.ts";

const MOST_BARS = 20;
/** Keeps a bar finite. */
const SMALLEST_P = 1e-300;

type Result = ReturnType<FeatureTest> & { feature: string; rows: number };

/** A vector gives a result for each slot that is not always 0. */
async function resultsFor(input: Table, name: string, label: string, pace: Pace): Promise<Result[]> {
  const table = completeRows(input, [name, label]);
  const { rowCount: rows } = table;
  const classes = await groupRows([columnOf(table, label)], rows, pace);
  if (classes.firstRows.length > MOST_CATEGORIES) throw tooManyCategories(`by: ${quote(label)}`);
  const column = columnOf(table, name);
  if (isVectorColumn(column)) {
    const packed = await packedFeatures(table, name, pace);
    const segments = segmentsIn(table, name);
    const nameAt = (place: number): string => slotAt(segments, packed.slots[place]).name;
    const results = await testEach(
      packed,
      chiSquareAgainst(classes, (place) => quote(nameAt(place))),
      pace,
    );
    return results.map((result, place) => ({ feature: nameAt(place), ...result, rows }));
  }
  const { groupOf } = await groupRows([column], rows, pace);
  const feature = { rows: groupOf.map((_, row) => row), values: new Float64Array(groupOf) };
  return [{ feature: name, ...chiSquareAgainst(classes, () => `columns: ${quote(name)}`)(feature, 0), rows }];
}

export async function testFeatures(
  { columns = [], by = "" }: TestCell,
  input: Table,
  pace: Pace,
): Promise<Tested> {
  const lists: Result[][] = [];
  for (const name of columns.filter((each) => each !== by))
    lists.push(await resultsFor(input, name, by, pace));
  const results = lists.flat();
  if (results.length === 0)
    throw fieldFault("columns", "There is no feature to test.", "Choose columns other than the label.");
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
