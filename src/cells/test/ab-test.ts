// An A/B test over batches of rows.
import { formatCount, formatNumber, plural, quote } from "../../base/words.ts";
import { streamingTest, type BatchResult } from "../../stats/tests/streaming.ts";
import { completeRows, type Batching, type Evidence } from "./evidence.ts";
import { fieldFault, type TestCell } from "./fields.ts";
import { leftOutWords, LEVEL, meaningOf, type Tested } from "./finding.ts";
import { groupChoices, otherGroupsWords, twoGroups } from "./groups.ts";

const USUAL_BATCHES = 20;
const SMALLEST_USUAL_BATCH = 10;
const MOST_BATCHES = 5000;

async function batchesOf(
  { batchCol, batchSize }: TestCell,
  table: Evidence,
): Promise<Pick<Batching, "count" | "batches"> & { axis: string }> {
  if (batchCol !== undefined) {
    const { count } = await table.levels(batchCol);
    return { count, batches: batchCol, axis: `Batch, one for each ${batchCol}` };
  }
  const size = batchSize ?? Math.max(SMALLEST_USUAL_BATCH, Math.ceil(table.rowCount / USUAL_BATCHES));
  return {
    count: Math.ceil(table.rowCount / size),
    batches: size,
    axis: `Batch of ${plural(size, "row")}`,
  };
}

function stoppingWords(results: BatchResult[]): string {
  const rule =
    `Stopping as soon as p falls below ${LEVEL} finds a false difference far more often than 1 time in 20. ` +
    "Fix the number of rows beforehand, and judge by the last p-value.";
  const early = results.find(({ pValue }) => pValue < LEVEL);
  if (!early || results[results.length - 1].pValue < LEVEL) return rule;
  return `Here p was below ${LEVEL} after batch ${early.batch}, and rose again. ${rule}`;
}

export async function testAb(cell: TestCell, input: Evidence): Promise<Tested> {
  const { column = "", by = "", batchCol, peacePeriod = 0, windowSize = 0 } = cell;
  const method = cell.method === "student" ? "student" : "welch";
  const table = await completeRows(input, [column, by, ...(batchCol === undefined ? [] : [batchCol])]);
  const levels = await table.levels(by);
  const places = twoGroups(cell, levels);
  const { count, batches, axis } = await batchesOf(cell, table);
  if (count > MOST_BATCHES) {
    const field = batchCol === undefined ? "batchSize" : "batchCol";
    throw fieldFault(
      field,
      `That makes ${formatCount(count)} batches, and the most is ${formatCount(MOST_BATCHES)}.`,
      "Use larger batches.",
    );
  }
  if (peacePeriod >= count)
    throw fieldFault("peacePeriod", `It drops all ${plural(count, "batch", "batches")}.`, "Lower it.");

  const tallies = await table.batches({ column, by, places, count, batches });
  const results = streamingTest(tallies, { method, peacePeriod, windowSize });
  const last = results.at(-1);
  if (!last)
    throw fieldFault(
      "by",
      "No tested batch has two rows of each group.",
      "Use more rows, or a larger windowSize.",
    );

  const [control, experiment] = places.map((place) => quote(levels.names[place]));
  const means = `${formatNumber(last.means[1])} against ${formatNumber(last.means[0])}`;
  return {
    name: `A/B test, by ${method === "welch" ? "Welch" : "Student"}'s t`,
    statisticName: "t",
    statistic: last.statistic,
    degreesOfFreedom: last.degreesOfFreedom,
    pValue: last.pValue,
    subject: `after batch ${last.batch}`,
    rows: last.counts[0] + last.counts[1],
    meaning: meaningOf(
      last.pValue,
      `the mean of ${quote(column)} differs between ${experiment} and ${control} (${means})`,
    ),
    cautions: [
      stoppingWords(results),
      ...leftOutWords(input.rowCount, table.rowCount),
      ...otherGroupsWords(cell, levels, places),
    ],
    chart: {
      kind: "lines",
      title:
        windowSize > 0
          ? `The p-value over the last ${plural(windowSize, "batch", "batches")}`
          : "The p-value, batch by batch",
      axes: [axis, "p-value"],
      xs: results.map(({ batch }) => batch),
      lines: [{ name: "p-value", ys: results.map(({ pValue }) => pValue) }],
      level: LEVEL,
    },
    ...groupChoices(levels, places),
    showsRows: false,
    report: { batches: results },
  };
}
