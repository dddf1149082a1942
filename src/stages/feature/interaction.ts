import { Problem } from "../../base/problem.ts";
import { quote } from "../../base/words.ts";
import { param } from "../../pipeline/params.ts";
import { defineStage } from "../../pipeline/stage.ts";
import type { NumberColumn, VectorColumn } from "../../table/column.ts";
import { requireField, type Field, type Segment, type Slot } from "../../table/schema.ts";
import { segmentsOf, sizeOf, slotAt } from "../../table/slots.ts";
import { rowReader } from "../../table/sparse-rows.ts";
import { columnOf, segmentsIn, withColumn, type Table } from "../../table/table.ts";
import { requireNoneMissing } from "./invalid-values.ts";
import { scaledCol } from "./map-vectors.ts";
import { buildVectors, type RowWriter } from "./picked-slots.ts";
import { productField } from "./products.ts";

const params = {
  inputCols: param.columns({
    label: "Columns",
    help: "The columns to multiply. A numbered category counts as one slot for each of its values.",
    accepts: ["integer", "double", "vector"],
    offersIndexer: true,
    startsWith: 2,
    common: true,
    brief: "{}",
  }),
  outputCol: { ...scaledCol, starter: "products" },
};

/** A column as a factor of the products. */
interface Factor {
  segments: Segment[];
  /** The slots that hold a category, ascending. Each is spread over one place for each of its values. */
  spread: { slot: number; count: number }[];
  size: number;
}

/** The 0 or 1 of a one-hot slot or of a Binarizer stays as it is. */
const categoriesOf = ({ categories = [], marks, isBinary }: Slot): string[] =>
  marks === undefined && !isBinary && categories.length > 1 ? categories : [];

function factorOf(segments: Segment[]): Factor {
  const spread: Factor["spread"] = [];
  let first = 0;
  for (const { size, slots = [] } of segments) {
    for (const [place, slot] of slots.entries()) {
      if (categoriesOf(slot).length > 0)
        spread.push({ slot: first + place, count: categoriesOf(slot).length });
    }
    first += size;
  }
  return { segments, spread, size: spread.reduce((size, { count }) => size + count - 1, first) };
}

function namesOf({ segments }: Factor): string[] {
  return Array.from({ length: sizeOf(segments) }, (_, index) => slotAt(segments, index)).flatMap((slot) =>
    categoriesOf(slot).length > 0
      ? categoriesOf(slot).map((category) => `${slot.source ?? slot.name}=${category}`)
      : slot.name,
  );
}

const sizeOfAll = (factors: Factor[]): number => factors.reduce((size, factor) => size * factor.size, 1);

function interactionField(name: string, factors: Factor[]): Field {
  return productField(name, sizeOfAll(factors), "inputCols", () =>
    factors
      .map(namesOf)
      .reduce((heads, tails) => heads.flatMap((head) => tails.map((tail) => `${head} × ${tail}`))),
  );
}

type Entry = [place: number, value: number];

function entryReader(table: Table, name: string, { spread }: Factor): (row: number) => Entry[] {
  requireNoneMissing(table, name);
  const read = rowReader(columnOf(table, name) as NumberColumn | VectorColumn);
  return (row) => {
    const entries: Entry[] = [];
    let [next, shift] = [0, 0];
    function addCategory(category: number): void {
      const { slot, count } = spread[next++];
      if (!Number.isInteger(category) || category < 0 || category >= count) {
        throw new Problem(
          `inputCols: ${quote(name)} holds ${category}, which is none of its categories.`,
          "Have its indexer skip or keep such rows.",
          { param: "inputCols" },
        );
      }
      entries.push([slot + shift + category, 1]);
      shift += count - 1;
    }
    read(row, (slot, value) => {
      while (next < spread.length && spread[next].slot < slot) addCategory(0);
      if (spread[next]?.slot === slot) addCategory(value);
      else entries.push([slot + shift, value]);
    });
    while (next < spread.length) addCategory(0);
    return entries;
  };
}

export const interaction = defineStage({
  name: "Interaction",
  title: "Products of columns",
  help: "Multiplies columns together, so that a linear model can let the effect of one depend on another.",
  family: "Features",
  followsSpark: {
    level: "exact",
    note: "It also takes vectors whose slots have no names, which Spark refuses.",
  },
  id: "interact",
  params,

  adds({ inputCols, outputCol }, input): Field[] {
    const fields = inputCols.map((name) => requireField(input, name));
    // An indexer's categories are known only once it is fitted.
    const pieces = fields.map((field) => (field.source && !field.categories ? undefined : segmentsOf(field)));
    if (!pieces.every((piece) => piece !== undefined)) return [{ name: outputCol, type: "vector" }];
    return [interactionField(outputCol, pieces.map(factorOf))];
  },

  async transform(_model, { inputCols, outputCol }, table, pace): Promise<Table> {
    const factors = inputCols.map((name) => factorOf(segmentsIn(table, name)));
    const field = interactionField(outputCol, factors);
    const readers = inputCols.map((name, index) => entryReader(table, name, factors[index]));
    const writeRow: RowWriter = (row, write) => {
      let products: Entry[] = [[0, 1]];
      for (const [index, read] of readers.entries()) {
        const entries = read(row);
        products = products.flatMap(([head, product]) =>
          entries.map(([place, value]): Entry => [head * factors[index].size + place, product * value]),
        );
      }
      for (const [slot, value] of products) write(slot, value);
    };
    const size = sizeOfAll(factors);
    return withColumn(
      table,
      field,
      await buildVectors({ size, rowCount: table.rowCount, isDense: size === 1 }, writeRow, pace),
    );
  },
});
