// One pass over the rows of a file, from bytes straight into columns.
import type { Pace } from "../../base/pace.ts";
import { Problem } from "../../base/problem.ts";
import { plural } from "../../base/words.ts";
import { NumberBuilder } from "../../table/number-builder.ts";
import { TextBuilder } from "../../table/text-builder.ts";
import type { Layout } from "./layout.ts";
import { USUAL_MARKERS, type Markers } from "./markers.ts";
import { NumberParser } from "./numbers.ts";
import { lineAt, Scanner } from "./scanner.ts";

const CHUNK_BYTES = 2 ** 18;

/** Takes one column's cells as numbers or as text. It gives up on numbers at the first cell that is none. */
export class ColumnSink {
  numbers: NumberBuilder | null = null;
  text: TextBuilder | null = null;
  hasNumber = false;
  readonly parser: NumberParser;

  /** With `givenMarkers`, those alone stand for no value, and they do in text too. */
  constructor(
    as: "numbers" | "text" | "nothing",
    capacity: number,
    layout: Layout,
    private readonly givenMarkers: Markers | null,
  ) {
    if (as === "numbers") this.numbers = new NumberBuilder(capacity);
    if (as === "text") this.text = new TextBuilder(capacity);
    this.parser = new NumberParser(layout.decimal);
  }

  take(scanner: Scanner, field: number): void {
    const { bytes } = scanner;
    const start = scanner.starts[field];
    const end = scanner.ends[field];
    if (start === end || this.givenMarkers?.has(bytes, start, end)) {
      this.takeMissing();
    } else if (this.numbers) {
      const value = this.parser.parse(bytes, start, end);
      if (!Number.isNaN(value)) {
        this.numbers.append(value);
        this.hasNumber = true;
      } else if (!this.givenMarkers && USUAL_MARKERS.has(bytes, start, end)) {
        this.numbers.appendMissing();
      } else {
        this.numbers = null;
      }
    } else if (scanner.isEscaped[field]) {
      const content = scanner.content(field);
      this.text?.append(content, 0, content.length);
    } else {
      this.text?.append(bytes, start, end);
    }
  }

  takeMissing(): void {
    (this.numbers ?? this.text)?.appendMissing();
  }
}

export interface Tally {
  rows: number;
  /** Rows with separators but no values. */
  emptyRows: number;
  shortRows: number;
  firstShortAt: number;
}

function readRecords(scanner: Scanner, sinks: ColumnSink[], until: number, tally: Tally): void {
  const width = sinks.length;
  while (scanner.position < until && scanner.next()) {
    const { fieldCount } = scanner;
    if (scanner.isBlank()) {
      if (fieldCount > 1) tally.emptyRows++;
      continue;
    }
    if (fieldCount > width && !scanner.isBlank(width)) {
      throw new Problem(
        `The table has ${plural(width, "column")}, but ${lineAt(scanner.bytes, scanner.recordStart)} has ${fieldCount} fields.`,
        "Put quotes around any value that holds the delimiter, or check the delimiter.",
      );
    }
    if (fieldCount < width && tally.shortRows++ === 0) tally.firstShortAt = scanner.recordStart;
    for (let field = 0; field < width; field++) {
      if (field < fieldCount) sinks[field].take(scanner, field);
      else sinks[field].takeMissing();
    }
    tally.rows++;
  }
}

export async function readBody(
  bytes: Uint8Array,
  layout: Layout,
  honoursQuotes: boolean,
  sinks: ColumnSink[],
  pace: Pace,
  onProgress: (share: number) => void,
): Promise<Tally> {
  const scanner = new Scanner(bytes, layout.delimiter.charCodeAt(0), honoursQuotes, layout.bodyStart);
  const tally: Tally = { rows: 0, emptyRows: 0, shortRows: 0, firstShortAt: 0 };
  const readChunk = (_start: number, end: number): void => {
    readRecords(scanner, sinks, end, tally);
    onProgress(end / bytes.length);
  };
  await pace.inChunks(bytes.length, readChunk, CHUNK_BYTES);
  return tally;
}
