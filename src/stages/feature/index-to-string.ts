import { Problem } from "../../base/problem.ts";
import { plural, quote } from "../../base/words.ts";
import { param } from "../../pipeline/params.ts";
import { defineStage } from "../../pipeline/stage.ts";
import { rowTaker } from "../../table/column.ts";
import { columnFrom } from "../../table/datum.ts";
import { NUMERIC, requireField, type Field } from "../../table/schema.ts";
import { numbersOf, withColumn, type Table } from "../../table/table.ts";

const params = {
  inputCol: param.column({
    label: "Column",
    help: "The column of category numbers.",
    accepts: NUMERIC,
    prefers: ({ predicts, source }) => predicts?.task === "classification" || source !== undefined,
    common: true,
    brief: "{}",
  }),
  outputCol: param.output({
    label: "New column",
    help: "The name of the new column of text.",
    gives: "string",
    suffix: "Name",
    common: true,
  }),
  labels: param.texts({
    label: "Names",
    help: "The names of 0, 1, 2 and so on. Left empty, they are those that the column was numbered from.",
    optional: true,
    common: true,
  }),
};

export function ownLabels({ categories, predicts }: Field): string[] | undefined {
  const classes = predicts?.task === "classification" ? predicts.classes : undefined;
  return (
    categories ?? (classes?.values.every((value, number) => value === number) ? classes.names : undefined)
  );
}

function noLabels(column: string): Problem {
  return new Problem(
    `labels is not set, and ${quote(column)} does not carry the names of its categories.`,
    "Type the names, or pick a column that a StringIndexer made.",
    { param: "labels" },
  );
}

export const indexToString = defineStage({
  name: "IndexToString",
  title: "Name categories",
  help: "Turns category numbers, such as a classifier's predictions, back into their names.",
  family: "Categories",
  followsSpark: { level: "exact", note: "A missing number stays missing, where Spark fails." },
  id: "names",
  params,

  adds({ inputCol, outputCol, labels }, input): Field[] {
    const field = requireField(input, inputCol);
    if (!labels?.length && !field.categories && !params.inputCol.prefers?.(field)) throw noLabels(inputCol);
    return [{ name: outputCol, type: "string" }];
  },

  async transform(_model, { inputCol, outputCol, labels: given }, table): Promise<Table> {
    const labels = given?.length ? given : ownLabels(requireField(table.schema, inputCol));
    if (!labels) throw noLabels(inputCol);
    const numbers = numbersOf(table, inputCol);
    const unnamed = numbers.find((value) => value <= -1 || value >= labels.length);
    if (unnamed !== undefined) {
      throw new Problem(
        `${quote(inputCol)} has the value ${unnamed}, but there are names only for 0 to ${labels.length - 1}.`,
        `Give labels a name for every number. It has ${plural(labels.length, "name")}.`,
        { param: "labels" },
      );
    }
    const rows = Uint32Array.from(numbers, (value) => (Number.isNaN(value) ? labels.length : value));
    const names = columnFrom({ type: "string" }, numbers.some(Number.isNaN) ? [...labels, null] : labels);
    return withColumn(table, { name: outputCol, type: "string" }, rowTaker(rows)(names));
  },
});
