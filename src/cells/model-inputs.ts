// The columns that a model reads.
import { spreadRows } from "../base/collections.ts";
import { columnsRead } from "../pipeline/pipeline.ts";
import type { FittedStage } from "../pipeline/stage.ts";
import { commonestLabels } from "../stages/feature/string-indexer.ts";
import { numberAt } from "../table/column.ts";
import type { Table } from "../table/table.ts";
import type { ModelInput } from "./model-file.ts";

const SAMPLE_ROWS = 501;
const MOST_CHOICES = 50;

/** From the model and not from the rows, so that a file shared without its data shows no more than the model holds. */
export function choicesFor(column: string, stages: readonly FittedStage[]): { choices?: string[] } {
  const readers = stages.filter((stage) => columnsRead([stage]).includes(column));
  const lists = readers.map((stage) => commonestLabels(stage, column));
  const choices = lists.includes(undefined) ? [] : (lists[0] ?? []);
  return choices.length > 0 ? { choices: choices.slice(0, MOST_CHOICES) } : {};
}

export function inputsOf(stages: readonly FittedStage[], table: Table): ModelInput[] {
  const read = new Set(columnsRead(stages));
  const rows = spreadRows(table.rowCount, SAMPLE_ROWS);
  return table.schema.flatMap(({ name, type }, index): ModelInput[] => {
    const column = table.columns[index];
    if (!read.has(name)) return [];
    if (type === "string") return [{ name, type, ...choicesFor(name, stages) }];
    if ("size" in column) return [{ name, type, size: column.size }];
    if (column.kind !== "number") return [{ name, type }];
    const sorted = Float64Array.from(rows, (row) => numberAt(column, row))
      .filter(Number.isFinite)
      .toSorted();
    return [{ name, type, typical: sorted.at(Math.floor(sorted.length / 2)) }];
  });
}
