import { z } from "zod";
import { isRecord } from "../base/collections.ts";
import { applySteps, schemaAfterSteps, stepFields } from "../query/steps.ts";
import { defineCell } from "./cell-type.ts";

const fields = z.strictObject({ input: z.string(), steps: z.array(stepFields) });

export type TableCell = z.infer<typeof fields>;

export function otherLink(index: number): string {
  return `steps.${index}.with`;
}

export const tableCell = defineCell({
  type: "table",
  fields,
  links: { input: "table" } as Record<string, "table">,
  outputs: { main: "table" },

  moreLinks({ steps }) {
    const all: unknown[] = Array.isArray(steps) ? steps : [];
    return all.flatMap((step, index) =>
      isRecord(step) && "with" in step ? [[otherLink(index), "table"]] : [],
    );
  },

  check: ({ steps }, shapes) => ({
    main: shapes.input && schemaAfterSteps(steps, shapes.input, (index) => shapes[otherLink(index)]),
  }),

  async run({ steps }, tables, { pace }) {
    const { table, rowCounts, notes, repeatable } = await applySteps(
      steps,
      tables.input,
      pace,
      (index) => tables[otherLink(index)],
    );
    return {
      outputs: { main: table },
      summary: { rows: table.rowCount, rowsAfterSteps: rowCounts },
      notes,
      steps: repeatable,
    };
  },
});
