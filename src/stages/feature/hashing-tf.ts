import { murmur3 } from "../../math/murmur3.ts";
import { param, type ValuesOf } from "../../pipeline/params.ts";
import { defineStage } from "../../pipeline/stage.ts";
import { isMissing, numberAt, storedRow, type ArrayColumn, type NumberColumn } from "../../table/column.ts";
import { NUMERIC, type Field } from "../../table/schema.ts";
import { withColumn, type Table } from "../../table/table.ts";
import { binary, countsCol, countWords, listsIn, requireListsOf, wordsCol } from "./words.ts";

export const HASH_SEED = 42;

export const numFeatures = param.integer({
  label: "Slots",
  help: "The size of the vector. With too few, different words share a slot.",
  default: 2 ** 18,
  min: 1,
  max: 2 ** 31 - 1,
  worthTrying: [10, 100, 1000, 2 ** 12, 2 ** 15, 2 ** 18],
  common: true,
  brief: "{} slots",
});

const params = {
  inputCol: wordsCol,
  numFeatures,
  binary,
  outputCol: countsCol,
};

/** Spark hashes a word by its UTF-8, and a number by its eight bytes. */
function itemHasher({ items, itemType }: ArrayColumn): (item: number) => number {
  if (items.kind === "text") {
    return (item) => {
      const stored = storedRow(items, item);
      if (items.missing?.[stored]) return HASH_SEED;
      return murmur3(items.bytes, HASH_SEED, items.offsets[stored], items.offsets[stored + 1]);
    };
  }
  const bytes = new Uint8Array(8);
  const view = new DataView(bytes.buffer);
  return (item) => {
    if (isMissing(items, item)) return HASH_SEED;
    const value = numberAt(items as NumberColumn, item);
    if (itemType === "integer") view.setBigInt64(0, BigInt(value), true);
    else view.setFloat64(0, value, true);
    return murmur3(bytes, HASH_SEED);
  };
}

export function slotHasher(lists: ArrayColumn, size: number): (item: number) => number {
  const hashOf = itemHasher(lists);
  return (item) => {
    const remainder = hashOf(item) % size;
    return remainder < 0 ? remainder + size : remainder;
  };
}

function hashedField({ inputCol, outputCol, numFeatures: size }: ValuesOf<typeof params>): Field {
  return {
    name: outputCol,
    type: "vector",
    segments: [{ name: outputCol, size, hashedFrom: inputCol }],
  };
}

export const hashingTF = defineStage({
  name: "HashingTF",
  title: "Hash words",
  help: "Counts each row's words into a vector of fixed size, with no vocabulary to learn.",
  family: "Text",
  followsSpark: { level: "exact" },
  id: "hash",
  params,

  adds(values, input): Field[] {
    requireListsOf(input, values.inputCol, ["string", ...NUMERIC]);
    return [hashedField(values)];
  },

  async transform(_model, values, table, pace): Promise<Table> {
    const size = values.numFeatures;
    const lists = listsIn(table, values.inputCol);
    const slotOf = slotHasher(lists, size);
    const counts = await countWords(lists, table.rowCount, { size, slotOf, binary: values.binary }, pace);
    return withColumn(table, hashedField(values), counts);
  },
});
