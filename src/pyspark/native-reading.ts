// Whether Spark's own readers give the table that Kindling read from a file, and with which options.
import { isRecord } from "../base/collections.ts";
import type { Pace } from "../base/pace.ts";
import { Problem } from "../base/problem.ts";
import { quote } from "../base/words.ts";
import { READINGS } from "../cells/data.ts";
import type { Reading, ReadOptions } from "../formats/options.ts";
import { readTable } from "../formats/read-table.ts";
import { firstBytes, sourceOf, type DataFile } from "../formats/source.ts";
import { datumAt } from "../table/datum.ts";
import { namesOfType, type ColumnType, type Field } from "../table/schema.ts";
import type { Table } from "../table/table.ts";
import { formatDate } from "../table/values.ts";

/** Of a text file whose lines are checked one by one, so much is looked at. */
const CHECKED_BYTES = 2 ** 27;
/** Spark changes a carriage return inside a value, and trims these others from its ends. */
const LOST_CONTROLS = /\r|^[^\P{Cc}\n\t]|[^\P{Cc}\n\t]$/u;
const OWN_DELIMITERS = ["spaces", "  ", "none"];

export interface SparkReading {
  format: "csv" | "libsvm" | "json" | "parquet" | "orc";
  options: Record<string, string | number | boolean>;
  /** The words that stand for no value, and the columns in which they do. */
  markers?: { words: string[]; columns: string[] };
}

/** How Spark reads it, or else why it cannot. */
export type Verdict = SparkReading | { obstacle: string };

export interface Sample {
  file: DataFile;
  options: ReadOptions;
  table: Table;
}

const SPARK_READS: Partial<Record<ColumnType, (text: string, value: number) => boolean>> = {
  integer: (text, value) => /^[+-]?\d+$/.test(text) && Number(text) === value,
  double: (text, value) => /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) && Number(text) === value,
  boolean: (text, value) => text.toLowerCase() === String(value === 1),
  date: (text, value) => text === formatDate(value),
  timestamp: (text, value) =>
    /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d(\.\d{1,3})?$/.test(text) &&
    Date.parse(`${text.replace(" ", "T")}Z`) === value,
};

function layoutObstacle({ delimiter = ",", skip = 0, headerRows }: Reading): string | undefined {
  if (OWN_DELIMITERS.includes(delimiter)) return "its columns are not parted by one delimiter";
  if (skip > 0) return "there are lines above its table";
  return headerRows === undefined ? undefined : "its header has several rows";
}

/** The same cells as they are written. Undefined where the lines alone do not give the table's rows and columns. */
async function writtenCells(
  { file, options, table }: Sample,
  reading: Reading,
  pace: Pace,
): Promise<Table | undefined> {
  const { delimiter, quotes, escape, header } = reading;
  const names = namesOfType(table.schema);
  const types = names.map((column) => ({ column, type: "string" as const }));
  const asText = {
    ...options,
    format: "csv" as const,
    delimiter,
    quotes,
    escape,
    header,
    skip: 0,
    names,
    types,
    missing: [],
  };
  try {
    const { table: cells, notes } = await readTable(file, asText, pace);
    const hasRepairs = notes.some((note) => !note.startsWith("This is a sample"));
    return hasRepairs || cells.rowCount !== table.rowCount ? undefined : cells;
  } catch (error) {
    if (error instanceof Problem) return undefined;
    throw error;
  }
}

function csvOptions({ delimiter = ",", quotes, escape = '"', header }: Reading): SparkReading["options"] {
  return {
    ...(header && { header }),
    ...(delimiter !== "," && { sep: delimiter.replaceAll("\\", "\\\\") }),
    ...(quotes === false ? { quote: "" } : { escape }),
    ignoreLeadingWhiteSpace: true,
    ignoreTrailingWhiteSpace: true,
    mode: "FAILFAST",
  };
}

async function judgeCsv(sample: Sample, reading: Reading, pace: Pace): Promise<Verdict> {
  const obstacle = layoutObstacle(reading);
  if (obstacle) return { obstacle };
  const cells = await writtenCells(sample, reading, pace);
  if (!cells) return { obstacle: "some of its lines or columns are skipped or mended" };

  const { schema, columns, rowCount } = sample.table;
  const [words, marked] = [new Set<string>(), new Set<string>()];
  let hasLineBreaks = schema.some(({ name }) => /[\r\n]/.test(name));
  for (const [place, { name, type }] of schema.entries()) {
    await pace.checkpoint();
    for (let row = 0; row < rowCount; row++) {
      const [text, value] = [
        datumAt(cells.columns[place], row) as string | null,
        datumAt(columns[place], row),
      ];
      // Spark passes over a blank line.
      if (text === null && schema.length === 1) return { obstacle: "some of its lines are blank" };
      if (text === null) continue;
      if (LOST_CONTROLS.test(text))
        return { obstacle: `column ${quote(name)} has control characters in its values` };
      hasLineBreaks ||= text.includes("\n");
      if (value === null) {
        words.add(text);
        marked.add(name);
      } else if (type === "string" ? text !== value : !SPARK_READS[type]?.(text, value as number)) {
        return { obstacle: `column ${quote(name)} has values written like ${quote(text)}` };
      }
    }
  }
  const options = { ...csvOptions(reading), ...(hasLineBreaks && { multiLine: true }) };
  return {
    format: "csv",
    options,
    ...(words.size > 0 && { markers: { words: [...words], columns: [...marked] } }),
  };
}

/** The lines that are not blank. Undefined for a file that is packed. */
async function linesOf({ file }: Sample, { packing, parts }: Reading): Promise<string[] | undefined> {
  if (packing || parts) return undefined;
  const bytes = await firstBytes(sourceOf(file), CHECKED_BYTES);
  const lines = new TextDecoder().decode(bytes).split(/\r\n|[\r\n]/);
  return (file.size > CHECKED_BYTES ? lines.slice(0, -1) : lines).filter((line) => line.trim() !== "");
}

function isStrictLibsvm(line: string): boolean {
  if (line.startsWith("#")) return true;
  const [label, ...pairs] = line.trim().split(/ +/);
  const indices = pairs.map((pair) => Number(/^(\d+):[\d.e+-]+$/i.exec(pair)?.[1]));
  return /^[\d.e+-]+$/i.test(label) && indices.every((index, place) => index > (indices[place - 1] ?? 0));
}

async function judgeLibsvm(sample: Sample, reading: Reading): Promise<Verdict> {
  if (reading.zeroBased) return { obstacle: "its indices count from 0" };
  const isPlain = namesOfType(sample.table.schema).join() === "label,features";
  if (!isPlain || (await linesOf(sample, reading))?.every(isStrictLibsvm) === false)
    return { obstacle: "it is not in the strict form of libsvm" };
  return { format: "libsvm", options: { numFeatures: reading.numFeatures ?? 0 } };
}

function isPlainRecord(line: string, fields: Map<string, Field>): boolean {
  const KINDS: Partial<Record<ColumnType, string>> = {
    integer: "number",
    double: "number",
    boolean: "boolean",
    string: "string",
  };
  try {
    const record: unknown = JSON.parse(line);
    const fits = ([name, value]: [string, unknown]): boolean =>
      value === null || (value !== "" && typeof value === KINDS[fields.get(name)?.type ?? "vector"]);
    return isRecord(record) && Object.entries(record).every(fits);
  } catch {
    return false;
  }
}

async function judgeJson(sample: Sample, reading: Reading): Promise<Verdict> {
  const { schema } = sample.table;
  const fields = new Map(schema.map((field) => [field.name, field]));
  const lines = await linesOf(sample, reading);
  // Spark takes no 1.0 for a whole number.
  const hasWholeFractions = (line: string): boolean => /\d\.0+\s*[,}]|\d[eE]\+?\d+\s*[,}]/.test(line);
  const hasIntegers = schema.some(({ type }) => type === "integer");
  if (!lines?.every((line) => isPlainRecord(line, fields) && !(hasIntegers && hasWholeFractions(line))))
    return { obstacle: "it is not one flat record of plain values on each line" };
  return { format: "json", options: { mode: "FAILFAST" } };
}

/** By the file's content alone, whatever its name and packing. */
export async function judgeContent(sample: Sample, pace: Pace): Promise<Verdict> {
  const { reading, notes } = READINGS.get(sample.table) as NonNullable<ReturnType<typeof READINGS.get>>;
  const { format, encoding = "utf-8" } = reading;
  if (encoding.toLowerCase() !== "utf-8") return { obstacle: `its text is in ${encoding}` };
  if (format === "csv") return judgeCsv(sample, reading, pace);
  if (format === "xlsx" || format === "arrow") return { obstacle: `it has no reader for ${format}` };
  if (sample.options.names ?? sample.options.types)
    return { obstacle: "its columns are given other names or types" };
  if (format === "libsvm") return judgeLibsvm(sample, reading);
  if (notes.some((note) => !note.startsWith("This is a sample")))
    return { obstacle: "some of its values are mended" };
  return format === "json" ? judgeJson(sample, reading) : { format: "parquet", options: {} };
}

async function hasBrotli(file: DataFile): Promise<boolean> {
  const { readFooter } = await import("../formats/parquet/read-parquet.ts");
  const { row_groups: groups } = await readFooter(file);
  return groups.some(({ columns }) => columns.some(({ meta_data: chunk }) => chunk?.codec === "BROTLI"));
}

/** Whether Spark can read this very file. */
export async function judgeFile(sample: Sample, pace: Pace): Promise<Verdict> {
  const { reading } = READINGS.get(sample.table) as { reading: Reading };
  const name = sample.file.name.replace(/.*[/\\]/, "");
  if (reading.packing === "zip" || reading.member !== undefined) return { obstacle: "it is in an archive" };
  if (
    (reading.packing === "gzip") !== name.endsWith(".gz") ||
    /^[._]/.test(name) ||
    /[*?[\]{}%]|.{2}:/.test(sample.file.name)
  )
    return { obstacle: "it would take the name for something else" };
  if (sample.options.firstRows !== undefined) return { obstacle: "only its first rows are wanted" };
  if (reading.parts !== undefined) return { obstacle: "it would take the parts in another order" };
  const isOdd = ({ name: column, type }: Field): boolean =>
    type === "timestamp" || /^__index|\./.test(column);
  if (reading.format === "parquet" && (reading.packing ?? sample.table.schema.some(isOdd)))
    return { obstacle: "it may read its times, records or index otherwise" };
  if (reading.format === "parquet" && (await hasBrotli(sample.file)))
    return { obstacle: "it has no codec for Brotli" };
  return judgeContent(sample, pace);
}
