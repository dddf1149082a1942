// What the positions of a vector stand for, without an object for each of a million.
import type { Field, Segment, Slot } from "./schema.ts";

/** Undefined while the vector's size is not known. A column of numbers is one slot. */
export function segmentsOf({
  name,
  type,
  categories,
  source,
  isBinary,
  slots,
  segments,
}: Field): Segment[] | undefined {
  if (type !== "vector")
    return [
      {
        name,
        size: 1,
        slots: [
          {
            name,
            ...(categories && { categories }),
            ...(source && { source }),
            ...(isBinary && { isBinary }),
          },
        ],
      },
    ];
  return slots ? [{ name, size: slots.length, slots }] : segments;
}

export function sizeOf(segments: readonly Segment[]): number {
  return segments.reduce((total, { size }) => total + size, 0);
}

/** Where the schema tells it. */
export function vectorSize(field: Field): number | undefined {
  const segments = segmentsOf(field);
  return segments && sizeOf(segments);
}

/** The segment that a position falls in, and its place there. */
export function locate(segments: readonly Segment[], index: number): { segment: Segment; place: number } {
  let place = index;
  for (const segment of segments) {
    if (place < segment.size) return { segment, place };
    place -= segment.size;
  }
  throw new RangeError(`There is no slot ${index}`);
}

export function slotAt(segments: readonly Segment[], index: number): Slot {
  const { segment, place } = locate(segments, index);
  return segment.slots?.[place] ?? { name: segment.names?.[place] ?? `${segment.name}_${place}` };
}

/** A vector field: with `slots` where all have names, and else with `segments`. */
export function vectorField(name: string, segments: Segment[] | undefined): Field {
  if (!segments?.every(({ slots }) => slots)) return { name, type: "vector", segments };
  return { name, type: "vector", slots: segments.flatMap(({ slots = [] }) => slots) };
}
