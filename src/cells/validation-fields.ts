// The fields of a search that say which rows are held out.
import { z } from "zod";
import { amend, Problem, type Fix } from "../base/problem.ts";
import { requireField, type ColumnType, type Schema } from "../table/schema.ts";
import type { Validation } from "../tuning/folds.ts";
import { DEFAULT_SEED, TIME_TYPES } from "./split.ts";

export const DEFAULT_FOLDS = 3;
const MOST_FOLDS = 1000;
const MOST_REPEATS = 100;
const MOST_LEFT_OUT = 100;

export const validationFields = z.strictObject({
  numFolds: z.int().optional(),
  trainRatio: z.number().optional(),
  leaveOut: z.int().optional(),
  repeats: z.int().optional(),
  /** Whether each fold has its share of every class. */
  stratified: z.boolean().optional(),
  groupCol: z.string().optional(),
  timeCol: z.string().optional(),
  foldCol: z.string().optional(),
  /** The number of outer folds. */
  nested: z.int().optional(),
  seed: z.int().optional(),
});

type Fields = z.infer<typeof validationFields>;

export const FOLD_COLUMN_TYPES: Record<"groupCol" | "timeCol" | "foldCol", readonly ColumnType[]> = {
  groupCol: ["string", "integer", "double", "boolean", "date", "timestamp"],
  timeCol: TIME_TYPES,
  foldCol: ["integer"],
};

/** No two of a list go together. */
const EXCLUSIVE: (keyof Fields)[][] = [
  ["numFolds", "trainRatio", "leaveOut"],
  ["stratified", "groupCol", "timeCol", "foldCol", "leaveOut"],
  ["timeCol", "foldCol", "leaveOut", "repeats"],
  ["foldCol", "trainRatio"],
  ["foldCol", "nested"],
];

export function searchFix(label: string, field: string, value: unknown): { fixes: Fix[] } {
  return { fixes: [{ kind: "field", label, path: ["search", field], value }] };
}

export function requireWithin(
  field: string,
  value: number | undefined,
  [least, most]: number[],
  usual: number,
): void {
  if (value === undefined || (value >= least && value <= most)) return;
  const label = field === "numFolds" ? `Use ${usual} folds` : `Set ${field} to ${usual}`;
  throw new Problem(
    `${field} must be from ${least} to ${most}, not ${value}.`,
    `Try ${usual}.`,
    searchFix(label, field, usual),
  );
}

function checkFoldColumns(fields: Fields, schema: Schema): void {
  for (const [field, types] of Object.entries(FOLD_COLUMN_TYPES)) {
    const column = fields[field as keyof typeof FOLD_COLUMN_TYPES];
    try {
      if (column !== undefined) requireField(schema, column, types);
    } catch (error) {
      throw amend(error, ({ message }) => ({
        message: `${field}: ${message}`,
        ...searchFix(`Remove ${field}`, field, undefined),
      }));
    }
  }
}

export function validationOf(fields: Fields, schema: Schema | undefined): Validation {
  for (const list of EXCLUSIVE) {
    const [first, second] = list.filter((field) => fields[field] !== undefined && fields[field] !== false);
    if (!second) continue;
    const fix = searchFix(first === "numFolds" ? "Keep the folds" : `Remove ${second}`, second, undefined);
    throw new Problem(`The search has both ${first} and ${second}.`, "Keep one of them.", fix);
  }
  const {
    numFolds = DEFAULT_FOLDS,
    trainRatio,
    leaveOut,
    repeats,
    stratified,
    groupCol,
    timeCol,
    foldCol,
  } = fields;
  requireWithin("numFolds", numFolds, [2, MOST_FOLDS], DEFAULT_FOLDS);
  requireWithin("leaveOut", leaveOut, [1, MOST_LEFT_OUT], 1);
  requireWithin("repeats", repeats, [1, MOST_REPEATS], 5);
  requireWithin("nested", fields.nested, [2, MOST_REPEATS], 5);
  if (schema) checkFoldColumns(fields, schema);

  const dealing = { seed: fields.seed ?? DEFAULT_SEED, stratified, groupCol, timeCol, foldCol, repeats };
  if (leaveOut !== undefined) return { ...dealing, leaveOut };
  if (trainRatio === undefined) return { ...dealing, numFolds };
  if (trainRatio > 0 && trainRatio < 1) return { ...dealing, trainRatio };
  const fix = searchFix("Train on 75%", "trainRatio", 0.75);
  throw new Problem(`trainRatio must be above 0 and below 1, not ${trainRatio}.`, "Try 0.75.", fix);
}
