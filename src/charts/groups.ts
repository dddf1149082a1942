// The groups of rows that share their levels.
import { sum } from "../base/collections.ts";
import { plural } from "../base/words.ts";
import type { Axes, ChartRows } from "./chart-rows.ts";
import type { Group } from "./figures.ts";
import type { Plan } from "./plan.ts";
import type { Channel } from "./request.ts";

export const WHISKER_REACH = 1.5;
const MOST_OUTLIERS = 1500;

export interface Grouped {
  groups: Group[];
  remark?: string;
}

export function mostOutliersInBox(boxCount: number): number {
  return Math.max(2, Math.floor(MOST_OUTLIERS / boxCount));
}

export function inLevelOrder(groups: Group[]): Group[] {
  const gap = (left: Group, right: Group, channel: Channel): number =>
    (left[channel] ?? 0) - (right[channel] ?? 0);
  return groups.toSorted(
    (left, right) => gap(left, right, "x") || gap(left, right, "y") || gap(left, right, "color"),
  );
}

/** A line of counts must come down to zero where there are no rows, and not bridge the gap. */
function withEmptyGroups(groups: Group[], { x, color }: Axes): Group[] {
  const present = new Set(groups.map((group) => `${group.x} ${group.color}`));
  const series = color ? [...new Set(groups.map((group) => group.color))] : [undefined];
  const empty = (x?.axis.levels ?? []).flatMap((_, place) =>
    series
      .filter((each) => !present.has(`${place} ${each}`))
      .map((each) => ({ x: place, color: each, rows: 0, value: 0 })),
  );
  return [...groups, ...empty];
}

export async function groupsOf(
  rows: ChartRows,
  { mark, measure, aggregate }: Plan,
  axes: Axes,
): Promise<Grouped> {
  if (!measure || aggregate === "count") {
    const counted = await rows.counted(axes);
    return { groups: mark === "line" ? withEmptyGroups(counted, axes) : counted };
  }
  if (aggregate) {
    const all = await rows.aggregated(axes, measure, aggregate);
    const groups = all.filter(({ value }) => Number.isFinite(value));
    const lost = all.length - groups.length;
    const remark = `Left out: ${plural(lost, "group")} whose ${aggregate} is undefined or too large.`;
    return { groups, remark: lost > 0 ? remark : undefined };
  }
  const boxes = await rows.boxed(axes, measure);
  const groups = boxes.map(({ group }) => group);
  const outlying = sum(boxes.map((box) => box.outlying));
  const drawn = sum(groups.map(({ box }) => box?.outliers.length ?? 0));
  const remark = `Of ${plural(outlying, "outlier")}, ${plural(drawn, "is", "are")} drawn, the furthest among them.`;
  return { groups, remark: drawn < outlying ? remark : undefined };
}
