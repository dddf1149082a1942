import type { ChartFigures, Group } from "../charts/figures.ts";
import { plot } from "../charts/plot.ts";
import { CHANNELS, chartFields, checkRequest, type Channel } from "../charts/request.ts";
import { defineCell, type Produced } from "./cell-type.ts";
import { chartDetails, chartWithoutRows, type ChartDetails } from "./chart-details.ts";

/** A group in `kindling run --json`, with its levels by their labels. */
export type ReportedGroup = Partial<Record<Channel, string>> &
  Pick<Group, "rows" | "value"> &
  Partial<Group["box"]>;

function reportedGroups(chart: ChartFigures): ReportedGroup[] {
  return chart.groups.map((group) => {
    const labels = CHANNELS.map((channel) => [channel, chart[channel]?.levels[group[channel] ?? -1]?.label]);
    return { ...Object.fromEntries(labels), rows: group.rows, value: group.value, ...group.box };
  });
}

export function chartResult(chart: ChartFigures | null): Produced<Record<string, never>, ChartDetails> {
  const details = async (): Promise<ChartDetails> => ({ chart });
  if (!chart) return { outputs: {}, summary: { mark: null }, details };
  const { mark, title, rows, remarks } = chart;
  const report = (): Record<string, unknown> => ({ groups: reportedGroups(chart) });
  return { outputs: {}, summary: { mark, title, rows, remarks }, report, details };
}

export const chartCell = defineCell({
  type: "chart",
  fields: chartFields,
  links: { input: "table" },
  outputs: {},
  details: chartDetails,
  withoutRows: chartWithoutRows,

  check(cell, { input }) {
    checkRequest(cell, input);
    return {};
  },

  run: async (cell, { input }, { pace }) => chartResult(await plot(cell, input, pace)),
});
