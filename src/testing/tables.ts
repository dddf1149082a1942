import { XorShiftRandom } from "../math/random.ts";
import { numberColumn } from "../table/column.ts";
import { columnOf } from "../table/table.ts";
import { TextBuilder } from "../table/text-builder.ts";
import { valueAt } from "../table/values.ts";

function typeOf(values) {
  const present = values.filter((value) => value !== null);
  if (typeof present[0] === "string") return "string";
  if (typeof present[0] === "boolean") return "boolean";
  if (typeof present[0] === "object") return "vector";
  return present.every((value) => Number.isInteger(value) && !Object.is(value, -0)) ? "integer" : "double";
}

function textColumn(values) {
  const builder = new TextBuilder(values.length);
  for (const value of values) {
    const bytes = new TextEncoder().encode(value ?? "");
    if (value === null) builder.appendMissing();
    else builder.append(bytes, 0, bytes.length);
  }
  return builder.finish();
}

function vectorColumn(vectors) {
  const stored = { size: vectors[0].size, missing: null, rows: null };
  const values = Float64Array.from(vectors.flatMap((vector) => vector.values));
  if (!vectors[0].indices) return { kind: "dense", ...stored, values };
  const offsets = new Uint32Array(vectors.length + 1);
  for (const [row, vector] of vectors.entries()) offsets[row + 1] = offsets[row] + vector.values.length;
  return {
    kind: "sparse",
    ...stored,
    offsets,
    values,
    indices: Int32Array.from(vectors.flatMap((vector) => vector.indices)),
  };
}

function buildColumn(values, type) {
  if (type === "string") return textColumn(values);
  if (type === "vector") return vectorColumn(values);
  const missing = values.includes(null) ? Uint8Array.from(values, (value) => Number(value === null)) : null;
  return numberColumn(Float64Array.from(values, Number), missing);
}

/** A table from lists of values by column name. Null is missing. */
export function tableOf(columns, types = {}) {
  const schema = Object.entries(columns).map(([name, values]) => ({
    name,
    type: types[name] ?? typeOf(values),
  }));
  return {
    rowCount: Object.values(columns)[0].length,
    schema,
    columns: schema.map(({ name, type }) => buildColumn(columns[name], type)),
  };
}

export function valuesOf(table, name) {
  const { type } = table.schema.find((field) => field.name === name);
  return Array.from({ length: table.rowCount }, (_, row) => valueAt(columnOf(table, name), type, row));
}

export function contentsOf(table) {
  return Object.fromEntries(table.schema.map(({ name }) => [name, valuesOf(table, name)]));
}

/** Made-up rentals: a label that depends on numbers, categories and their interactions, with noise. */
export function rentals(rowCount, seed = 1) {
  const random = new XorShiftRandom(seed);
  const below = (count) => Math.floor(random.nextDouble() * count);
  const rows = Array.from({ length: rowCount }, (_, id) => {
    const hour = below(24);
    const sky = [-2, 0, 3, 7][below(4)];
    const open = below(2);
    const warmth = (100 + below(3000)) / 100;
    const rain = below(4) === 0 ? below(500) / 10 : 0;
    const tilt = (below(2001) - 1000) / 1000;
    const rush = hour === 8 || hour === 17 ? 90 * open : 0;
    const label =
      Math.round(100 * (rush + 4 * warmth + (sky === 3 ? 40 : -sky) - rain + 20 * tilt * tilt + below(30))) /
      100;
    return { id, hour, sky, open, warmth, rain, tilt, label, weight: below(30) / 10, held: below(4) === 0 };
  });
  return Object.fromEntries(Object.keys(rows[0]).map((name) => [name, rows.map((row) => row[name])]));
}

export const RENTAL_FEATURES = ["hour", "sky", "open", "warmth", "rain", "tilt"];

export function csvOf(columns) {
  const names = Object.keys(columns);
  const lines = columns[names[0]].map((_, row) => names.map((name) => columns[name][row] ?? "").join(","));
  return `${[names.join(","), ...lines].join("\n")}\n`;
}
