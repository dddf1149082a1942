import { isRecord } from "../../base/collections.ts";
import type { Pace } from "../../base/pace.ts";
import { Problem } from "../../base/problem.ts";
import { formatCount, formatNumber, plural, quote } from "../../base/words.ts";
import { param, type ValuesOf } from "../../pipeline/params.ts";
import { defineStage, type View } from "../../pipeline/stage.ts";
import type { TextColumn } from "../../table/column.ts";
import { DistinctTexts, perDistinctText } from "../../table/distinct-texts.ts";
import { isTexts, type Field } from "../../table/schema.ts";
import { withColumn, type Table } from "../../table/table.ts";
import { tableViews } from "./views.ts";
import {
  binary,
  countsCol,
  countWords,
  endOfItems,
  firstItem,
  listsIn,
  requireListsOf,
  TEXTS_PER_CHUNK,
  wordsCol,
} from "./words.ts";

export interface Vocabulary {
  vocabulary: string[];
  /** By word: how often the training rows have it, and how many of them do. Spark saves neither. */
  counts?: Int32Array;
  rows?: Int32Array;
}

interface Tally {
  word: string;
  count: number;
  rows: number;
  lastRow: number;
}

const params = {
  inputCol: wordsCol,
  vocabSize: param.integer({
    label: "Most words",
    help: "Only this many of the most frequent words get a slot.",
    default: 2 ** 18,
    min: 1,
    max: 2 ** 31 - 1,
    worthTrying: [100, 1000, 10_000, 2 ** 18],
    common: true,
  }),
  minDF: param.number({
    label: "In at least",
    help: "A word must be in this many training rows. Below 1, it is a share of them.",
    default: 1,
    min: 0,
    worthTrying: [1, 2, 5, 0.01],
    common: true,
  }),
  binary,
  outputCol: countsCol,
  maxDF: param.number({
    label: "In at most",
    help: "A word in more training rows than this is left out. Below 1, it is a share of them.",
    default: 2 ** 63,
    min: 0,
    worthTrying: [0.1, 0.5, 0.9],
  }),
  minTF: param.number({
    label: "Times in a row",
    help: "A word counts in a row only if it is there this often. Below 1, it is a share of the row's words.",
    default: 1,
    min: 0,
    worthTrying: [1, 2],
  }),
};

const countOrShare = (value: number, total: number): number => (value >= 1 ? value : value * total);

async function tallyWords(table: Table, name: string, pace: Pace): Promise<Tally[]> {
  const lists = listsIn(table, name);
  const distinct = new DistinctTexts(lists.items as TextColumn);
  const tallies: Tally[] = [];
  function addRows(start: number, end: number): void {
    for (let row = start; row < end; row++) {
      for (let item = firstItem(lists, row), last = endOfItems(lists, row); item < last; item++) {
        const number = distinct.numberAt(item);
        if (number < 0) continue;
        const tally = (tallies[number] ??= { word: distinct.texts[number], count: 0, rows: 0, lastRow: -1 });
        tally.count++;
        if (tally.lastRow !== row) tally.rows++;
        tally.lastRow = row;
      }
    }
  }
  await pace.inChunks(table.rowCount, addRows, TEXTS_PER_CHUNK);
  return tallies;
}

function rowBounds(
  { minDF, maxDF }: ValuesOf<typeof params>,
  rowCount: number,
): [fewest: number, most: number] {
  const [fewest, most] = [countOrShare(minDF, rowCount), countOrShare(maxDF, rowCount)];
  if (fewest <= most) return [fewest, most];
  throw new Problem(
    `minDF asks for ${formatNumber(fewest)} rows, but maxDF allows only ${formatNumber(most)}.`,
    "Lower minDF, or raise maxDF.",
    { param: "minDF" },
  );
}

function isVocabulary(value: unknown): boolean {
  if (!isRecord(value) || !isTexts(value.vocabulary)) return false;
  const { length } = value.vocabulary;
  if (value.counts === undefined && value.rows === undefined) return true;
  return [value.counts, value.rows].every((list) => list instanceof Int32Array && list.length === length);
}

export const countVectorizer = defineStage({
  name: "CountVectorizer",
  title: "Count words",
  help: "Learns a vocabulary, and counts each row's words into a vector with one slot a word.",
  family: "Text",
  followsSpark: { level: "exact", note: "A missing word is passed over, where Spark fails." },
  id: "count",
  params,

  adds({ inputCol, outputCol }, input): Field[] {
    requireListsOf(input, inputCol);
    return [{ name: outputCol, type: "vector" }];
  },

  async fit(values, table, pace): Promise<Vocabulary> {
    const [fewest, most] = rowBounds(values, table.rowCount);
    const kept = (await tallyWords(table, values.inputCol, pace))
      .filter(({ rows }) => rows >= fewest && rows <= most)
      .toSorted((left, right) => right.count - left.count || (left.word < right.word ? -1 : 1))
      .slice(0, values.vocabSize);
    return {
      vocabulary: kept.map(({ word }) => word),
      counts: Int32Array.from(kept, ({ count }) => count),
      rows: Int32Array.from(kept, ({ rows }) => rows),
    };
  },

  async transform({ vocabulary }, values, table, pace): Promise<Table> {
    const { outputCol: name, minTF } = values;
    const size = vocabulary.length;
    const lists = listsIn(table, values.inputCol);
    const slots = new Map<string | null, number>(vocabulary.map((word, slot) => [word, slot]));
    const slotOf = perDistinctText(lists.items as TextColumn, (word) => slots.get(word) ?? -1);
    const fewest = (length: number): number => countOrShare(minTF, length);
    const counts = await countWords(
      lists,
      table.rowCount,
      { size, slotOf, fewest, binary: values.binary },
      pace,
    );
    return withColumn(table, { name, type: "vector", segments: [{ name, size, names: vocabulary }] }, counts);
  },

  isModel: isVocabulary,

  doubts({ vocabulary }, { inputCol }) {
    if (vocabulary.length > 0) return [];
    const message = `No word of ${quote(inputCol)} made it into the vocabulary, so the vectors are empty.`;
    return [{ message, advice: "Lower minDF, or raise maxDF.", param: "minDF" }];
  },

  show({ vocabulary, counts, rows }): View[] {
    const rowAt = (slot: number): (string | number)[] => [
      slot,
      vocabulary[slot],
      ...(counts && rows ? [formatCount(counts[slot]), formatCount(rows[slot])] : []),
    ];
    const title = `A vocabulary of ${plural(vocabulary.length, "word")}`;
    return tableViews(
      title,
      ["Slot", "Word", ...(counts ? ["Times", "Rows"] : [])],
      vocabulary.length,
      rowAt,
    );
  },
});
