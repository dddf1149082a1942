import { XorShiftRandom } from "../math/random.ts";
import { columnFrom } from "../table/datum.ts";
import { columnOf } from "../table/table.ts";
import { MS_PER_DAY, valueAt } from "../table/values.ts";

function typeOf(values) {
  const present = values.filter((value) => value !== null);
  if (typeof present[0] === "string") return { type: "string" };
  if (typeof present[0] === "boolean") return { type: "boolean" };
  if (Array.isArray(present[0])) return { type: "array", element: typeOf(present.flat()) };
  if (typeof present[0] === "object") return { type: "vector" };
  const areWhole = present.every((value) => Number.isInteger(value) && !Object.is(value, -0));
  return { type: areWhole ? "integer" : "double" };
}

function datumOf(value, { type, element }) {
  if (Array.isArray(value)) return value.map((item) => datumOf(item, element));
  if (typeof value === "boolean") return Number(value);
  if (typeof value !== "string" || type === "string") return value;
  return type === "date" ? Date.parse(value) / MS_PER_DAY : Date.parse(`${value}Z`);
}

/** A table from lists of values by column name. Null is missing. Dates and timestamps may be ISO text, given their type. */
export function tableOf(columns, types = {}) {
  const schema = Object.entries(columns).map(([name, values]) => {
    const given = Object.hasOwn(types, name) ? types[name] : typeOf(values);
    return { name, ...(typeof given === "string" ? { type: given } : given) };
  });
  return {
    rowCount: Object.values(columns)[0].length,
    schema,
    columns: schema.map((field) =>
      columnFrom(
        field,
        columns[field.name].map((value) => datumOf(value, field)),
      ),
    ),
  };
}

export function valuesOf(table, name) {
  const { type } = table.schema.find((field) => field.name === name);
  return Array.from({ length: table.rowCount }, (_, row) => valueAt(columnOf(table, name), type, row));
}

export function contentsOf(table) {
  return Object.fromEntries(table.schema.map(({ name }) => [name, valuesOf(table, name)]));
}

export function columnsOf(rows) {
  return Object.fromEntries(Object.keys(rows[0]).map((name) => [name, rows.map((row) => row[name])]));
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
  return columnsOf(rows);
}

export const RENTAL_FEATURES = ["hour", "sky", "open", "warmth", "rain", "tilt"];

export function csvOf(columns) {
  const names = Object.keys(columns);
  const lines = columns[names[0]].map((_, row) => names.map((name) => columns[name][row] ?? "").join(","));
  return `${[names.join(","), ...lines].join("\n")}\n`;
}

const SPAM_WORDS = ["win", "free", "prize", "claim", "cash"];
const HAM_WORDS = ["lunch", "home", "later", "sorry", "mum"];
const ANY_WORDS = ["you", "now", "call", "today", "the", "your", "at", "to"];

/** Made-up text messages, a quarter of them spam. A few words stray, so no classifier is perfect. */
export function messages(rowCount, seed = 1) {
  const random = new XorShiftRandom(seed);
  const oneOf = (words) => words[Math.floor(random.nextDouble() * words.length)];
  const kind = Array.from({ length: rowCount }, () => (random.nextDouble() < 0.25 ? "spam" : "ham"));
  const text = kind.map((each) => {
    const telling = () => oneOf((each === "spam") === random.nextDouble() < 0.8 ? SPAM_WORDS : HAM_WORDS);
    return [telling(), oneOf(ANY_WORDS), telling(), oneOf(ANY_WORDS), telling()].join(" ");
  });
  return { kind, text };
}

/** Three kinds of 40 that lie well apart, in unlike units. */
export function flowers() {
  const random = new XorShiftRandom(1);
  const rows = Array.from({ length: 120 }, (_, row) => ({
    height: 200 + 300 * (row % 3) + Math.round(15 * random.nextGaussian()),
    petal: [1, 3, 1.5][row % 3] + Math.round(8 * random.nextGaussian()) / 100,
  }));
  return columnsOf(rows);
}
