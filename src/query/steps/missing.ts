// Steps for missing values. NaN counts as missing, as in Spark's `fillna` and `dropna`.
import { z } from "zod";
import { rowRange, rowsWhere } from "../../base/collections.ts";
import type { Pace } from "../../base/pace.ts";
import { Problem } from "../../base/problem.ts";
import { formatNumber, quote } from "../../base/words.ts";
import { PLAIN_TYPES } from "../../formats/options.ts";
import { REDUCERS } from "../../stats/aggregates.ts";
import { groupRows, rowsByGroup } from "../../stats/groups.ts";
import { isMissing, numberAt, rowTaker, type Column, type NumberColumn } from "../../table/column.ts";
import { concatColumns } from "../../table/concat.ts";
import { columnFrom } from "../../table/datum.ts";
import { namesOfType, NUMERIC, type Field } from "../../table/schema.ts";
import { columnOf, takeRows, type Table } from "../../table/table.ts";
import { MS_PER_DAY, valueAt } from "../../table/values.ts";
import { orderedRows } from "../sort.ts";
import { columnNames, defineStep, listed, onPresentColumns, requireFields } from "./step-type.ts";

const FILLINGS = ["value", "mean", "median", "commonest"] as const;

type Filling = string | number | boolean;

function lacksValue(column: Column, row: number): boolean {
  return column.kind === "number" ? Number.isNaN(numberAt(column, row)) : isMissing(column, row);
}

function withoutMark(marked: Field): Field {
  const field = { ...marked };
  delete field.hasMissing;
  return field;
}

/** NaN unless it is a real day, or a time of one. */
function timeOf(text: string): number {
  const [, day, time = "00:00"] =
    /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?))?$/.exec(text) ?? [];
  const ms = Date.parse(`${day}T${time}Z`);
  return !Number.isNaN(ms) && new Date(ms).toISOString().startsWith(day) ? ms : Number.NaN;
}

/** As the column stores it. */
export function storedValue(value: Filling, { name, type }: Field): string | number {
  if (type === "string") return String(value);
  const text = String(value).trim().toLowerCase();
  let [stored, example] = [text === "" ? Number.NaN : Number(text), "a number, such as 0"];
  if (type === "boolean") [stored, example] = [{ true: 1, false: 0 }[text] ?? Number.NaN, "true or false"];
  if (type === "timestamp")
    [stored, example] = [timeOf(text.toUpperCase()), "a time, such as 2024-03-13 08:05"];
  if (type === "date")
    [stored, example] = [Math.floor(timeOf(text.toUpperCase()) / MS_PER_DAY), "a date, such as 2024-03-13"];
  if (Number.isFinite(stored)) return stored;
  throw new Problem(`${quote(value)} does not fit the column ${quote(name)}.`, `Give ${example}.`);
}

/** Of those that tie, the smallest. */
async function commonestOf(known: Table, pace: Pace): Promise<Filling> {
  const sorted = takeRows(known, await orderedRows(known, [{ column: known.schema[0].name }], pace));
  const groups = await groupRows(sorted.columns, sorted.rowCount, pace);
  const { starts } = rowsByGroup(groups);
  const sizeOf = (group: number): number => starts[group + 1] - starts[group];
  const largest = groups.firstRows.reduce(
    (best, _, group) => (sizeOf(group) > sizeOf(best) ? group : best),
    0,
  );
  return valueAt(sorted.columns[0], sorted.schema[0].type, groups.firstRows[largest]) as Filling;
}

async function learnFilling(
  how: "mean" | "median" | "commonest",
  table: Table,
  field: Field,
  pace: Pace,
): Promise<Filling> {
  const whole = columnOf(table, field.name);
  const rows = rowsWhere(table.rowCount, (row) => !lacksValue(whole, row));
  const column = rowTaker(rows)(whole);
  if (rows.length === 0)
    throw new Problem(
      `Column ${quote(field.name)} has no values to learn from.`,
      "Fill it with a value, or drop it.",
    );
  if (how === "commonest")
    return commonestOf({ rowCount: rows.length, schema: [field], columns: [column] }, pace);
  return REDUCERS[how](new Float64Array(rows.length).map((_, row) => numberAt(column as NumberColumn, row)));
}

/** The filling goes below the column, and each row that lacks a value points to it. */
async function filled(
  column: Column,
  rowCount: number,
  field: Field,
  value: Filling,
  pace: Pace,
): Promise<Column> {
  const rows = rowRange(0, rowCount).map((row) => (lacksValue(column, row) ? rowCount : row));
  if (!rows.includes(rowCount)) return column;
  const filling = { rowCount: 1, column: columnFrom(field, [storedValue(value, field)]) };
  return rowTaker(rows)(await concatColumns([{ rowCount, column }, filling], field, pace));
}

export const fill = defineStep(
  z.strictObject({
    op: z.literal("fill"),
    columns: columnNames,
    using: z.enum(FILLINGS).optional(),
    value: z.union([z.string(), z.number(), z.boolean()]).optional(),
  }),
  {
    check({ columns, using = "value", value }, input) {
      const isAverage = using === "mean" || using === "median";
      const chosen = new Set(requireFields(input, columns, "columns", isAverage ? NUMERIC : PLAIN_TYPES));
      if (using === "value" && value === undefined)
        throw new Problem("There is no value to fill with.", "Give one.");
      if (using !== "value" && value !== undefined)
        throw new Problem(`value does not go with using ${quote(using)}.`, "Remove one of them.");
      return input.map((field) => {
        if (!chosen.has(field)) return field;
        const isFraction = value !== undefined && !Number.isInteger(storedValue(value, field));
        const widens = field.type === "integer" && (isAverage || isFraction);
        return { ...withoutMark(field), type: widens ? "double" : field.type };
      });
    },
    async run({ columns: names, using = "value", value = "" }, table, schema, { pace }) {
      const columns = [...table.columns];
      const repeatAs = [];
      for (const [index, field] of schema.entries()) {
        if (!names.includes(field.name)) continue;
        const filling = using === "value" ? value : await learnFilling(using, table, field, pace);
        columns[index] = await filled(columns[index], table.rowCount, field, filling, pace);
        repeatAs.push({ op: "fill" as const, columns: [field.name], value: filling });
      }
      return { table: { ...table, schema, columns }, repeatAs };
    },
    describe({ columns, using = "value", value = "…" }) {
      const shown = typeof value === "number" ? formatNumber(value) : String(value);
      return `fill ${listed(columns)} with ${using === "value" ? shown : `the ${using}`}`;
    },
    fitTo: onPresentColumns,
  },
);

export const dropMissing = defineStep(
  z.strictObject({
    op: z.literal("dropMissing"),
    columns: columnNames.optional(),
    how: z.enum(["any", "all"]).optional(),
  }),
  {
    check({ columns = [], how = "any" }, input) {
      const chosen = new Set(columns.length > 0 ? requireFields(input, columns) : input);
      return input.map((field) => (chosen.has(field) && how === "any" ? withoutMark(field) : field));
    },
    async run(step, table, schema) {
      const names = step.columns?.length ? step.columns : namesOfType(schema);
      const columns = names.map((name) => columnOf(table, name));
      const quantifier = step.how === "all" ? "every" : "some";
      const rows = rowsWhere(
        table.rowCount,
        (row) => !columns[quantifier]((column) => lacksValue(column, row)),
      );
      return { table: { ...takeRows(table, rows), schema }, repeatAs: [{ ...step, columns: names }] };
    },
    describe: ({ columns = [], how = "any" }) =>
      `drop rows that miss ${how === "any" && columns.length === 1 ? "" : `${how} of `}${columns.length > 0 ? listed(columns) : "their values"}`,
    fitTo: (step, schema) => onPresentColumns({ ...step, columns: step.columns ?? [] }, schema),
  },
);
