import { isRecord, rowsWhere } from "../../base/collections.ts";
import { CHUNK_ROWS, type Pace } from "../../base/pace.ts";
import type { Problem } from "../../base/problem.ts";
import { joinWords, plural, quote } from "../../base/words.ts";
import { param } from "../../pipeline/params.ts";
import { HANDLE_INVALID } from "../../pipeline/shared-params.ts";
import { defineStage, type View } from "../../pipeline/stage.ts";
import type { RecodedColumn, Recoding, VectorColumn } from "../../table/column.ts";
import { isTexts, requireField, type Slot } from "../../table/schema.ts";
import { forEachEntry, isMostlyZero } from "../../table/sparse-rows.ts";
import { slotsOf, takeRows, vectorColumnOf, withColumn, type Table } from "../../table/table.ts";
import { readSlot } from "../../table/vector.ts";
import { requireWidth } from "../width.ts";
import { unseenCategory } from "./invalid-values.ts";

/** Most slots show themselves continuous within this many rows. */
const SEARCH_ROWS = 2048;
const UNSEEN = "__unknown";

export interface Model {
  names: string[];
  /** By slot, or null where the slot is continuous. */
  recodings: (Recoding | null)[];
}

const params = {
  inputCol: param.column({
    label: "Vector",
    help: "The vector column to look through.",
    accepts: ["vector"],
  }),
  maxCategories: param.integer({
    label: "Most values",
    help: "A column with at most this many values is categorical.",
    default: 20,
    min: 2,
    worthTrying: [4, 8, 12, 20, 31],
    common: true,
    brief: "up to {} values",
  }),
  handleInvalid: param.choice({
    label: "Unseen values",
    help: "Stop with an error, skip those rows, or keep them as one more category.",
    options: HANDLE_INVALID,
    default: "error",
    starter: "keep",
    common: true,
  }),
  outputCol: param.output({
    label: "New column",
    help: "The name of the indexed vector column.",
    gives: "vector",
    starter: "indexed",
    common: true,
  }),
};

/** The slot's distinct values, or null as soon as there are more than `most`. */
async function fewValues(
  column: VectorColumn,
  slot: number,
  rowCount: number,
  most: number,
  pace: Pace,
): Promise<Set<number> | null> {
  const distinct = new Set<number>();
  const values = new Float64Array(SEARCH_ROWS);
  for (let start = 0; start < rowCount; start += SEARCH_ROWS) {
    await pace.checkpoint();
    const count = Math.min(SEARCH_ROWS, rowCount - start);
    readSlot(column, slot, start, start + count, values);
    for (let index = 0; index < count; index++) {
      if (index === 0 || values[index] !== values[index - 1]) distinct.add(values[index]);
    }
    if (distinct.size > most) return null;
  }
  return distinct;
}

/** Zero, if present, is category 0, so that sparse vectors stay sparse. The rest follow in ascending order. */
function recodingOf(distinct: Set<number>): Recoding {
  const seen = Float64Array.from(distinct).toSorted();
  const zero = seen.indexOf(0);
  const codes = Int32Array.from(seen, (_, position) => (position < zero ? position + 1 : position));
  if (zero >= 0) codes[zero] = 0;
  return { seen, codes };
}

async function recodingsBySlot(
  column: VectorColumn,
  rowCount: number,
  most: number,
  pace: Pace,
): Promise<Model["recodings"]> {
  const recodings: Model["recodings"] = [];
  for (let slot = 0; slot < column.size; slot++) {
    const distinct = await fewValues(column, slot, rowCount, most, pace);
    recodings.push(distinct && recodingOf(distinct));
  }
  return recodings;
}

async function recodingsByEntry(
  column: VectorColumn,
  rowCount: number,
  most: number,
  pace: Pace,
): Promise<Model["recodings"]> {
  const held = new Map<number, { distinct: Set<number>; rows: number }>();
  await forEachEntry(column, rowCount, pace, (slot, value) => {
    let tally = held.get(slot);
    if (!tally) held.set(slot, (tally = { distinct: new Set(), rows: 0 }));
    if (tally.distinct.size <= most) tally.distinct.add(value);
    tally.rows++;
  });
  const recodings = Array<Recoding | null>(column.size).fill(recodingOf(new Set([0])));
  for (const [slot, { distinct, rows }] of held) {
    if (rows < rowCount) distinct.add(0);
    recodings[slot] = distinct.size > most ? null : recodingOf(distinct);
  }
  return recodings;
}

function isRecoding(value: unknown): boolean {
  if (!isRecord(value) || !(value.seen instanceof Float64Array) || !(value.codes instanceof Int32Array))
    return false;
  return (
    value.codes.length === value.seen.length &&
    value.codes.toSorted().every((code, position) => code === position)
  );
}

function categoriesOf({ seen, codes }: Recoding): string[] {
  const categories = Array<string>(seen.length);
  for (const [position, value] of seen.entries()) categories[codes[position]] = String(value);
  return categories;
}

function unseenValue(
  column: RecodedColumn,
  slot: number,
  row: number,
  name: string,
  known: Recoding,
): Problem {
  const value = new Float64Array(1);
  readSlot(column.source, slot, row, row + 1, value);
  const seen = joinWords(categoriesOf(known), "or");
  return unseenCategory(
    Number.isNaN(value[0])
      ? `${quote(name)} has a missing value, which is never one of its categories.`
      : `${quote(name)} has the value ${value[0]}, but in the rows that VectorIndexer learned from it was only ever ${seen}.`,
  );
}

async function forEachUnseen(
  column: RecodedColumn,
  rowCount: number,
  pace: Pace,
  visit: (row: number, slot: number, recoding: Recoding) => void,
): Promise<void> {
  if (isMostlyZero(column.source, rowCount)) {
    await forEachEntry(column, rowCount, pace, (slot, code, row) => {
      const recoding = column.recodings[slot];
      if (code === recoding?.seen.length) visit(row, slot, recoding);
    });
    return;
  }
  const codes = new Float64Array(Math.min(rowCount, CHUNK_ROWS));
  for (const [slot, recoding] of column.recodings.entries()) {
    if (!recoding) continue;
    await pace.inChunks(rowCount, (start, end) => {
      readSlot(column, slot, start, end, codes);
      for (let row = start; row < end; row++) {
        if (codes[row - start] === recoding.seen.length) visit(row, slot, recoding);
      }
    });
  }
}

export const vectorIndexer = defineStage({
  name: "VectorIndexer",
  title: "Find categories",
  help: "Marks the columns with few distinct values as categorical, so that trees split them by sets and not by order.",
  family: "Features",
  followsSpark: { level: "exact" },
  id: "index",
  params,
  adds: ({ inputCol, outputCol }, input) => [
    { name: outputCol, type: "vector", slots: requireField(input, inputCol).slots },
  ],

  async fit({ inputCol, maxCategories }, table, pace): Promise<Model> {
    const column = vectorColumnOf(table, inputCol);
    const find = isMostlyZero(column, table.rowCount) ? recodingsByEntry : recodingsBySlot;
    const recodings = await find(column, table.rowCount, maxCategories, pace);
    return { names: slotsOf(table, inputCol).map((slot) => slot.name), recodings };
  },

  async transform({ names, recodings }, { inputCol, outputCol, handleInvalid }, table, pace): Promise<Table> {
    const source = requireWidth(table, inputCol, recodings.length);
    const column: RecodedColumn = { kind: "recoded", size: source.size, source, recodings };
    const slots = slotsOf(table, inputCol).map((slot, index): Slot => {
      const recoding = recodings[index];
      if (!recoding) return slot;
      // A slot that had categories keeps their names.
      const seen = categoriesOf(recoding).map((value) => slot.categories?.[Number(value)] ?? value);
      return {
        ...slot,
        categories: [...seen, ...(handleInvalid === "keep" ? [UNSEEN] : [])],
      };
    });
    const output = withColumn(table, { name: outputCol, type: "vector", slots }, column);
    if (handleInvalid === "keep") return output;

    const isUnseen = new Uint8Array(table.rowCount);
    await forEachUnseen(column, table.rowCount, pace, (row, slot, recoding) => {
      if (handleInvalid === "error") throw unseenValue(column, slot, row, names[slot], recoding);
      isUnseen[row] = 1;
    });
    if (!isUnseen.includes(1)) return output;
    const knownRows = rowsWhere(table.rowCount, (row) => isUnseen[row] === 0);
    return takeRows(output, knownRows);
  },

  isModel(value): boolean {
    if (!isRecord(value) || !isTexts(value.names) || !Array.isArray(value.recodings)) return false;
    return (
      value.names.length === value.recodings.length &&
      value.recodings.every((each) => each === null || isRecoding(each))
    );
  },

  show({ names, recodings }, { maxCategories }): View[] {
    const rows = recodings.flatMap((recoding, slot) =>
      recoding ? [[names[slot], categoriesOf(recoding).join(", ")]] : [],
    );
    const continuous = names.filter((_, slot) => !recodings[slot]);
    const text = `With more than ${plural(maxCategories, "value")}, and so left as numbers: ${joinWords(continuous, "and", 20) || "none"}.`;
    const note: View = { kind: "note", text };
    if (rows.length === 0) return [note];
    return [{ kind: "table", title: "Made categorical", columns: ["Column", "Categories"], rows }, note];
  },
});
