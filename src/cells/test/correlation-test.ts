import { formatCount, joinWords, quote } from "../../base/words.ts";
import type { Segment } from "../../table/schema.ts";
import { sizeOf, slotAt } from "../../table/slots.ts";
import type { Evidence } from "./evidence.ts";
import { fieldFault, type TestCell } from "./fields.ts";
import { manyTestsWords, meaningOf, type Tested } from "./finding.ts";

export const MOST_CORRELATED = 100;

/** Each slot of a vector is a series of its own. */
async function seriesNames(input: Evidence, columns: string[]): Promise<string[]> {
  const segments: Segment[] = [];
  for (const name of columns) segments.push(...(await input.segments(name)));
  const count = sizeOf(segments);
  if (count < 2 || count > MOST_CORRELATED)
    throw fieldFault(
      "columns",
      `A heat map takes from 2 to ${MOST_CORRELATED} columns or slots, not ${formatCount(count)}.`,
      "Choose others.",
    );
  return Array.from({ length: count }, (_, slot) => slotAt(segments, slot).name);
}

export async function testCorrelation(cell: TestCell, input: Evidence): Promise<Tested> {
  const method = cell.method === "spearman" ? "spearman" : "pearson";
  const { columns = [] } = cell;
  const names = await seriesNames(input, columns);
  const { results, areFlat, hasGaps } = await input.correlations(columns, method);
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
  const flat = names.filter((_, place) => areFlat[place]).map(quote);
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
      ...(hasGaps ? ["Each pair leaves out the rows that lack one of its two values."] : []),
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
