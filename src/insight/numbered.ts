import { rowRange } from "../base/collections.ts";
import type { Pace } from "../base/pace.ts";
import { freeName } from "../base/words.ts";
import { columnsNamed, transformAll } from "../pipeline/pipeline.ts";
import type { FittedStage, Stage } from "../pipeline/stage.ts";
import { numberColumn } from "../table/column.ts";
import { namesOfType, type Schema } from "../table/schema.ts";
import { numbersOf, selectColumns, withColumn, type Table } from "../table/table.ts";

/** The columns that the stages do not write. Rows that were scored before thus can be scored again. */
export function withoutAnswers(stages: readonly Stage[], schema: Schema): Schema {
  const written = new Set(stages.flatMap((stage) => columnsNamed(stage, (spec) => "gives" in spec)));
  return schema.filter(({ name }) => !written.has(name));
}

export function unscored(stages: readonly Stage[], table: Table): Table {
  return selectColumns(table, namesOfType(withoutAnswers(stages, table.schema)));
}

/** The rows after the stages, and where each was before them, since a stage may skip some. */
export async function scoreNumbered(
  stages: readonly FittedStage[],
  table: Table,
  pace: Pace,
): Promise<{ scored: Table; origins: Uint32Array }> {
  const name = freeName("row number ", namesOfType(table.schema));
  const numbers = numberColumn(Int32Array.from(rowRange(0, table.rowCount)));
  const scored = await transformAll(stages, withColumn(table, { name, type: "integer" }, numbers), pace);
  return { scored, origins: Uint32Array.from(numbersOf(scored, name)) };
}
