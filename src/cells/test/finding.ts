// What any test gives.
import { z } from "zod";
import { formatCount, plural } from "../../base/words.ts";
import { anyNumber } from "../../insight/figures.ts";

/** A p-value below this counts as evidence. */
export const LEVEL = 0.05;

const texts = z.array(z.string());
const numbers = z.array(anyNumber);

const chart = z.discriminatedUnion("kind", [
  z.object({
    kind: z.literal("counts"),
    title: z.string(),
    categories: texts,
    observed: numbers,
    expected: numbers,
  }),
  z.object({
    kind: z.literal("bars"),
    title: z.string(),
    measure: z.string(),
    bars: z.array(z.object({ name: z.string(), value: anyNumber })),
  }),
  z.object({
    kind: z.literal("grid"),
    title: z.string(),
    subtitle: z.string(),
    axes: texts,
    rows: texts,
    columns: texts,
    /** By row. `shades` are coloured from -1 to 1, and `values` are written. */
    shades: z.array(numbers),
    values: z.array(numbers),
    /** More figures for the tooltip, by their names. The first names `values`. */
    measures: texts,
    seconds: z.array(numbers),
  }),
  z.object({
    kind: z.literal("lines"),
    title: z.string(),
    axes: texts,
    xs: numbers,
    lines: z.array(z.object({ name: z.string(), ys: numbers })),
    /** Set where the lines are p-values: the level that is marked on a logarithmic scale. */
    level: z.number().optional(),
  }),
]);

export const findingFields = z.object({
  name: z.string(),
  statisticName: z.string(),
  statistic: anyNumber,
  /** Null where the test has none. */
  degreesOfFreedom: anyNumber.nullable(),
  pValue: anyNumber,
  /** What the figures are of, where there are several tests. */
  subject: z.string().optional(),
  rows: z.number(),
  meaning: z.string(),
  cautions: texts,
  chart: chart.nullable(),
  table: z
    .object({ title: z.string(), columns: texts, rows: z.array(z.array(z.union([z.string(), anyNumber]))) })
    .optional(),
  /** The categories that `expected` or `groups` can name. */
  categories: texts.optional(),
  /** The two of them that were compared. */
  compared: texts.optional(),
  /** Whether the chart or the categories come close to showing single rows. */
  showsRows: z.boolean(),
});

export type Finding = z.infer<typeof findingFields>;
export type TestChart = z.infer<typeof chart>;

/** `report` has more keys for the command's JSON. */
export type Tested = Finding & { report?: Record<string, unknown> };

function oftenWords(pValue: number): string {
  if (pValue < 1e-6) return "less than once in a million times";
  if (pValue < 0.01) return `about once in ${formatCount(Number((1 / pValue).toPrecision(2)))} times`;
  return `about ${Math.round(100 * pValue)} times in 100`;
}

/** One sentence. `claim` is what a small p-value speaks for, and starts in lower case. */
export function meaningOf(pValue: number, claim: string): string {
  if (Number.isNaN(pValue)) return `These rows vary too little to tell whether ${claim}.`;
  const chance = `chance alone gives a result like this ${oftenWords(pValue)}`;
  if (pValue >= LEVEL) return `These rows give no clear sign that ${claim}, since ${chance}.`;
  return `There is ${pValue < 0.001 ? "strong evidence" : "evidence"} that ${claim}, since ${chance}.`;
}

export function leftOutWords(given: number, used: number): string[] {
  return used === given
    ? []
    : [`${formatCount(given - used)} of ${plural(given, "row")} lack a value, and are left out.`];
}

export function manyTestsWords(count: number): string[] {
  if (count < 2) return [];
  return [
    `Among ${formatCount(count)} tests a p-value can be small by chance. Trust one below ${Number((LEVEL / count).toPrecision(2))}.`,
  ];
}
