// A request with its defaults filled in, and the room that its axes have.
import type { Schema } from "../table/schema.ts";
import type { Sources } from "./chart-rows.ts";
import { isContinuous } from "./levels.ts";
import { isTime, type Room } from "./ranges.ts";
import {
  CHANNELS,
  measuredChannel,
  sourceOf,
  takesAggregate,
  type Aggregate,
  type ChartRequest,
  type Mark,
  type Source,
} from "./request.ts";

const MOST_LINE_POINTS = 4000;
const DEFAULT_BINS = 40;
export const COLOR_ROOM: Room = { words: 8, values: 12, ranges: 8 };
const AXIS_ROOM: Room = { words: 30, values: 60, ranges: 40 };
const BOX_ROOM: Room = { words: 20, values: 31, ranges: 20 };

export interface Plan {
  mark: Mark;
  sources: Sources;
  /** The column that is aggregated, or whose spread is drawn. */
  measure?: Source;
  aggregate?: Aggregate;
  bins: number;
}

export function planOf(request: ChartRequest, mark: Mark, schema: Schema): Plan {
  const sources: Sources = {};
  let measure: Source | undefined;
  for (const channel of CHANNELS) {
    const source = sourceOf(request, channel, schema);
    if (channel === measuredChannel(mark)) measure = source;
    else if (channel !== "y" || mark !== "histogram") sources[channel] = source;
  }
  const usual = measure ? "mean" : "count";
  const aggregate = takesAggregate(mark) ? (request.aggregate ?? usual) : undefined;
  return { mark, sources, measure, aggregate, bins: request.bins ?? DEFAULT_BINS };
}

/** Those in which a row needs a finite number to have a place in the chart. */
export function neededSources({ sources: { x, y }, measure }: Plan): Source[] {
  const placed = [x, y].filter((source) => source && isContinuous(source));
  return [...placed, measure].flatMap((source) => source ?? []);
}

/** For x or y. */
export function roomFor({ mark, bins }: Plan, source: Source, seriesCount: number): Room {
  if (mark === "histogram") return { ...AXIS_ROOM, values: 0, ranges: bins };
  if (mark !== "line") return mark === "box" ? BOX_ROOM : AXIS_ROOM;
  const most = Math.min(1000, Math.floor(MOST_LINE_POINTS / seriesCount));
  // A line through a thousand ranges of a number would be mostly noise. One through time is what people expect.
  return { ...AXIS_ROOM, values: most, ranges: isTime(source) ? most : AXIS_ROOM.ranges };
}
