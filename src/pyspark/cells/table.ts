import { otherLink, type TableCell } from "../../cells/table.ts";
import { defineWriter } from "../cell-writer.ts";
import { assign } from "../code.ts";
import { writeSteps } from "../steps.ts";

export const tableWriter = defineWriter<TableCell>({
  write({ name, steps }, { program, table }) {
    const source = table("input");
    const variable = program.variable(name);
    const others = (index: number): typeof source => table(otherLink(index));
    const { statements, value, schema, repeatable } = writeSteps(program, steps, {
      source,
      target: variable,
      others,
    });
    return {
      statements: [...statements, assign(variable, value)],
      tables: { main: { variable, schema, steps: [...source.steps, ...repeatable] } },
    };
  },
});
