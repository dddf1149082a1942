import type { Pace } from "../../base/pace.ts";
import { formatCount, joinWords, quote } from "../../base/words.ts";
import { correlations } from "../../stats/tests/correlation.ts";
import { isVectorColumn } from "../../table/column.ts";
import { columnOf, numbersOf, slotsOf, type Table } from "../../table/table.ts";
import { readSlot } from "../../table/vector.ts";
import { fieldFault, type TestCell } from "./fields.ts";
import { manyTestsWords, meaningOf, type Tested } from "./finding.ts";

export const MOST_CORRELATED = 100;

/** Each slot of a vector is a series of its own. */
function seriesIn(table: Table, names: string[]): { name: string; values: Float64Array }[] {
  const columns = names.map((name) => columnOf(table, name));
  const count = columns.reduce((total, column) => total + (isVectorColumn(column) ? column.size : 1), 0);
  if (count < 2 || count > MOST_CORRELATED)
    throw fieldFault(
      "columns",
      `A heat map takes from 2 to ${MOST_CORRELATED} columns or slots, not ${formatCount(count)}.`,
      "Choose others.",
    );
  return columns.flatMap((column, index) => {
    if (!isVectorColumn(column)) return { name: names[index], values: numbersOf(table, names[index]) };
    return slotsOf(table, names[index]).map(({ name }, slot) => {
      const values = new Float64Array(table.rowCount);
      readSlot(column, slot, 0, table.rowCount, values);
      return { name, values };
    });
  });
}

export async function testCorrelation(cell: TestCell, input: Table, pace: Pace): Promise<Tested> {
  const method = cell.method === "spearman" ? "spearman" : "pearson";
  const series = seriesIn(input, cell.columns ?? []);
  const names = series.map(({ name }) => name);
  const results = await correlations(
    series.map(({ values }) => values),
    method,
    pace,
  );
  const pairs = results.flatMap((row, second) =>
    row.slice(0, second).map((result, first) => ({ result, names: [names[first], names[second]] })),
  );
  const strength = ({ result }: (typeof pairs)[number]): number =>
    Number.isNaN(result.statistic) ? -1 : Math.abs(result.statistic);
  const strongest = pairs.reduce((best, pair) => (strength(pair) > strength(best) ? pair : best));
  const { result } = strongest;
  const [first, second] = strongest.names.map(quote);
  const claim =
    result.statistic < 0 ? `${first} falls as ${second} rises` : `${first} and ${second} rise together`;
  const flat = series
    .filter(({ values }) => new Set(values.filter(Number.isFinite)).size < 2)
    .map(({ name }) => quote(name));
  const matrix = results.map((row) => row.map(({ statistic }) => statistic));
  const pValues = results.map((row) => row.map(({ pValue }) => pValue));
  const statisticName = method === "pearson" ? "Pearson's r" : "Spearman's ρ";
  return {
    name: method === "pearson" ? "Pearson correlation" : "Spearman rank correlation",
    statisticName,
    ...result,
    subject: strongest.names.join(" and "),
    rows: input.rowCount,
    meaning: meaningOf(result.pValue, claim),
    cautions: [
      ...manyTestsWords(pairs.length),
      ...(series.some(({ values }) => !values.every(Number.isFinite))
        ? ["Each pair leaves out the rows that lack one of its two values."]
        : []),
      ...(flat.length > 0
        ? [`No correlation is defined for ${joinWords(flat, "or")}, where all values are the same.`]
        : []),
    ],
    chart: {
      kind: "grid",
      title: statisticName,
      subtitle: "Orange: they rise together. Blue: one falls as the other rises.",
      axes: ["", ""],
      rows: names,
      columns: names,
      shades: matrix,
      values: matrix,
      measures: [statisticName, "p"],
      seconds: pValues,
    },
    showsRows: false,
    report: { columns: names, matrix, pValues },
  };
}
