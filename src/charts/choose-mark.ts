import type { ChartRows } from "./chart-rows.ts";
import { isTime } from "./ranges.ts";
import { markByTypes, sourceOf, type ChartRequest, type Mark } from "./request.ts";

/** So few numbers are most likely codes, which a line should not join. */
const MOST_CODES = 8;
const MOST_COUNTED_VALUES = 31;
const MOST_JOINED_VALUES = 100;

/** The mark that was asked for, or else the one that suits the columns. */
export async function chooseMark(
  request: ChartRequest,
  rows: Pick<ChartRows, "schema" | "fewValues">,
): Promise<Mark> {
  const known = markByTypes(request, rows.schema);
  const x = sourceOf(request, "x", rows.schema);
  if (known || !x) return known ?? "bar";
  if (x.field.type === "string" || x.field.type === "boolean") return "bar";

  const isCounting = request.y === undefined;
  if (x.part) return isCounting || ["weekday", "quarter", "year"].includes(x.part) ? "bar" : "line";
  const values = await rows.fewValues(x, MOST_JOINED_VALUES);
  const distinct = values?.length ?? Infinity;
  if (isCounting) {
    const needsY = (request.aggregate ?? "count") !== "count";
    return distinct <= MOST_COUNTED_VALUES || needsY ? "bar" : "histogram";
  }
  if (isTime(x)) return "line";
  if (distinct <= MOST_CODES) return "bar";
  return request.aggregate || values?.every(Number.isInteger) ? "line" : "scatter";
}
