import { param, type ValuesOf } from "../../pipeline/params.ts";
import { defineStage } from "../../pipeline/stage.ts";
import { requireField, type Field, type Segment } from "../../table/schema.ts";
import { segmentsOf, sizeOf, slotAt } from "../../table/slots.ts";
import { rowReader } from "../../table/sparse-rows.ts";
import { segmentsIn, withColumn, type Table } from "../../table/table.ts";
import { scaledCol, storesEverySlot, vectorCol, vectorsIn } from "./map-vectors.ts";
import { buildVectors, type RowWriter } from "./picked-slots.ts";
import { productField } from "./products.ts";

const params = {
  inputCol: { ...vectorCol, help: "The vector column to expand." },
  degree: param.integer({
    label: "Degree",
    help: "The most slots in one product. With 2, x and y become x, x², y, x × y and y².",
    min: 1,
    default: 2,
    worthTrying: [1, 2, 3],
    common: true,
    brief: "degree {}",
  }),
  outputCol: { ...scaledCol, starter: "expanded" },
};

/** How many products of at most `degree` factors there are, with the empty one. */
function termCount(slotCount: number, degree: number): number {
  let count = 1;
  for (let step = 1; step <= Math.min(slotCount, degree) && count < Infinity; step++)
    count = (count * (Math.max(slotCount, degree) + step)) / step;
  return Math.round(count);
}

/**
 * Visits every product of the ascending `slots`, with its place in Spark's order: by the power of the last slot, then of
 * the one before, and so on. `times` multiplies a product by the slot at a place in `slots` to a power.
 */
function expand<T>(
  slots: readonly number[],
  degree: number,
  one: T,
  times: (product: T, at: number, power: number) => T,
  visit: (place: number, product: T) => void,
): void {
  function extend(product: T, place: number, count: number, degreeLeft: number): void {
    for (let at = 0; at < count; at++) {
      let next = place;
      for (let power = 1; power <= degreeLeft; power++) {
        next += termCount(slots[at], degreeLeft - power + 1);
        const longer = times(product, at, power);
        visit(next, longer);
        if (power < degreeLeft) extend(longer, next, at, degreeLeft - power);
      }
    }
  }
  extend(one, -1, slots.length, degree);
}

function powerName(name: string, power: number): string {
  if (power === 1) return name;
  return /[×^=]/.test(name) ? `(${name})^${power}` : `${name}^${power}`;
}

function expandedField({ outputCol, degree }: ValuesOf<typeof params>, segments: Segment[]): Field {
  const size = sizeOf(segments);
  return productField(outputCol, termCount(size, degree) - 1, "degree", () => {
    const names: string[] = [];
    const times = (factors: string[], slot: number, power: number): string[] => [
      powerName(slotAt(segments, slot).name, power),
      ...factors,
    ];
    expand(
      [...Array(size).keys()],
      degree,
      [],
      times,
      (place, factors) => (names[place] = factors.join(" × ")),
    );
    return names;
  });
}

export const polynomialExpansion = defineStage({
  name: "PolynomialExpansion",
  title: "Powers and products",
  help: "Adds the powers and products of a vector's slots, so that a linear model can follow curves.",
  family: "Features",
  followsSpark: { level: "exact" },
  id: "expand",
  params,

  adds(values, input): Field[] {
    const segments = segmentsOf(requireField(input, values.inputCol));
    return [segments ? expandedField(values, segments) : { name: values.outputCol, type: "vector" }];
  },

  async transform(_model, values, table, pace): Promise<Table> {
    const column = vectorsIn(table, values.inputCol);
    const field = expandedField(values, segmentsIn(table, values.inputCol));
    const read = rowReader(column);
    const writeRow: RowWriter = (row, write) => {
      const [slots, amounts]: number[][] = [[], []];
      read(row, (slot, value) => {
        slots.push(slot);
        amounts.push(value);
      });
      expand<number>(slots, values.degree, 1, (product, at, power) => product * amounts[at] ** power, write);
    };
    const shape = {
      size: termCount(column.size, values.degree) - 1,
      rowCount: table.rowCount,
      isDense: storesEverySlot(column),
    };
    return withColumn(table, field, await buildVectors(shape, writeRow, pace));
  },
});
