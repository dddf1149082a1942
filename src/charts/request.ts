// What a chart is asked to show, and what can be said of that before a row is touched.
import { z } from "zod";
import { amend, Problem, type Fix } from "../base/problem.ts";
import { joinWords, quote } from "../base/words.ts";
import { NUMERIC, requireField, type ColumnType, type Field, type Schema } from "../table/schema.ts";
import { DATE_PARTS, datePartsOf, type DatePart } from "./calendar.ts";

export const MARKS = ["bar", "line", "scatter", "histogram", "box", "heatmap"] as const;
export const AGGREGATES = ["count", "sum", "mean", "median", "min", "max", "stddev", "variance"] as const;
export const CHANNELS = ["x", "y", "color"] as const;
export const MOST_BINS = 200;

export type Mark = (typeof MARKS)[number];
export type Aggregate = (typeof AGGREGATES)[number];
export type Channel = (typeof CHANNELS)[number];

export const MARK_NAMES: Record<Mark, string> = {
  bar: "bar chart",
  line: "line chart",
  scatter: "scatter chart",
  histogram: "histogram",
  box: "box plot",
  heatmap: "heat map",
};

const MEASURABLE: readonly ColumnType[] = [...NUMERIC, "boolean"];
const CONTINUOUS: readonly ColumnType[] = [...NUMERIC, "date", "timestamp"];
export const CHARTABLE: readonly ColumnType[] = [...CONTINUOUS, "boolean", "string"];

const datePart = z.enum(DATE_PARTS).optional();

export const chartFields = z.strictObject({
  input: z.string(),
  /** Follows from the columns where it is absent. */
  mark: z.enum(MARKS).optional(),
  x: z.string().optional(),
  xPart: datePart,
  y: z.string().optional(),
  yPart: datePart,
  color: z.string().optional(),
  colorPart: datePart,
  aggregate: z.enum(AGGREGATES).optional(),
  bins: z.int().optional(),
});

export type ChartRequest = z.infer<typeof chartFields>;

/** A column, or a part of its dates. */
export interface Source {
  field: Field;
  part?: DatePart;
}

export function sourceOf(request: ChartRequest, channel: Channel, schema: Schema): Source | undefined {
  const name = request[channel];
  if (name === undefined) return undefined;
  return { field: requireField(schema, name, CHARTABLE), part: request[`${channel}Part`] };
}

export function columnsCharted(request: ChartRequest): string[] {
  return [...new Set(CHANNELS.flatMap((channel) => request[channel] ?? []))];
}

export function isMeasurable({ field }: Source): boolean {
  return MEASURABLE.includes(field.type);
}

/** The channel whose numbers the mark aggregates, or else draws the spread of. */
export function measuredChannel(mark: Mark): Channel | undefined {
  if (mark === "heatmap") return "color";
  return mark === "scatter" || mark === "histogram" ? undefined : "y";
}

export function takesAggregate(mark: Mark): boolean {
  return mark === "bar" || mark === "line" || mark === "heatmap";
}

/** What must still be chosen before there is anything to draw. */
export function stillToChoose(request: ChartRequest, mark = request.mark ?? "bar"): Channel | undefined {
  if (mark !== "box" && request.x === undefined) return "x";
  if (["scatter", "box", "heatmap"].includes(mark) && request.y === undefined) return "y";
  const measured = measuredChannel(mark);
  const needsNumbers = takesAggregate(mark) && (request.aggregate ?? "count") !== "count";
  return needsNumbers && measured && request[measured] === undefined ? measured : undefined;
}

/** The mark, where it is given or the types alone decide it. */
export function markByTypes(request: ChartRequest, schema: Schema): Mark | undefined {
  if (request.mark) return request.mark;
  const y = sourceOf(request, "y", schema);
  return y && !isMeasurable(y) ? "heatmap" : undefined;
}

function removal(field: string): Fix {
  return { kind: "field", label: `Clear ${field}`, path: [field], value: undefined };
}

function checkField(name: string, check: () => void, fixes = [removal(name)]): void {
  try {
    check();
  } catch (error) {
    throw amend(error, ({ message }) => ({ message: `${name}: ${message}`, fixes, param: name }));
  }
}

function checkPart({ field, part }: Source): void {
  const parts = datePartsOf(field);
  if (!part || parts.includes(part)) return;
  throw new Problem(
    `Column ${quote(field.name)} has no ${part}.`,
    parts.length > 0 ? `Use ${joinWords(parts.map(quote), "or")}.` : "Only dates and timestamps have parts.",
  );
}

function checkFit(request: ChartRequest, mark: Mark, schema: Schema): void {
  const channel = mark === "histogram" ? "x" : measuredChannel(mark);
  const name = channel && request[channel];
  if (!channel || name === undefined) return;
  const freeMark: Fix = { ...removal("mark"), label: "Let Kindling choose the mark" };
  const check = (): void => {
    try {
      requireField(schema, name, mark === "histogram" ? CONTINUOUS : MEASURABLE);
    } catch (error) {
      throw amend(error, ({ message }) => ({
        message: message.replace(/\.$/, ` for a ${MARK_NAMES[mark]}.`),
      }));
    }
  };
  checkField(channel, check, [...(request.mark ? [freeMark] : []), removal(channel)]);
}

/** A chart that is only half made is no mistake. */
export function checkRequest(request: ChartRequest, schema: Schema | undefined): void {
  const { bins } = request;
  checkField("bins", () => {
    if (bins !== undefined && (bins < 2 || bins > MOST_BINS))
      throw new Problem(`It is ${bins}.`, `Use a number from 2 to ${MOST_BINS}.`);
  });
  if (!schema) return;
  for (const channel of CHANNELS) {
    checkField(channel, () => sourceOf(request, channel, schema));
    const source = sourceOf(request, channel, schema);
    if (source) checkField(`${channel}Part`, () => checkPart(source));
  }
  const mark = markByTypes(request, schema);
  if (mark) checkFit(request, mark, schema);
}
