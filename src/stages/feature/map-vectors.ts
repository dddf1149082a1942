// Stages that change each value of a vector, and keep what its slots stand for.
import type { Pace } from "../../base/pace.ts";
import { Problem, type Fault, type Fix } from "../../base/problem.ts";
import { formatCount, plural, quote } from "../../base/words.ts";
import { param } from "../../pipeline/params.ts";
import type { VectorColumn } from "../../table/column.ts";
import { requireField, type Field, type Schema, type Slot } from "../../table/schema.ts";
import { vectorSize } from "../../table/slots.ts";
import { rowReader } from "../../table/sparse-rows.ts";
import { vectorColumnOf, type Table } from "../../table/table.ts";
import { VectorBuilder } from "../../table/vector-builder.ts";
import { requireNoneMissing } from "./invalid-values.ts";

const ROWS_PER_CHUNK = 1024;
const VALUES_PER_CHUNK = 2 ** 18;
/** Vectors wider than this are taken to be sparse. */
const WIDE = 10_000;
/** A gigabyte. */
const MOST_FILLED_VALUES = 2 ** 27;

export const vectorCol = param.column({
  label: "Vector",
  help: "The vector column to scale.",
  accepts: ["vector"],
  common: true,
});

export const scaledCol = param.output({
  label: "New column",
  help: "The name of the new vector column.",
  gives: "vector",
  starter: "scaled",
  common: true,
});

/** The new values are amounts, so no slot is a category any more. */
export function mappedField(input: Schema, inputCol: string, name: string): Field {
  const { slots, segments, hasFullNames, unscaled = inputCol } = requireField(input, inputCol);
  const amounts = (list?: Slot[]): Slot[] | undefined => list?.map((slot) => ({ name: slot.name }));
  return {
    name,
    type: "vector",
    slots: amounts(slots),
    segments: segments?.map((segment) => ({ ...segment, slots: amounts(segment.slots) })),
    hasFullNames,
    unscaled,
  };
}

export function vectorsIn(table: Table, name: string): VectorColumn {
  requireNoneMissing(table, name);
  return vectorColumnOf(table, name);
}

/** What in a stage turns zeros into other numbers, and how to do without that. */
export interface ZeroFilling {
  cause: string;
  advice: string;
  fixes: Fix[];
}

export function fillingWarning(
  { cause, ...rest }: ZeroFilling,
  input: Schema,
  name: string,
): Fault | undefined {
  const size = vectorSize(requireField(input, name)) ?? 0;
  if (size <= WIDE) return undefined;
  return {
    message: `${cause} fills in all ${formatCount(size)} slots of every row of ${quote(name)}.`,
    ...rest,
  };
}

export interface Mapping {
  map(slot: number, value: number, row: number): number;
  /** Unset where zero stays zero. */
  filling?: ZeroFilling;
}

export function storesEverySlot(column: VectorColumn): boolean {
  if (column.kind === "recoded") return storesEverySlot(column.source);
  if (column.kind !== "assembled") return column.kind === "dense";
  return column.parts.every((part) => part.kind === "number" || storesEverySlot(part));
}

function requireRoom({ cause, advice, fixes }: ZeroFilling, size: number, rowCount: number): void {
  if (size * rowCount <= MOST_FILLED_VALUES) return;
  throw new Problem(
    `${cause} would fill in ${plural(size, "slot")} in each of ${plural(rowCount, "row")}, which is more than memory holds.`,
    advice,
    { fixes },
  );
}

async function mapToDense(
  column: VectorColumn,
  rowCount: number,
  { map }: Mapping,
  pace: Pace,
): Promise<VectorColumn> {
  const { size } = column;
  const values = new Float64Array(size * rowCount);
  const read = rowReader(column);
  let first = 0;
  function write(slot: number, value: number): void {
    values[first + slot] = value;
  }
  function mapRows(start: number, end: number): void {
    for (let row = start; row < end; row++) {
      first = row * size;
      read(row, write);
      for (let slot = 0; slot < size; slot++) values[first + slot] = map(slot, values[first + slot], row);
    }
  }
  await pace.inChunks(rowCount, mapRows, Math.ceil(VALUES_PER_CHUNK / (size + 1)));
  return { kind: "dense", size, values, rows: null, missing: null };
}

async function mapToSparse(
  column: VectorColumn,
  rowCount: number,
  { map }: Mapping,
  pace: Pace,
): Promise<VectorColumn> {
  const builder = new VectorBuilder();
  const read = rowReader(column);
  let row = 0;
  function write(slot: number, value: number): void {
    const mapped = map(slot, value, row);
    if (mapped !== 0) builder.addEntry(slot, mapped);
  }
  function mapRows(start: number, end: number): void {
    for (row = start; row < end; row++) {
      read(row, write);
      builder.endRow(column.size);
    }
  }
  await pace.inChunks(rowCount, mapRows, ROWS_PER_CHUNK);
  return builder.finish();
}

/** Sparse vectors stay sparse, unless the mapping fills in their zeros. */
export function mapVectors(
  column: VectorColumn,
  rowCount: number,
  mapping: Mapping,
  pace: Pace,
): Promise<VectorColumn> {
  if (storesEverySlot(column) || rowCount === 0) return mapToDense(column, rowCount, mapping, pace);
  if (!mapping.filling) return mapToSparse(column, rowCount, mapping, pace);
  requireRoom(mapping.filling, column.size, rowCount);
  return mapToDense(column, rowCount, mapping, pace);
}
