import { defineStage } from "../../pipeline/stage.ts";
import { storedRow, textAt, type TextColumn } from "../../table/column.ts";
import { withColumn, type Table } from "../../table/table.ts";
import type { TextBuilder } from "../../table/text-builder.ts";
import { buildWordLists, newWordsCol, textCol, textsIn, wordsField } from "./words.ts";

const [TAB, RETURN, SPACE, UPPER_A, UPPER_Z] = [..."\t\r AZ"].map((letter) => letter.charCodeAt(0));
const TO_LOWER = 32;
const FIRST_BEYOND_ASCII = 128;

const encoder = new TextEncoder();
const isSpace = (byte: number): boolean => byte === SPACE || (byte >= TAB && byte <= RETURN);

/** As Java splits: at every space, with empty words kept but at the end, and "" as one empty word. */
function splitAtSpaces(bytes: Uint8Array, length: number, words: TextBuilder): number {
  let end = length;
  while (end > 0 && isSpace(bytes[end - 1])) end--;
  if (end === 0 && length > 0) return 0;
  let count = 0;
  let start = 0;
  for (let at = 0; at <= end; at++) {
    if (at < end && !isSpace(bytes[at])) continue;
    words.append(bytes, start, at);
    start = at + 1;
    count++;
  }
  return count;
}

/** Decodes only the rows that are not ASCII. */
function rowSplitter(texts: TextColumn): (row: number, words: TextBuilder) => number {
  const { bytes, offsets } = texts;
  let lowered = new Uint8Array();
  return (row, words) => {
    const stored = storedRow(texts, row);
    const start = offsets[stored];
    const length = offsets[stored + 1] - start;
    if (length > lowered.length) lowered = new Uint8Array(2 * length);
    for (let at = 0; at < length; at++) {
      const byte = bytes[start + at];
      if (byte >= FIRST_BEYOND_ASCII) {
        const encoded = encoder.encode(textAt(texts, row).toLowerCase());
        return splitAtSpaces(encoded, encoded.length, words);
      }
      lowered[at] = byte >= UPPER_A && byte <= UPPER_Z ? byte + TO_LOWER : byte;
    }
    return splitAtSpaces(lowered, length, words);
  };
}

export const tokenizer = defineStage({
  name: "Tokenizer",
  title: "Split into words",
  help: "Puts text in lower case, and splits it at every space.",
  family: "Text",
  followsSpark: { level: "exact" },
  id: "words",
  params: { inputCol: textCol, outputCol: newWordsCol },
  adds: ({ outputCol }) => [wordsField(outputCol)],

  async transform(_model, { inputCol, outputCol }, table, pace): Promise<Table> {
    const lists = await buildWordLists(table.rowCount, pace, rowSplitter(textsIn(table, inputCol)));
    return withColumn(table, wordsField(outputCol), lists);
  },
});
