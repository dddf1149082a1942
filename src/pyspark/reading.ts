// The code that reads a data cell's rows.
import type { Pace } from "../base/pace.ts";
import { Problem } from "../base/problem.ts";
import { quote } from "../base/words.ts";
import { writerFor } from "../formats/write-table.ts";
import { namesOfType, type Field, type Schema } from "../table/schema.ts";
import type { Table } from "../table/table.ts";
import { assign, call, chain, comment, dict, keywords, list, literal, type Code } from "./code.ts";
import { judgeContent, type Sample, type SparkReading } from "./native-reading.ts";
import type { Program } from "./program.ts";
import { castName, schemaCode } from "./types.ts";

/** What a sample may lack, and the whole data hold. */
const USUAL_MARKERS = ["NA", "N/A", "n/a", "NULL", "null", "None", "NaN", "nan", "?", "-", "\\N", "#N/A"];

export const PARQUET: SparkReading = { format: "parquet", options: {} };

export async function parquetCopy(table: Table, pace: Pace): Promise<Blob> {
  const pieces: Blob[] = [];
  await writerFor("parquet").write({
    table,
    verbatim: true,
    pace,
    write: (piece) => pieces.push(new Blob([piece])),
  });
  return new Blob(pieces);
}

/** A path on the cluster is read as its sample is, unless its ending says Parquet or ORC. */
export async function clusterReading(path: string, sample: Sample, pace: Pace): Promise<SparkReading> {
  const [, ending] = /\.(parquet|orc)\/*$/i.exec(path) ?? [];
  if (ending) return { format: ending.toLowerCase() as "parquet" | "orc", options: {} };
  const verdict = await judgeContent(sample, pace);
  if ("obstacle" in verdict) {
    throw new Problem(
      `Spark cannot read ${quote(path)} as Kindling reads ${quote(sample.file.name)}, since ${verdict.obstacle}.`,
      "Keep the cluster's rows as Parquet with the same columns, under a name that ends in .parquet.",
    );
  }
  if (verdict.format !== "csv") return verdict;
  const { missing } = sample.options;
  const words = missing ?? [...new Set([...(verdict.markers?.words ?? []), ...USUAL_MARKERS])];
  const columns = sample.table.schema.filter(({ type }) => missing !== undefined || type !== "string");
  return {
    ...verdict,
    ...(words.length * columns.length > 0 && { markers: { words, columns: namesOfType(columns) } }),
  };
}

interface Target {
  variable: string;
  path: Code;
  schema: Schema;
  /** Set where a dot in a name may stand for a field of a record. */
  mayBeNested?: boolean;
}

function renaming(
  program: Program,
  { schema, mayBeNested }: Target,
  loaded: Code,
): [start: Code, ...calls: Code[]] {
  const changed = namesOfType(schema).filter((name) => program.columnName(name) !== name);
  if (changed.length === 0) return [loaded];
  const names = dict(changed.map((name) => [literal(name), program.column(name)]));
  return mayBeNested
    ? [call(program.helper("flattened"), loaded, names)]
    : [loaded, call("withColumnsRenamed", names)];
}

function withMarkers(
  program: Program,
  { variable, schema }: Target,
  { words, columns }: Required<SparkReading>["markers"],
): string {
  const types = schema.filter(({ name }) => columns.includes(name));
  const casts = dict(types.map((field) => [program.column(field.name), literal(castName(field))]));
  return assign(variable, call(program.helper("without_markers"), variable, literal(words), casts));
}

export function readingStatements(program: Program, how: SparkReading, target: Target): string[] {
  const { variable, path, schema } = target;
  const { format, options, markers } = how;
  const settings = keywords(
    Object.fromEntries(Object.entries(options).map(([key, value]) => [key, literal(value)])),
  );
  if (format === "libsvm") {
    const label = call(
      "withColumn",
      literal("label"),
      chain(program.col("label"), call("cast", literal("bigint"))),
    );
    const load = [call("format", literal("libsvm")), call("load", path, ...settings)];
    return [assign(variable, chain("spark.read", ...load, ...(schema[0].type === "integer" ? [label] : [])))];
  }

  // A CSV's columns go by their place, and those of the other formats by their names.
  const asRead = (field: Field): Field => ({
    ...field,
    name: format === "json" ? field.name : program.columnName(field.name),
    ...(markers?.columns.includes(field.name) && { type: "string" }),
  });
  const schemaVariable = program.variable(variable, "schema");
  const isTyped = format === "parquet" || format === "orc";
  const loaded = call(
    `spark.read.${format}`,
    path,
    ...(isTyped ? [] : keywords({ schema: schemaVariable })),
    ...settings,
  );
  const [start, ...calls] = format === "csv" ? [loaded] : renaming(program, target, loaded);
  const renamed = namesOfType(schema).filter((name) => program.columnName(name) !== name);
  return [
    ...(renamed.length > 0
      ? [comment("Spark's stages cannot take dots and the like in a name, so those become underscores.")]
      : []),
    assign(schemaVariable, schemaCode(program, schema.map(asRead))),
    assign(variable, chain(start, ...calls, ...(isTyped ? [call("to", schemaVariable)] : []))),
    ...(markers ? [withMarkers(program, target, markers)] : []),
  ];
}

export function columnList(program: Program, names: readonly string[]): Code {
  return list(names.map((name) => program.column(name)));
}
