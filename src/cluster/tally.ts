// How often each value occurs: the few rows from which classes are worked out as they are in Kindling.
import { Problem } from "../base/problem.ts";
import { formatCount, joinWords, quote } from "../base/words.ts";
import { list, literal, type Code } from "../pyspark/code.ts";
import type { Datum } from "../table/datum.ts";
import type { Field } from "../table/schema.ts";
import type { Table } from "../table/table.ts";
import { tableOf } from "./frames.ts";
import type { Session } from "./session.ts";

const MOST_ENTRIES = 100_000;

export interface Tally {
  /** One row for each combination of values that occurs. */
  table: Table;
  values: Datum[][];
  counts: number[];
  weights: number[];
}

/** Python for a column of weights, or for none. */
export function weightCode({ program }: Session, weightCol: string): Code {
  return weightCol === "" ? "None" : program.column(weightCol);
}

export async function tally(session: Session, rows: Code, fields: Field[], weightCol = ""): Promise<Tally> {
  const columns = list(fields.map(({ name }) => session.program.column(name)));
  const question = session.library(
    "tables",
    "tally",
    rows,
    columns,
    weightCode(session, weightCol),
    literal(MOST_ENTRIES + 1),
  );
  const values = await session.ask<Datum[][]>(question);
  if (values.length > MOST_ENTRIES) {
    const names = joinWords(fields.map(({ name }) => quote(name)));
    throw new Problem(
      `There are more than ${formatCount(MOST_ENTRIES)} different values in ${names}, which are too many for classes.`,
      "Pick another column, or treat it as a regression.",
    );
  }
  return {
    table: tableOf({ schema: fields, rows: values }),
    values,
    counts: values.map((row) => Number(row.at(-2))),
    weights: values.map((row) => Number(row.at(-1))),
  };
}
