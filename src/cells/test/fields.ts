// The fields of a test cell, and which of them each kind of test reads.
import { z } from "zod";
import { amend, Problem } from "../../base/problem.ts";
import { DISTRIBUTIONS, type DistributionName } from "../../stats/tests/named-distributions.ts";
import { NUMERIC, requireField, type ColumnType, type Schema } from "../../table/schema.ts";

export const TEST_KINDS = [
  "independence",
  "goodnessOfFit",
  "features",
  "distribution",
  "twoSamples",
  "correlation",
  "ab",
] as const;
export type TestKind = (typeof TEST_KINDS)[number];

export const testFields = z.strictObject({
  kind: z.enum(TEST_KINDS),
  /** Not needed with `counts`. */
  input: z.string().optional(),
  column: z.string().optional(),
  /** The second column of categories, the label, or the groups. */
  by: z.string().optional(),
  columns: z.array(z.string()).optional(),
  /** A typed table, by its rows. */
  counts: z.array(z.array(z.number())).optional(),
  /** In any unit: by category, or in the order of typed counts. */
  expected: z.union([z.array(z.number()), z.record(z.string(), z.number())]).optional(),
  distribution: z.enum(Object.keys(DISTRIBUTIONS) as DistributionName[]).optional(),
  parameters: z.array(z.number()).optional(),
  /** A second column of numbers, in place of `by`. */
  other: z.string().optional(),
  /** The two values of `by` to compare. In an A/B test the first is the control. */
  groups: z
    .array(z.union([z.string(), z.number(), z.boolean()]))
    .length(2)
    .optional(),
  method: z.enum(["pearson", "spearman", "welch", "student"]).optional(),
  batchSize: z.int().min(1).optional(),
  /** A column whose values are the batches, in place of `batchSize`. */
  batchCol: z.string().optional(),
  peacePeriod: z.int().min(0).optional(),
  windowSize: z.int().min(0).optional(),
});

export type TestCell = z.infer<typeof testFields>;
export type TestField = keyof TestCell;

export const CATEGORIES: readonly ColumnType[] = ["string", "boolean", ...NUMERIC, "date", "timestamp"];
export const AMOUNTS: readonly ColumnType[] = [...NUMERIC, "boolean"];

interface Reading {
  /** The fields that name columns, with the types that they take. */
  columns: Partial<Record<"column" | "by" | "columns" | "other" | "batchCol", readonly ColumnType[]>>;
  settings: TestField[];
  /** The default comes first. */
  methods?: NonNullable<TestCell["method"]>[];
}

export const READINGS: Record<TestKind, Reading> = {
  independence: { columns: { column: CATEGORIES, by: CATEGORIES }, settings: ["counts"] },
  goodnessOfFit: { columns: { column: CATEGORIES }, settings: ["counts", "expected"] },
  features: { columns: { columns: [...CATEGORIES, "vector"], by: CATEGORIES }, settings: [] },
  distribution: { columns: { column: NUMERIC }, settings: ["distribution", "parameters"] },
  twoSamples: { columns: { column: NUMERIC, by: CATEGORIES, other: NUMERIC }, settings: ["groups"] },
  correlation: {
    columns: { columns: [...AMOUNTS, "vector"] },
    settings: ["method"],
    methods: ["pearson", "spearman"],
  },
  ab: {
    columns: { column: AMOUNTS, by: CATEGORIES, batchCol: CATEGORIES },
    settings: ["groups", "method", "batchSize", "peacePeriod", "windowSize"],
    methods: ["welch", "student"],
  },
};

/** Each of these takes the place of others. */
const REPLACED: Partial<Record<TestField, TestField[]>> = {
  counts: ["column", "by"],
  other: ["by", "groups"],
  batchCol: ["batchSize"],
};

export function fieldFault(field: TestField, message: string, advice: string): Problem {
  return new Problem(`${field}: ${message}`, advice, { param: field });
}

/** The fields that must name a column, and do not yet. */
export function stillToChoose(cell: TestCell): string[] {
  if (cell.counts) return [];
  const needed = Object.keys(READINGS[cell.kind].columns).filter(
    (field) => field !== "other" && field !== "batchCol" && !(field === "by" && cell.other !== undefined),
  );
  return ["input", ...needed].filter(
    (field) => !(cell[field as TestField] as string | string[] | undefined)?.length,
  );
}

function requireOwnFields(cell: TestCell): void {
  const { columns, settings, methods } = READINGS[cell.kind];
  const given = (Object.keys(testFields.shape) as TestField[]).filter((field) => cell[field] !== undefined);
  const own = ["kind", "input", ...Object.keys(columns), ...settings];
  for (const field of given) {
    const replacer = given.find((other) => own.includes(other) && REPLACED[other]?.includes(field));
    const isForeign =
      !own.includes(field) || (field === "method" && !methods?.some((method) => method === cell.method));
    if (!isForeign && !replacer) continue;
    const what = field === "method" ? `method "${cell.method}"` : field;
    throw new Problem(
      `${what} does not go with ${replacer ?? `a test of the kind "${cell.kind}"`}.`,
      "Remove it.",
      {
        param: field,
        fixes: [{ kind: "field", label: `Remove ${field}`, path: [field], value: undefined }],
      },
    );
  }
}

export function checkTest(cell: TestCell, schema: Schema | undefined): void {
  requireOwnFields(cell);
  const [unchosen] = stillToChoose(cell);
  if (unchosen)
    throw new Problem(
      `${unchosen} is not set.`,
      `Choose the ${unchosen === "input" ? "rows" : "column"} to test.`,
      { param: unchosen },
    );
  for (const [field, types] of Object.entries(READINGS[cell.kind].columns)) {
    try {
      for (const name of [cell[field as TestField] ?? []].flat()) {
        if (schema) requireField(schema, String(name), types);
      }
    } catch (error) {
      throw amend(error, ({ message }) => ({ message: `${field}: ${message}`, param: field }));
    }
  }
}
