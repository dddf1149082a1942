import { z } from "zod";
import { applySteps, schemaAfterSteps, stepFields } from "../query/steps.ts";
import { defineCell } from "./cell-type.ts";

const fields = z.strictObject({ input: z.string(), steps: z.array(stepFields) });

export type TableCell = z.infer<typeof fields>;

export const tableCell = defineCell({
  type: "table",
  fields,
  links: { input: "table" },
  outputs: { main: "table" },
  check: ({ steps }, { input }) => ({ main: input && schemaAfterSteps(steps, input) }),

  async run({ steps }, { input }) {
    const table = applySteps(steps, input);
    return { outputs: { main: table }, summary: { rows: table.rowCount }, steps };
  },
});
