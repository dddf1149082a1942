// A limited number of levels for the values of one column.
import { formatCount, plural, quote, shorten } from "../base/words.ts";
import { CYCLES, nameWithPart } from "./calendar.ts";
import type { ChartRows, Leveled } from "./chart-rows.ts";
import type { Axis, Level } from "./figures.ts";
import { isTime, numberLevels, type Room } from "./ranges.ts";
import type { Source } from "./request.ts";

const LONGEST_LABEL = 80;

/** Levels, before the rows with no value get theirs. */
type Cutting = Omit<Axis, "title"> & Pick<Leveled, "cut" | "remark">;

/** Whether its values have distances, so that a row without one has no place among them. */
export function isContinuous({ field, part }: Source): boolean {
  return field.type !== "string" && field.type !== "boolean" && !(part && CYCLES[part]);
}

async function cutWords(rows: ChartRows, source: Source, most: number): Promise<Cutting> {
  const distinct = await rows.countWords(source);
  const isFolded = distinct > most;
  const { compare } = new Intl.Collator("en", { numeric: true });
  const words = (await rows.commonestWords(source, isFolded ? most - 1 : most)).toSorted(compare);
  const levels: Level[] = words.map((text) => ({
    label: text.trim() === "" ? "(empty)" : shorten(text, LONGEST_LABEL),
  }));
  const others = plural(distinct - words.length, "value");
  return {
    scale: "words",
    levels: isFolded ? [...levels, { label: "(other)", isRest: true }] : levels,
    cut: { words },
    remark: isFolded
      ? `The ${formatCount(words.length)} commonest values of ${quote(source.field.name)} are shown, and ${others} are folded into (other).`
      : undefined,
  };
}

async function cutNumbers(rows: ChartRows, source: Source, room: Room): Promise<Cutting> {
  const { field, part } = source;
  const cycle = part && CYCLES[part];
  if (cycle)
    return { scale: "steps", levels: cycle.labels.map((label) => ({ label })), cut: { cycle: part } };
  if (field.type === "boolean")
    return { scale: "steps", levels: [{ label: "false" }, { label: "true" }], cut: { starts: [0, 1] } };

  const { levels, remark } = await numberLevels(rows, source, room);
  const starts = levels.map(({ start = 0 }) => start);
  return { scale: isTime(source) ? "time" : "number", levels, cut: { starts }, remark };
}

/** Rows with no value get a last level of their own. */
export async function levelRows(rows: ChartRows, source: Source, room: Room): Promise<Leveled> {
  const { name, type } = source.field;
  const { scale, levels, cut, remark } =
    type === "string" ? await cutWords(rows, source, room.words) : await cutNumbers(rows, source, room);
  const { missing, nonFinite } = await rows.gaps(source);
  const label = nonFinite > 0 ? "(no finite value)" : "(missing)";
  const rest = missing + nonFinite > 0 ? [{ label, isRest: true }] : [];
  const axis = { title: nameWithPart(name, source.part), scale, levels: [...levels, ...rest] };
  return { source, axis, cut, gapLevel: levels.length, remark };
}
