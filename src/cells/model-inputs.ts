// The columns that a model reads, and its answer for one typed row of them.
import { spreadRows } from "../base/collections.ts";
import { Pace } from "../base/pace.ts";
import { columnsRead, transformAll } from "../pipeline/pipeline.ts";
import type { Stage } from "../pipeline/stage.ts";
import { numberAt, numberColumn } from "../table/column.ts";
import type { Table } from "../table/table.ts";
import { valueAt, type CellValue } from "../table/values.ts";
import type { Model, ModelInput } from "./model-file.ts";

const SAMPLE_ROWS = 501;

export function inputsOf(stages: readonly Stage[], table: Table): ModelInput[] {
  const read = new Set(stages.flatMap((stage) => columnsRead(stage)));
  const rows = spreadRows(table.rowCount, SAMPLE_ROWS);
  return table.schema.flatMap(({ name, type }, index) => {
    const column = table.columns[index];
    if (!read.has(name)) return [];
    if (column.kind !== "number") return [{ name, type }];
    const sorted = Float64Array.from(rows, (row) => numberAt(column, row))
      .filter(Number.isFinite)
      .toSorted();
    return [{ name, type, typical: sorted.at(Math.floor(sorted.length / 2)) }];
  });
}

/** `values` go with the model's inputs. Gives the predictions, or null if a stage skips the row. */
export async function tryRow(
  { stages, inputs }: Model,
  values: number[],
): Promise<{ name: string; value: CellValue }[] | null> {
  const row: Table = {
    rowCount: 1,
    schema: inputs.map(({ name, type }) => ({ name, type })),
    columns: values.map((value) => numberColumn(Float64Array.of(value))),
  };
  const { schema, columns, rowCount } = await transformAll(stages, row, new Pace());
  if (rowCount === 0) return null;
  return schema.flatMap(({ type, predicts }, index) =>
    predicts ? [{ name: predicts.labelCol, value: valueAt(columns[index], type, 0) }] : [],
  );
}
