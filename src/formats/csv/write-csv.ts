import type { Pace } from "../../base/pace.ts";
import { plural } from "../../base/words.ts";
import type { Table } from "../../table/table.ts";
import { valueAt, type CellValue } from "../../table/values.ts";
import { formatVector } from "../../table/vector.ts";

const CELLS_PER_CHUNK = 20_000;
const FORMULA_START = /^[=+\-@\t\r]/;

export interface WriteOptions {
  delimiter: string;
  /** Leaves text that a spreadsheet would run as a formula as it is. */
  verbatim: boolean;
}

/** Hands the file to `write` piece by piece, and returns notes on what was changed. */
export async function writeCsv(
  table: Table,
  { delimiter, verbatim }: WriteOptions,
  pace: Pace,
  write: (piece: string) => void,
): Promise<string[]> {
  let guarded = 0;

  function field(value: CellValue): string {
    if (value === null) return "";
    if (typeof value === "number" || typeof value === "boolean") return String(value);
    let text = typeof value === "string" ? value : formatVector(value);
    if (!verbatim && FORMULA_START.test(text)) {
      text = `'${text}`;
      guarded++;
    }
    const needsQuotes = /[",;\t\r\n]|^ | $/.test(text) || text.includes(delimiter);
    return needsQuotes ? `"${text.replaceAll('"', '""')}"` : text;
  }

  function writeRows(start: number, end: number): void {
    let piece = "";
    for (let row = start; row < end; row++) {
      const fields = table.columns.map((column, index) =>
        field(valueAt(column, table.schema[index].type, row)),
      );
      piece += `${fields.join(delimiter)}\n`;
    }
    write(piece);
  }

  write(`${table.schema.map(({ name }) => field(name)).join(delimiter)}\n`);
  await pace.inChunks(table.rowCount, writeRows, Math.ceil(CELLS_PER_CHUNK / table.columns.length));
  if (guarded === 0) return [];
  return [`${plural(guarded, "cell")} that a spreadsheet would take for a formula got a leading apostrophe.`];
}
