import type { z } from "zod";
import type { Pace } from "../base/pace.ts";
import { arisenIn, Problem } from "../base/problem.ts";
import type { Table } from "../table/table.ts";
import { readCsv } from "./csv/read-csv.ts";
import { toUtf8 } from "./decode.ts";
import { readOptions, type ReadOptions } from "./options.ts";

/** A file is held whole while it is read, and browsers allow no larger buffer. */
export const LARGEST_FILE_BYTES = 2 ** 31 - 2 ** 21;

/** How a file was read: what was detected, or else given. */
export const readingFields = readOptions
  .pick({ format: true, encoding: true, delimiter: true, header: true, decimal: true })
  .required();

export type Reading = z.infer<typeof readingFields>;

export interface ReadResult {
  table: Table;
  reading: Reading;
  /** What was skipped, renamed or guessed. */
  notes: string[];
}

/** The part of a browser's `File` that reading needs. */
export interface DataFile {
  readonly name: string;
  readonly size: number;
  arrayBuffer(): Promise<ArrayBuffer>;
}

export async function loadFile(file: DataFile): Promise<Uint8Array<ArrayBuffer>> {
  if (file.size > LARGEST_FILE_BYTES) {
    throw new Problem(
      "The file is larger than 2 GB, the most that Kindling reads.",
      "Try a sample of its rows.",
    );
  }
  try {
    return new Uint8Array(await file.arrayBuffer());
  } catch (error) {
    if (!(error instanceof DOMException)) throw error;
    throw new Problem(
      "The file cannot be read; it may have changed or moved since it was chosen.",
      "Choose it again.",
    );
  }
}

export async function readTable(
  file: DataFile,
  options: ReadOptions,
  pace: Pace,
  onProgress: (share: number) => void = () => {},
): Promise<ReadResult> {
  try {
    const {
      bytes,
      encoding,
      notes: encodingNotes,
    } = await toUtf8(await loadFile(file), options.encoding, pace);
    const { table, layout, notes } = await readCsv(bytes, options, pace, onProgress);
    const { delimiter, header, decimal } = layout;
    const reading: Reading = { format: "csv", encoding, delimiter, header: header !== null, decimal };
    return { table, reading, notes: [...encodingNotes, ...notes] };
  } catch (error) {
    throw arisenIn(file.name, error);
  }
}

const DELIMITER_NAMES = new Map([
  [",", "commas"],
  [";", "semicolons"],
  ["\t", "tabs"],
  ["|", "pipes"],
  [" ", "spaces"],
]);

export function describeReading({ delimiter, header, encoding, decimal }: Reading): string {
  const parts = [DELIMITER_NAMES.get(delimiter) ?? `parted by ${delimiter}`, header ? "header" : "no header"];
  if (decimal === ",") parts.push("decimal commas");
  return [...parts, encoding.startsWith("utf") ? encoding.toUpperCase() : encoding].join(", ");
}
