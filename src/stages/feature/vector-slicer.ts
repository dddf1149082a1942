import { Problem } from "../../base/problem.ts";
import { plural, quote, suggest } from "../../base/words.ts";
import { param, type ValuesOf } from "../../pipeline/params.ts";
import { defineStage } from "../../pipeline/stage.ts";
import { requireField, type Field, type Segment } from "../../table/schema.ts";
import { segmentsOf, sizeOf } from "../../table/slots.ts";
import { segmentsIn, withColumn, type Table } from "../../table/table.ts";
import { scaledCol, vectorCol, vectorsIn } from "./map-vectors.ts";
import { pickedField, pickSlots } from "./picked-slots.ts";

const areDistinct = (list: unknown[]): boolean => new Set(list).size === list.length;

const params = {
  inputCol: { ...vectorCol, help: "The vector column to take slots from." },
  indices: param.numbers({
    label: "Slots by number",
    help: "The slots to keep, counting from 0. They come first, in this order.",
    default: [],
    starter: [0],
    common: true,
    rule: {
      holds: (list) => list.every((slot) => Number.isInteger(slot) && slot >= 0) && areDistinct(list),
      expects: "a list of different whole numbers from 0",
    },
  }),
  names: param.texts({
    label: "Slots by name",
    help: "The slots to keep, by their names, which are those of the columns that were assembled.",
    default: [],
    common: true,
    rule: { holds: areDistinct, expects: "a list of different names" },
  }),
  outputCol: { ...scaledCol, starter: "sliced" },
};

type Values = ValuesOf<typeof params>;

function slotsByName(segments: Segment[]): Map<string, number> {
  const found = new Map<string, number>();
  let first = 0;
  for (const { size, slots, names } of segments) {
    for (const [place, name] of (names ?? slots?.map((slot) => slot.name) ?? []).entries())
      found.set(name, first + place);
    first += size;
  }
  return found;
}

export function pickedBy({ inputCol, indices, names }: Values, segments: Segment[]): number[] {
  const size = sizeOf(segments);
  const beyond = indices.find((slot) => slot >= size);
  if (beyond !== undefined)
    throw new Problem(
      `indices has ${beyond}, but ${quote(inputCol)} has ${plural(size, "slot")}.`,
      "Slots count from 0.",
      { param: "indices" },
    );
  const known = slotsByName(segments);
  const named = names.map((name) => {
    const slot = known.get(name);
    if (slot !== undefined && !indices.includes(slot)) return slot;
    if (slot !== undefined)
      throw new Problem(
        `names: ${quote(name)} is slot ${slot}, which indices has too.`,
        "Keep one of them.",
        { param: "names" },
      );
    const advice =
      known.size > 0 ? suggest(name, [...known.keys()]) : "Its slots have no names, so use indices.";
    throw new Problem(`names: ${quote(inputCol)} has no slot ${quote(name)}.`, advice, { param: "names" });
  });
  return [...indices, ...named];
}

export const vectorSlicer = defineStage({
  name: "VectorSlicer",
  title: "Keep some slots",
  help: "Makes a shorter vector of the slots that you choose.",
  family: "Selection",
  followsSpark: { level: "exact" },
  id: "slice",
  params,

  adds(values, input): Field[] {
    if (values.indices.length + values.names.length === 0)
      throw new Problem("indices and names are both empty.", "Choose at least one slot.", {
        param: "indices",
      });
    const source = requireField(input, values.inputCol);
    const segments = segmentsOf(source);
    return [
      segments
        ? pickedField(source, values.outputCol, pickedBy(values, segments))
        : { name: values.outputCol, type: "vector" },
    ];
  },

  async transform(_model, values, table, pace): Promise<Table> {
    const picked = pickedBy(values, segmentsIn(table, values.inputCol));
    const field = pickedField(requireField(table.schema, values.inputCol), values.outputCol, picked);
    return withColumn(
      table,
      field,
      await pickSlots(vectorsIn(table, values.inputCol), table.rowCount, picked, pace),
    );
  },
});
