import { param } from "../../pipeline/params.ts";
import { defineStage } from "../../pipeline/stage.ts";
import type { TextColumn } from "../../table/column.ts";
import { perDistinctText } from "../../table/distinct-texts.ts";
import type { Field } from "../../table/schema.ts";
import { withColumn, type Table } from "../../table/table.ts";
import {
  buildWordLists,
  endOfItems,
  firstItem,
  listsIn,
  newWordsCol,
  requireListsOf,
  wordsCol,
  wordsField,
} from "./words.ts";

const params = {
  inputCol: wordsCol,
  n: param.integer({
    label: "Words in a run",
    help: "How many neighbours make one term: 2 gives pairs, and 1 leaves the words as they are.",
    default: 2,
    min: 1,
    worthTrying: [1, 2, 3],
    common: true,
    brief: "{} words",
  }),
  outputCol: { ...newWordsCol, starter: "grams" },
};

export const nGram = defineStage({
  name: "NGram",
  title: "Runs of words",
  help: 'Replaces a list of words by its runs of neighbours, so that "not good" counts as one term.',
  family: "Text",
  followsSpark: { level: "exact" },
  id: "grams",
  params,

  adds({ inputCol, outputCol }, input): Field[] {
    requireListsOf(input, inputCol);
    return [wordsField(outputCol)];
  },

  async transform(_model, { inputCol, outputCol, n }, table, pace): Promise<Table> {
    const lists = listsIn(table, inputCol);
    // Spark writes a missing word as "null".
    const wordAt = perDistinctText(lists.items as TextColumn, String);
    const grams = await buildWordLists(table.rowCount, pace, (row, words) => {
      const first = firstItem(lists, row);
      const count = Math.max(0, endOfItems(lists, row) - first - n + 1);
      for (let start = first; start < first + count; start++) {
        let gram = wordAt(start);
        for (let item = start + 1; item < start + n; item++) gram += ` ${wordAt(item)}`;
        words.appendText(gram);
      }
      return count;
    });
    return withColumn(table, wordsField(outputCol), grams);
  },
});
