import { z } from "zod";
import { Problem } from "../base/problem.ts";
import { quote } from "../base/words.ts";
import { readingFields, readOptions, type Reading } from "../formats/options.ts";
import { readTable } from "../formats/read-table.ts";
import type { Table } from "../table/table.ts";
import { defineCell } from "./cell-type.ts";

const fields = z.strictObject({
  file: z.string(),
  options: readOptions.optional(),
  /** What Spark reads in place of the file, which is then its sample. */
  cluster: z.string().optional(),
});

/** How each table was read, so that Spark can be told to read it alike. */
export const READINGS = new WeakMap<Table, { reading: Reading; notes: string[] }>();

export type DataCell = z.infer<typeof fields>;

export function absentFile(name: string): Problem {
  if (name === "") return new Problem("No file is chosen.", "Choose one, or drop one on this cell.");
  return new Problem(`This cell needs the file ${quote(name)}.`, "Choose it, or drop it on this cell.");
}

export const dataCell = defineCell({
  type: "data",
  fields,
  links: {},
  outputs: { main: "table" },
  reads: "rows",
  sparkFields: ["cluster"],
  details: readingFields,
  check: () => ({}),

  async run(cell, _inputs, { file, pace, onProgress }) {
    if (!file) throw absentFile(cell.file);
    const { table, reading, notes } = await readTable(file, cell.options ?? {}, pace, (share) =>
      onProgress({ share }),
    );
    READINGS.set(table, { reading, notes });
    return {
      outputs: { main: table },
      summary: { rows: table.rowCount },
      notes,
      details: async (): Promise<Reading> => reading,
    };
  },
});
