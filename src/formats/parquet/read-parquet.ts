import { DataType } from "apache-arrow";
import {
  parquetMetadata,
  parquetSchema,
  type ColumnChunk,
  type ColumnMetaData,
  type FileMetaData,
} from "hyparquet";
import { fromBase64 } from "../../base/bytes.ts";
import { attempt, Problem } from "../../base/problem.ts";
import { quote } from "../../base/words.ts";
import { decodeMessage, placesOf } from "../arrow/metadata.ts";
import { damagedFile, ensure, readPart, refusingDamage, startsWith, viewOf } from "../common/binary.ts";
import { Gathering } from "../common/gathering.ts";
import type { Read, ReadJob } from "../format.ts";
import type { DataFile } from "../source.ts";
import { assemblyOf } from "./assembly.ts";
import type { Hint } from "./leaf-types.ts";

export const KIND = "Parquet file";
/** The footer's length, and "PAR1". */
const TAIL_BYTES = 8;

function encrypted(): Problem {
  return new Problem("This Parquet file is encrypted.", "Save it without encryption.");
}

export async function readFooter(file: DataFile): Promise<FileMetaData> {
  const tail = await readPart(file, file.size - TAIL_BYTES, TAIL_BYTES);
  if (startsWith(tail.subarray(4), "PARE")) throw encrypted();
  if (!startsWith(tail.subarray(4), "PAR1")) throw damagedFile(KIND, "its footer is missing");
  const length = viewOf(tail).getUint32(0, true) + TAIL_BYTES;
  const footer = await readPart(file, file.size - length, length);
  const metadata = parquetMetadata(footer.buffer, { geoparquet: false });
  ensure(metadata.schema.every(({ name }) => typeof name === "string"));
  ensure(metadata.row_groups.every(({ num_rows: rows }) => typeof rows === "bigint" && rows >= 0));
  return metadata;
}

function metadataValue(metadata: FileMetaData, name: string): string | undefined {
  return metadata.key_value_metadata?.find(({ key }) => key === name)?.value;
}

function arrowHints(metadata: FileMetaData): Map<string, Hint> {
  const hints = new Map<string, Hint>();
  const stored = metadataValue(metadata, "ARROW:schema") ?? "";
  const fields = attempt(() => {
    const message = decodeMessage(fromBase64(stored).subarray(8));
    return message.isSchema() ? message.header().fields : [];
  });
  for (const { name, type } of fields.value ?? []) {
    if (DataType.isTimestamp(type)) hints.set(name, { zone: type.timezone });
    if (DataType.isDuration(type)) hints.set(name, { durationPlaces: placesOf(type.unit) });
  }
  return hints;
}

export async function readChunk(file: DataFile, chunk: ColumnChunk): Promise<[Uint8Array, ColumnMetaData]> {
  if (chunk.crypto_metadata) throw encrypted();
  if (chunk.file_path)
    throw new Problem("This Parquet file only lists other files.", "Open the part files beside it.");
  const stored = chunk.meta_data;
  ensure(stored);
  const start = Number(stored.dictionary_page_offset || stored.data_page_offset);
  return [await readPart(file, start, Number(stored.total_compressed_size)), stored];
}

async function readRowGroups(file: DataFile, metadata: FileMetaData, job: ReadJob): Promise<Read> {
  const hints = arrowHints(metadata);
  const columns = parquetSchema(metadata).children.map((tree) => ({
    name: tree.element.name,
    ...assemblyOf(tree, hints.get(tree.element.name)),
  }));
  const gathering = new Gathering(columns, job);
  const wantedRows = Math.min(Number(metadata.num_rows), job.options.firstRows ?? Infinity);
  gathering.expect(wantedRows);
  let share = 0;
  for (const group of metadata.row_groups) {
    const rows = gathering.startBatch(Number(group.num_rows));
    if (rows === 0) continue;
    let chunk = 0;
    for (const [index, { name, cursors, next }] of columns.entries()) {
      await refusingDamage(KIND, `column ${quote(name)}`, async () => {
        for (const cursor of cursors) cursor.open(...(await readChunk(file, group.columns[chunk++])));
        await gathering.fill(index, next);
        ensure(gathering.isSample || cursors.every((cursor) => cursor.isAtEnd()));
        for (const cursor of cursors) cursor.close();
      });
      share += rows / columns.length / Math.max(rows, wantedRows);
      job.onProgress(Math.min(1, share));
    }
    ensure(chunk === group.columns.length);
  }
  return gathering.finish(metadataValue(metadata, "pandas"));
}

export async function readParquet(job: ReadJob): Promise<Read> {
  const file = await job.source.seekable();
  return refusingDamage(KIND, "its footer", async () => readRowGroups(file, await readFooter(file), job));
}
