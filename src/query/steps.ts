import { z } from "zod";
import { amend, Problem } from "../base/problem.ts";
import { joinWords } from "../base/words.ts";
import { requireField, type Schema } from "../table/schema.ts";
import { selectColumns, type Table } from "../table/table.ts";

const STEP_OPS = ["drop", "select"] as const;

export const stepFields = z.strictObject({ op: z.enum(STEP_OPS), columns: z.array(z.string()) });

export type Step = z.infer<typeof stepFields>;

function schemaAfterStep({ op, columns }: Step, input: Schema): Schema {
  const named = [...new Set(columns)].map((name) => requireField(input, name));
  const output = op === "select" ? named : input.filter((field) => !named.includes(field));
  if (output.length === 0) throw new Problem("No column is left.", "Keep at least one.");
  return output;
}

export function schemaAfterSteps(steps: readonly Step[], input: Schema): Schema {
  let schema = input;
  for (const [index, step] of steps.entries()) {
    try {
      schema = schemaAfterStep(step, schema);
    } catch (error) {
      const present = new Set(schema.map(({ name }) => name));
      const absent = step.columns.filter((name) => !present.has(name));
      const label = `Take ${joinWords(absent, "and", 3)} out of the step`;
      const value = step.columns.filter((name) => present.has(name));
      throw amend(error, ({ message }) => ({
        message: `Step ${index + 1} (${step.op}): ${message}`,
        fixes:
          absent.length > 0
            ? [{ kind: "field", label, path: ["steps", String(index), "columns"], value }]
            : [],
      }));
    }
  }
  return schema;
}

export function applySteps(steps: readonly Step[], table: Table): Table {
  const names = schemaAfterSteps(steps, table.schema).map(({ name }) => name);
  return selectColumns(table, names);
}

/** The steps, less any mention of columns that other rows lack, such as the label. */
export function stepsFitting(steps: readonly Step[], schema: Schema): Step[] {
  const present = new Set(schema.map(({ name }) => name));
  return steps.map((step) => ({ ...step, columns: step.columns.filter((name) => present.has(name)) }));
}
