import { z } from "zod";
import { amend } from "../base/problem.ts";
import { formatCount, freeName, plural } from "../base/words.ts";
import { residualsOf } from "../evaluation/regression-charts.ts";
import { schemaAfterAll, transformAll } from "../pipeline/pipeline.ts";
import { numberColumn } from "../table/column.ts";
import { namesOfType, NUMERIC } from "../table/schema.ts";
import { numbersOf, selectColumns, withColumn, type Table } from "../table/table.ts";
import { defineCell } from "./cell-type.ts";

const fields = z.strictObject({ model: z.string(), input: z.string() });

export type PredictCell = z.infer<typeof fields>;

/** The label, the prediction and the residual, and then the rest. */
function withAnswersFirst(table: Table): Table {
  const prediction = table.schema.findLast((field) => field.predicts);
  if (!prediction?.predicts) return table;
  const names = namesOfType(table.schema);
  const { labelCol } = prediction.predicts;
  const first = (source: Table, leading: string[]): Table =>
    selectColumns(source, [...leading, ...names.filter((name) => !leading.includes(name))]);
  if (!namesOfType(table.schema, NUMERIC).includes(labelCol)) return first(table, [prediction.name]);

  const residuals = residualsOf({
    labels: numbersOf(table, labelCol),
    predictions: numbersOf(table, prediction.name),
  });
  const missing = residuals.some(Number.isNaN)
    ? Uint8Array.from(residuals, (value) => Number(Number.isNaN(value)))
    : null;
  const name = freeName("residual", names);
  return first(withColumn(table, { name, type: "double" }, numberColumn(residuals, missing)), [
    labelCol,
    prediction.name,
    name,
  ]);
}

export const predictCell = defineCell({
  type: "predict",
  fields,
  links: { model: "model", input: "table" },
  outputs: { main: "table" },

  check(_cell, { model, input }) {
    try {
      return { main: model && input && schemaAfterAll(model, input, "predicting") };
    } catch (error) {
      // The model is as it should be: it is these rows that differ.
      throw amend(error, () => ({
        advice: "Give the model rows with the columns of its training rows.",
        fixes: [],
      }));
    }
  },

  async run(_cell, { model, input }, { pace }) {
    const table = await transformAll(model, input, pace);
    const skipped = input.rowCount - table.rowCount;
    return {
      outputs: { main: table },
      summary: { rows: table.rowCount },
      notes:
        skipped > 0
          ? [
              `The pipeline skipped ${formatCount(skipped)} of ${plural(input.rowCount, "row")}, since a stage has handleInvalid "skip". Those get no prediction.`,
            ]
          : [],
      shown: () => withAnswersFirst(table),
    };
  },
});
