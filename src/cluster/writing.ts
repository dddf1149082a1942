// Has Spark write a cell's table or model on the cluster.
import { joinWords, quote } from "../base/words.ts";
import { withAnswersFirst } from "../cells/answers-first.ts";
import { call, chain, keywords, literal, statement, type Code } from "../pyspark/code.ts";
import { codingWords } from "../pyspark/labels.ts";
import type { Program } from "../pyspark/program.ts";
import { findField, type Field } from "../table/schema.ts";
import type { Table } from "../table/table.ts";
import type { Fitted, Frame } from "./cell-runner.ts";
import { tableOf } from "./frames.ts";
import type { Session } from "./session.ts";

/** By ending, the formats that Spark writes. */
export const SPARK_FORMATS: Record<string, string | undefined> = {
  csv: "csv",
  tsv: "tsv",
  parquet: "parquet",
  jsonl: "json",
  ndjson: "json",
  libsvm: "libsvm",
  svm: "libsvm",
};

export interface WriteOptions {
  path: string;
  /** Of a table. */
  ending?: string;
  verbatim?: boolean;
}

/** The rows as people see and save them. */
export function shownTable({ scoredBy }: Frame, table: Table): Table {
  return scoredBy ? withAnswersFirst(table, scoredBy) : table;
}

/** Undefined for a column that Kindling works out only from rows at hand, such as a deviance residual. */
function shownCode(program: Program, { schema }: Frame, { name, type }: Field): Code | undefined {
  const own = findField(schema, name);
  if (own?.type === type) return program.col(name);
  if (own?.categories) {
    const names = program.sql(
      "array",
      ...own.categories.map((category) => program.sql("lit", literal(category))),
    );
    return program.sql("get", names, chain(program.col(name), call("cast", '"int"')));
  }
  const { name: predictionCol = "", predicts } = schema.findLast((field) => field.predicts) ?? {};
  if (predicts?.task === "regression")
    return /^residual\d*$/.test(name)
      ? ["(", program.col(predicts.labelCol), " - ", program.col(predictionCol), ")"]
      : undefined;
  if (predicts?.task !== "classification") return undefined;
  const number = predicts.classes?.names.findIndex((each) => name.replace(/\d*$/, "") === `P(${each})`);
  return [
    call(program.use("pyspark.ml.functions", "vector_to_array"), program.column(predicts.probabilityCol)),
    `[${number}]`,
  ];
}

export async function writeFrame(
  session: Session,
  frame: Frame,
  { path, ending = "", verbatim = false }: WriteOptions,
): Promise<string[]> {
  const { program, driver } = session;
  const { schema } = shownTable(frame, tableOf({ schema: frame.schema, rows: [] }));
  const codes = schema.map((field) => shownCode(program, frame, field));
  const columns = codes.flatMap((code, place) =>
    code ? [chain(code, call("alias", literal(schema[place].name)))] : [],
  );
  const rows = chain(frame.variable, call("select", ...columns));
  const settings = keywords({ kind: literal(SPARK_FORMATS[ending]), verbatim: literal(verbatim) });
  await session.run(
    statement(session.library("tables", "write_rows", rows, literal(driver.resolve(path)), ...settings)),
  );
  const absent = schema.filter((_, place) => !codes[place]).map(({ name }) => quote(name));
  return absent.length > 0 ? [`Spark does not work out ${joinWords(absent)}.`] : [];
}

export async function writeFitted(
  session: Session,
  { variable, coding }: Fitted,
  { path }: WriteOptions,
): Promise<string[]> {
  await session.run(statement(call(`${variable}.save`, literal(session.driver.resolve(path)))));
  const renamed = [...session.program.renamed].map(
    ([name, inSpark]) => `${quote(name)} as ${quote(inSpark)}`,
  );
  return [
    ...(coding ? [`${codingWords(coding)} This model predicts those.`] : []),
    ...(renamed.length > 0 ? [`It knows ${joinWords(renamed)}.`] : []),
  ];
}
