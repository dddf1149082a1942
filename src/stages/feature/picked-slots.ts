// A vector of some of another's slots, which keep their names and categories.
import type { Pace } from "../../base/pace.ts";
import type { VectorColumn } from "../../table/column.ts";
import type { Field, Slot } from "../../table/schema.ts";
import { segmentsOf, slotAt } from "../../table/slots.ts";
import { rowReader } from "../../table/sparse-rows.ts";
import { VectorBuilder } from "../../table/vector-builder.ts";
import type { SlotNames } from "../slot-names.ts";
import { storesEverySlot } from "./map-vectors.ts";

const ROWS_PER_CHUNK = 2048;

/** `names` take the place of those that a hashed slot has. */
export function pickedField(
  source: Field,
  name: string,
  picked: readonly number[],
  names: SlotNames = {},
): Field {
  const segments = segmentsOf(source);
  const slotOf = (slot: number): Slot => {
    const known = segments ? slotAt(segments, slot) : { name: `${source.name}_${slot}` };
    return { ...known, name: names[slot] ?? known.name };
  };
  const { isCentred, unscaled } = source;
  return { name, type: "vector", slots: picked.map(slotOf), hasFullNames: true, isCentred, unscaled };
}

/** Gives `write` a row's entries, each slot at most once and in any order. */
export type RowWriter = (row: number, write: (slot: number, value: number) => void) => void;

/** Dense rows take less room and time where few values are 0. */
export async function buildVectors(
  { size, rowCount, isDense }: { size: number; rowCount: number; isDense: boolean },
  writeRow: RowWriter,
  pace: Pace,
): Promise<VectorColumn> {
  const chunk = isDense ? Math.ceil((ROWS_PER_CHUNK * 64) / (size + 64)) : ROWS_PER_CHUNK;
  if (isDense || rowCount === 0) {
    const values = new Float64Array(size * rowCount);
    await pace.inChunks(
      rowCount,
      (start, end) => {
        for (let row = start; row < end; row++)
          writeRow(row, (slot, value) => (values[row * size + slot] = value));
      },
      chunk,
    );
    return { kind: "dense", size, values, rows: null, missing: null };
  }
  const builder = new VectorBuilder();
  function addRow(row: number): void {
    const entries: [slot: number, value: number][] = [];
    writeRow(row, (slot, value) => entries.push([slot, value]));
    entries.sort(([left], [right]) => left - right);
    for (const [slot, value] of entries) {
      if (value !== 0) builder.addEntry(slot, value);
    }
    builder.endRow(size);
  }
  await pace.inChunks(
    rowCount,
    (start, end) => {
      for (let row = start; row < end; row++) addRow(row);
    },
    chunk,
  );
  return builder.finish();
}

export function pickSlots(
  column: VectorColumn,
  rowCount: number,
  picked: readonly number[],
  pace: Pace,
): Promise<VectorColumn> {
  const places = new Map(picked.map((slot, place) => [slot, place]));
  const read = rowReader(column);
  const writeRow: RowWriter = (row, write) =>
    read(row, (slot, value) => {
      const place = places.get(slot);
      if (place !== undefined) write(place, value);
    });
  return buildVectors({ size: picked.length, rowCount, isDense: storesEverySlot(column) }, writeRow, pace);
}
