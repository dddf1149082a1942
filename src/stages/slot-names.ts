// Names for the few slots that a model shows, so that it need not keep those of a million.
import { isRecord } from "../base/collections.ts";
import type { Pace } from "../base/pace.ts";
import { findField, type Segment } from "../table/schema.ts";
import { slotAt } from "../table/slots.ts";
import { columnOf, segmentsIn, type Table } from "../table/table.ts";
import { termsInSlots } from "./feature/hashed-columns.ts";
import { wordsInSlots } from "./feature/hashed-words.ts";

const MOST_WORDS = 3;

export type SlotNames = Record<number, string>;

export function isSlotNames(value: unknown): value is SlotNames {
  return isRecord(value) && Object.values(value).every((name) => typeof name === "string");
}

export function slotName(names: SlotNames, slot: number): string {
  return names[slot] ?? `slot ${slot}`;
}

function listWords(words: string[]): string {
  const first = words.slice(0, MOST_WORDS).map((word) => (word.trim() === "" ? "(blank)" : word));
  return first.join(", ") + (words.length > MOST_WORDS ? ` +${words.length - MOST_WORDS}` : "");
}

async function hashedInto(
  { size, hashedFrom = "", hashedColumns }: Segment,
  slots: number[],
  table: Table,
  pace: Pace,
): Promise<Map<number, string[]>> {
  if (hashedColumns) return termsInSlots(table, hashedColumns, { size, slots }, pace);
  const lists = findField(table.schema, hashedFrom) && columnOf(table, hashedFrom);
  return lists?.kind === "array"
    ? wordsInSlots(lists, { rowCount: table.rowCount, size, slots }, pace)
    : new Map();
}

/** A hashed slot goes by the words of these rows that fall into it. */
export async function nameSlots(
  slots: readonly number[],
  table: Table,
  featuresCol: string,
  pace: Pace,
): Promise<SlotNames> {
  const segments = segmentsIn(table, featuresCol);
  const names = Object.fromEntries(slots.map((slot) => [slot, slotAt(segments, slot).name]));
  let end = 0;
  for (const segment of segments) {
    const { size } = segment;
    const first = end;
    end += size;
    const places = slots.map((slot) => slot - first).filter((place) => place >= 0 && place < size);
    if (places.length === 0) continue;
    for (const [place, words] of await hashedInto(segment, places, table, pace)) {
      if (words.length > 0) names[first + place] = listWords(words);
    }
  }
  return names;
}
