// The levels of numbers and of time: each value where there are few, and else ranges with round edges.
import { quote } from "../base/words.ts";
import { roundSteps, type Extent } from "../stats/histogram.ts";
import { DAY, momentLabel, SPAN_OF_PART, SPANS } from "./calendar.ts";
import type { ChartRows } from "./chart-rows.ts";
import type { Level } from "./figures.ts";
import type { Source } from "./request.ts";

/** How many levels an axis has room for. */
export interface Room {
  words: number;
  /** With more distinct numbers than this, they are put in ranges. */
  values: number;
  ranges: number;
}

interface NumberLevels {
  levels: Level[];
  remark?: string;
}

export function isTime({ field }: Source): boolean {
  return field.type === "date" || field.type === "timestamp";
}

/** Without the noise of binary fractions, so that 0.3 lies in the range that starts at 3 × 0.1. */
function tidy(value: number): number {
  return Number.isInteger(value) ? value : Number(value.toPrecision(15));
}

function numberRanges(extent: Extent, name: string, most: number, isWhole: boolean): NumberLevels {
  const { start, step, count } = roundSteps(extent, most, isWhole);
  const firstStep = start / step;
  const edges = Array.from({ length: count + 1 }, (_, index) => tidy((tidy(firstStep) + index) * step));
  // Rounding may leave the last edge short, and merges edges that differ in their last digits only.
  edges[count] = Math.max(edges[count], extent.max);
  const starts = [...new Set(edges.slice(0, -1))];
  const levels = starts.map((from, index) => {
    const end = starts[index + 1] ?? edges[count];
    const last = isWhole ? end - 1 : end;
    return { label: last === from ? String(from) : `${from} to ${last}`, start: from, end };
  });
  const isByValue = isWhole && step === 1;
  return { levels, remark: isByValue ? undefined : `${quote(name)} is put in ranges of ${tidy(step)}.` };
}

function timeRanges({ min, max }: Extent, { field, part }: Source, most: number): NumberLevels {
  const asked = part && SPAN_OF_PART[part];
  const shortest = asked ?? (field.type === "date" ? DAY : SPANS[0]);
  const longer = SPANS.slice(SPANS.indexOf(shortest));
  const span =
    longer.find((each) => each.numberOf(max) - each.numberOf(min) < most) ?? longer[longer.length - 1];
  const first = span.numberOf(min);
  const levels = Array.from({ length: span.numberOf(max) - first + 1 }, (_, index) => {
    const start = span.startOf(first + index);
    return { label: span.label(start), start, end: span.startOf(first + index + 1) };
  });
  const isAsStored = span === asked || (span === DAY && field.type === "date");
  return { levels, remark: isAsStored ? undefined : `${quote(field.name)} is grouped by ${span.name}.` };
}

export async function numberLevels(rows: ChartRows, source: Source, room: Room): Promise<NumberLevels> {
  const { field, part } = source;
  const distinct = part ? null : await rows.fewValues(source, room.values);
  if (distinct) {
    const labelOf = (value: number): string =>
      isTime(source) ? momentLabel(value, field) : String(tidy(value));
    return { levels: distinct.map((start) => ({ label: labelOf(start), start })) };
  }
  const extent = await rows.extent(source);
  if (extent.min > extent.max) return { levels: [] };
  if (isTime(source))
    return timeRanges(extent, source, part ? Math.max(room.values, room.ranges) : room.ranges);
  return numberRanges(extent, field.name, room.ranges, extent.isWhole);
}
