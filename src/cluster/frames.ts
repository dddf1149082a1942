// Tables on the cluster, and the few rows of them that come back.
import { call, chain, literal, type Code } from "../pyspark/code.ts";
import { columnList } from "../pyspark/reading.ts";
import { columnFrom, datumAt, type Datum } from "../table/datum.ts";
import { namesOfType, type Schema } from "../table/schema.ts";
import type { Table } from "../table/table.ts";
import type { Frame } from "./cell-runner.ts";
import type { Session } from "./session.ts";

/** Rows that travel as JSON. */
export interface Rows {
  schema: Schema;
  rows: Datum[][];
}

/** Caches a DataFrame, so that later cells see the same rows and read no file again. */
export async function keepFrame(
  session: Session,
  frame: Code,
  known: Omit<Frame, "variable" | "rowCount">,
): Promise<Frame> {
  const variable = await session.define("rows", chain(frame, call("cache")));
  return { ...known, variable, rowCount: await session.ask<number>(chain(variable, call("count"))) };
}

/** The rows that have a value in each of the columns, and no NaN or infinity. */
export async function completeFrame(session: Session, frame: Frame, names: string[]): Promise<Frame> {
  const { program } = session;
  const rows = call(program.helper("complete_rows"), frame.variable, columnList(program, names));
  const variable = await session.define("complete", rows);
  return { ...frame, variable, rowCount: await session.ask<number>(chain(variable, call("count"))) };
}

export const ROW_PLACE = "__place";

/** Some of the columns, after `ROW_PLACE`, which counts from 0. */
export function numberedRows({ program }: Session, { variable }: Frame, names: string[]): Code {
  const columns = chain(variable, call("select", columnList(program, [...new Set(names)])));
  return call(program.helper("number_rows"), columns, literal(ROW_PLACE), "0");
}

/** For each different `value` in each group: its `count`, and `count_so_far` in ascending order. */
export function runningCounts({ program }: Session, rows: Code, by: readonly string[] = []): Code {
  const counts = chain(rows, call("groupBy", literal([...by, "value"])), call("count"));
  return call(program.helper("running_totals"), counts, literal(["count"]), literal(by));
}

export function tableOf({ schema, rows }: Rows): Table {
  const columns = schema.map((field, place) =>
    columnFrom(
      field,
      rows.map((row) => row[place]),
    ),
  );
  return { rowCount: rows.length, schema, columns };
}

export function rowsOf({ schema, columns, rowCount }: Table): Rows {
  return {
    schema,
    rows: Array.from({ length: rowCount }, (_, row) => columns.map((column) => datumAt(column, row))),
  };
}

/** The first rows, or else rows from all over the table. */
export async function someRows(
  session: Session,
  { variable, schema, rowCount }: Pick<Frame, "variable" | "schema" | "rowCount">,
  most: number,
  from: "start" | "all" = "start",
): Promise<Rows> {
  const columns = columnList(session.program, namesOfType(schema));
  const share = from === "start" ? 1 : Math.min(1, most / rowCount);
  const question = session.library("tables", "some_rows", variable, columns, literal(most), literal(share));
  return { schema, rows: await session.ask<Datum[][]>(question) };
}
