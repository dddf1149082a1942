// From a table and a request to the few figures that the page draws.
import { rowRange } from "../base/collections.ts";
import type { Pace } from "../base/pace.ts";
import { formatCount, joinWords, plural, quote } from "../base/words.ts";
import { XorShiftRandom } from "../math/random.ts";
import { selectColumns, type Table } from "../table/table.ts";
import { nameWithPart } from "./calendar.ts";
import type { Axes, ChartRows } from "./chart-rows.ts";
import { chooseMark } from "./choose-mark.ts";
import type { Axis, ChartFigures } from "./figures.ts";
import { groupsOf, inLevelOrder, type Grouped } from "./groups.ts";
import { isContinuous, levelRows } from "./levels.ts";
import { COLOR_ROOM, neededSources, planOf, roomFor, type Plan } from "./plan.ts";
import { isTime } from "./ranges.ts";
import {
  CHANNELS,
  columnsCharted,
  MARK_NAMES,
  stillToChoose,
  takesAggregate,
  type Aggregate,
  type ChartRequest,
  type Mark,
  type Source,
} from "./request.ts";
import { TableRows } from "./table-rows.ts";

const MOST_POINTS = 3000;

const AGGREGATE_WORDS: Record<Aggregate, string> = {
  count: "Count of",
  sum: "Total",
  mean: "Mean",
  median: "Median",
  min: "Least",
  max: "Greatest",
  stddev: "Standard deviation of",
  variance: "Variance of",
};

function unusedFields({ y, aggregate, bins }: ChartRequest, mark: Mark): string[] {
  const unused = [
    ...(mark === "histogram" && y !== undefined ? ["y"] : []),
    ...(!takesAggregate(mark) && aggregate && aggregate !== "count" ? ["aggregate"] : []),
    ...(mark !== "histogram" && bins !== undefined ? ["bins"] : []),
  ];
  return unused.length > 0 ? [`A ${MARK_NAMES[mark]} does not use ${joinWords(unused, "or")}.`] : [];
}

/** Without the rows that have no place in the chart. */
async function usableRows(input: ChartRows, plan: Plan, remarks: string[]): Promise<ChartRows> {
  let rows = input;
  for (const source of neededSources(plan)) {
    const { missing, nonFinite } = await rows.gaps(source);
    const lost = missing + nonFinite;
    if (lost === 0) continue;
    const cause = nonFinite === 0 ? "missing" : "missing, NaN or infinite";
    remarks.push(`Left out: ${plural(lost, "row")} where ${quote(source.field.name)} is ${cause}.`);
    rows = await rows.withoutGaps(source);
  }
  return rows;
}

async function levelAxes(rows: ChartRows, plan: Plan): Promise<Axes> {
  const { color } = plan.sources;
  const axes: Axes = { color: color && (await levelRows(rows, color, COLOR_ROOM)) };
  const seriesCount = axes.color?.axis.levels.length ?? 1;
  for (const channel of ["x", "y"] as const) {
    const source = plan.sources[channel];
    if (!source || (plan.mark === "scatter" && isContinuous(source))) continue;
    axes[channel] = await levelRows(rows, source, roomFor(plan, source, seriesCount));
  }
  return axes;
}

/** One row at random from each of equal stretches. Even steps would lock on to a daily or weekly rhythm. */
function sampleRows(rowCount: number): Uint32Array {
  if (rowCount <= MOST_POINTS) return rowRange(0, rowCount);
  const random = new XorShiftRandom(0);
  const startOf = (stretch: number): number => Math.floor((stretch * rowCount) / MOST_POINTS);
  return rowRange(0, MOST_POINTS).map(
    (stretch) =>
      startOf(stretch) + Math.floor(random.nextDouble() * (startOf(stretch + 1) - startOf(stretch))),
  );
}

function titleOf({ field, part }: Source): string {
  return nameWithPart(field.name, part);
}

export function titlesOf({ mark, sources, measure, aggregate }: Plan): { title: string; valueTitle: string } {
  const names = CHANNELS.flatMap((channel) => (sources[channel] ? [titleOf(sources[channel])] : []));
  const by = (lead: string, keys: string[]): string =>
    keys.length > 0 ? `${lead} by ${joinWords(keys)}` : lead;
  if (mark === "scatter")
    return { title: by(`${names[1]} against ${names[0]}`, names.slice(2)), valueTitle: "" };
  if (mark === "histogram")
    return { title: by(`Distribution of ${names[0]}`, names.slice(1)), valueTitle: "Rows" };
  if (!measure) return { title: by("Rows", names), valueTitle: "Rows" };
  if (!aggregate) return { title: by(`Spread of ${titleOf(measure)}`, names), valueTitle: titleOf(measure) };
  const valueTitle = `${AGGREGATE_WORDS[aggregate]} ${titleOf(measure)}`;
  return { title: by(valueTitle, names), valueTitle };
}

function axisWithoutLevels(source: Source): Axis {
  return { title: titleOf(source), scale: isTime(source) ? "time" : "number", levels: [] };
}

/** Null while the chart is only half made. The request must have passed `checkRequest`. */
export async function plotRows(request: ChartRequest, input: ChartRows): Promise<ChartFigures | null> {
  const mark = await chooseMark(request, input);
  if (stillToChoose(request, mark)) return null;
  const plan = planOf(request, mark, input.schema);
  const remarks = unusedFields(request, mark);
  const rows = await usableRows(input, plan, remarks);
  const axes = await levelAxes(rows, plan);
  const points = mark === "scatter" ? await rows.points(sampleRows(rows.rowCount), plan.sources, axes) : [];
  const { groups, remark }: Grouped = mark === "scatter" ? { groups: [] } : await groupsOf(rows, plan, axes);

  remarks.push(...CHANNELS.flatMap((channel) => axes[channel]?.remark ?? []), ...(remark ? [remark] : []));
  if (mark === "scatter" && points.length < rows.rowCount)
    remarks.push(
      `A random sample of ${formatCount(points.length)} of the ${plural(rows.rowCount, "row")} is drawn.`,
    );
  const [x, y, color] = CHANNELS.map((channel) => {
    const source = plan.sources[channel];
    return axes[channel]?.axis ?? (source && axisWithoutLevels(source));
  });
  return {
    mark,
    ...titlesOf(plan),
    rows: rows.rowCount,
    aggregate: plan.aggregate,
    x,
    y,
    color,
    groups: inLevelOrder(groups),
    points,
    remarks: [...new Set(remarks)],
  };
}

export function plot(request: ChartRequest, input: Table, pace: Pace): Promise<ChartFigures | null> {
  return plotRows(request, new TableRows(selectColumns(input, columnsCharted(request)), pace));
}
