import { schemaPredicted, type PredictCell } from "../../cells/predict.ts";
import { stepsFitting } from "../../query/steps.ts";
import type { Schema } from "../../table/schema.ts";
import { defineWriter, type WrittenModel } from "../cell-writer.ts";
import { assign, call, chain, type Code } from "../code.ts";
import { unnumbering } from "../labels.ts";
import type { Program } from "../program.ts";
import type { Rows } from "../step-code.ts";
import { writeSteps } from "../steps.ts";
import { saving } from "./fit.ts";

/** The scored rows, after the statements that they need. Those may use the variable `target`. */
export function predictionCode(
  program: Program,
  { repeatSteps }: PredictCell,
  { model, source, target }: { model: WrittenModel; source: Rows; target: string },
): { statements: string[]; value: Code; schema: Schema } {
  const steps = repeatSteps ? stepsFitting(model.steps, source.schema) : [];
  const { statements, value: rows, schema } = writeSteps(program, steps, { source, target });
  const extras = model.extraColumns.map((name) => program.column(name));
  const value = chain(
    model.variable,
    call("transform", rows),
    ...(extras.length > 0 ? [call("drop", ...extras)] : []),
    ...unnumbering(program, model.stages, model.coding),
  );
  return { statements, value, schema: schemaPredicted(model.stages, schema) };
}

export const predictWriter = defineWriter<PredictCell>({
  write(cell, writing) {
    const { program } = writing;
    const variable = program.variable(cell.name);
    const sides = { model: writing.model("model"), source: writing.table("input"), target: variable };
    const { statements, value, schema } = predictionCode(program, cell, sides);
    return {
      statements: [
        ...statements,
        assign(variable, value),
        ...saving(writing, variable, `${variable}.write`, "parquet"),
      ],
      tables: { main: { variable, schema, scoredBy: sides.model.stages } },
    };
  },
});
