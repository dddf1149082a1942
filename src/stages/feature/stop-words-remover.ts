import type { Pace } from "../../base/pace.ts";
import { param, type ValuesOf } from "../../pipeline/params.ts";
import { defineStage } from "../../pipeline/stage.ts";
import { storedRow, type ArrayColumn, type TextColumn } from "../../table/column.ts";
import { perDistinctText } from "../../table/distinct-texts.ts";
import type { Field } from "../../table/schema.ts";
import { withColumn, type Table } from "../../table/table.ts";
import { pairParams, pairsOf } from "./column-pairs.ts";
import { STOP_WORDS } from "./stop-words.ts";
import { buildWordLists, endOfItems, firstItem, listsIn, requireListsOf, wordsField } from "./words.ts";

/** The languages with rules of their own for lower case. Spark applies them only to the bare code, and not to tr_TR. */
const OWN_CASE_RULES = ["tr", "az", "lt"];

const params = {
  ...pairParams({
    reads: "word lists",
    accepts: ["array"],
    gives: "array",
    suffix: "Kept",
    starter: "kept",
    startsWithOne: true,
  }),
  stopWords: param.texts({
    label: "Words to remove",
    help: "Start from the list of a language, and add or remove words.",
    default: STOP_WORDS.english,
    presets: STOP_WORDS,
    common: true,
    brief: "{}",
  }),
  caseSensitive: param.flag({
    label: "Match case",
    help: "Remove a word only if its capitals are the same as in the list.",
    default: false,
  }),
  locale: param.text({
    label: "Locale",
    help: "Whose rules put words in lower case. Only tr, az and lt differ from the rest.",
    default: "en",
    rule: {
      holds: (locale) => /^[a-z]{2,3}(_[\w#-]*)*$/.test(locale),
      expects: 'a locale, such as "en_US" or "tr"',
    },
  }),
};

function stopWordTest({
  stopWords,
  caseSensitive,
  locale,
}: ValuesOf<typeof params>): (word: string | null) => boolean {
  function folded(word: string): string {
    if (caseSensitive) return word;
    return OWN_CASE_RULES.includes(locale) ? word.toLocaleLowerCase(locale) : word.toLowerCase();
  }
  const stopped = new Set(stopWords.map(folded));
  return (word) => word !== null && stopped.has(folded(word));
}

function withoutWords(
  lists: ArrayColumn,
  rowCount: number,
  isStopWord: (word: string | null) => boolean,
  pace: Pace,
): Promise<ArrayColumn> {
  const items = lists.items as TextColumn;
  const isStopped = perDistinctText(items, isStopWord);
  return buildWordLists(rowCount, pace, (row, words) => {
    let count = 0;
    for (let item = firstItem(lists, row), end = endOfItems(lists, row); item < end; item++) {
      if (isStopped(item)) continue;
      const stored = storedRow(items, item);
      if (items.missing?.[stored]) words.appendMissing();
      else words.append(items.bytes, items.offsets[stored], items.offsets[stored + 1]);
      count++;
    }
    return count;
  });
}

export const stopWordsRemover = defineStage({
  name: "StopWordsRemover",
  title: "Drop common words",
  help: 'Removes words that say little, such as "the" and "of", from lists of words.',
  family: "Text",
  followsSpark: { level: "exact" },
  id: "stopWords",
  params,

  adds(values, schema): Field[] {
    for (const { input } of pairsOf(values)) requireListsOf(schema, input);
    return pairsOf(values).map(({ output }) => wordsField(output));
  },

  async transform(_model, values, table, pace): Promise<Table> {
    const isStopWord = stopWordTest(values);
    let result = table;
    for (const { input, output } of pairsOf(values))
      result = withColumn(
        result,
        wordsField(output),
        await withoutWords(listsIn(table, input), table.rowCount, isStopWord, pace),
      );
    return result;
  },
});
