// A small Parquet file as nested objects, for what is no table of ours, such as a model's figures.
import { parquetSchema } from "hyparquet";
import { parquetHeader } from "hyparquet/src/column.js";
import type { Pace } from "../../base/pace.ts";
import { Problem } from "../../base/problem.ts";
import { quote } from "../../base/words.ts";
import { crc32 } from "../archive/inflate.ts";
import { ensure, partOf, refusingDamage, viewOf } from "../common/binary.ts";
import type { Shape, Value } from "../common/shape.ts";
import type { DataFile } from "../source.ts";
import { assemblyOf, type Assembly } from "./assembly.ts";
import { KIND, readChunk, readFooter } from "./read-parquet.ts";

const MOST_VALUES = 2 ** 26;
const ROWS_PER_CHUNK = 1024;

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** A map becomes a list of `{key, value}`, and true and false become 1 and 0. */
function plain(value: Value, shape: Shape): unknown {
  if (value instanceof Uint8Array) return decoder.decode(value);
  if (!Array.isArray(value) || shape.kind === "leaf")
    return typeof value === "bigint" ? Number(value) : value;
  if (shape.kind !== "record") return value.map((item) => plain(item, shape.item));
  return Object.fromEntries(shape.members.map((member, at) => [member.name, plain(value[at], member.shape)]));
}

/** A changed bit in a number decodes without complaint, so only the checksum tells of it. */
function checkPages(bytes: Uint8Array): void {
  const reader = { view: viewOf(bytes), offset: 0 };
  while (reader.offset < bytes.length) {
    const { crc, compressed_page_size: length } = parquetHeader(reader);
    const body = partOf(bytes, reader.offset, length);
    ensure(crc === undefined || crc >>> 0 === crc32(body, 0));
    reader.offset += length;
  }
}

async function readAll(file: DataFile, pace: Pace): Promise<Record<string, unknown>[]> {
  const metadata = await readFooter(file);
  const columns = parquetSchema(metadata).children.map((tree) => ({
    name: tree.element.name,
    ...assemblyOf(tree),
  }));
  const chunks = metadata.row_groups.flatMap((group) => group.columns);
  const valueCount = chunks.reduce((total, chunk) => total + Number(chunk.meta_data?.num_values), 0);
  ensure(columns.length > 0 && valueCount >= 0);
  if (valueCount > MOST_VALUES)
    throw new Problem("It holds more numbers than Kindling reads from such a file.", "Use a smaller one.");

  const records: Record<string, unknown>[] = [];
  const entryOf = ({ name, shape, next }: Assembly & { name: string }): [string, unknown] => [
    name,
    plain(next(), shape),
  ];
  for (const group of metadata.row_groups.filter(({ num_rows: rows }) => rows > 0)) {
    ensure(group.num_rows <= valueCount);
    let chunk = 0;
    for (const { name, cursors } of columns) {
      await refusingDamage(KIND, `column ${quote(name)}`, async () => {
        for (const cursor of cursors) {
          const [bytes, stored] = await readChunk(file, group.columns[chunk++]);
          checkPages(bytes);
          cursor.open(bytes, stored);
        }
      });
    }
    const addRows = (start: number, end: number): void => {
      for (let row = start; row < end; row++) records.push(Object.fromEntries(columns.map(entryOf)));
    };
    await pace.inChunks(Number(group.num_rows), addRows, ROWS_PER_CHUNK);
    ensure(columns.every(({ cursors }) => cursors.every((cursor) => cursor.isAtEnd())));
  }
  return records;
}

export function readRecords(file: DataFile, pace: Pace): Promise<Record<string, unknown>[]> {
  return refusingDamage(KIND, "its content", () => readAll(file, pace));
}
