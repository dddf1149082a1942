import { amend } from "../../base/problem.ts";
import { JavaPattern, textOfMatch } from "../../base/regex/pattern.ts";
import { param } from "../../pipeline/params.ts";
import { defineStage } from "../../pipeline/stage.ts";
import { textAt } from "../../table/column.ts";
import type { Field } from "../../table/schema.ts";
import { withColumn, type Table } from "../../table/table.ts";
import { buildWordLists, newWordsCol, textCol, textsIn, wordsField } from "./words.ts";

const params = {
  inputCol: textCol,
  pattern: param.text({
    label: "Pattern",
    help: "A regular expression, as Java writes them. \\W+ splits at all but the letters a to z, digits and _.",
    default: "\\s+",
    worthTrying: ["\\s+", "\\W+", "[^\\p{L}\\p{N}]+"],
    isVerbatim: true,
    common: true,
    brief: "{}",
  }),
  gaps: param.flag({
    label: "Matches the gaps",
    help: "The pattern matches what lies between words. If false, it matches the words themselves.",
    default: true,
    common: true,
  }),
  outputCol: newWordsCol,
  minTokenLength: param.integer({
    label: "Shortest word",
    help: "Words with fewer characters are dropped.",
    default: 1,
    min: 0,
    worthTrying: [1, 2, 3],
  }),
  toLowercase: param.flag({
    label: "Lower case",
    help: "Put the text in lower case before it is split.",
    default: true,
  }),
};

function inPattern(error: unknown): unknown {
  return amend(error, ({ message }) => ({ message: `pattern: ${message}`, param: "pattern" }));
}

function compile(pattern: string): JavaPattern {
  try {
    return new JavaPattern(pattern);
  } catch (error) {
    throw inPattern(error);
  }
}

export const regexTokenizer = defineStage({
  name: "RegexTokenizer",
  title: "Split by a pattern",
  help: "Splits text into words by a regular expression, which can also leave out punctuation.",
  family: "Text",
  followsSpark: {
    level: "exact",
    note: "A pattern that matches the empty text never cuts an emoji in half, as Java's does.",
  },
  id: "words",
  params,

  adds({ pattern, outputCol }): Field[] {
    compile(pattern);
    return [wordsField(outputCol)];
  },

  async transform(_model, values, table, pace): Promise<Table> {
    const pattern = compile(values.pattern);
    const texts = textsIn(table, values.inputCol);
    const lists = await buildWordLists(table.rowCount, pace, (row, words) => {
      const text = values.toLowercase ? textAt(texts, row).toLowerCase() : textAt(texts, row);
      const found = values.gaps
        ? pattern.split(text, 0)
        : pattern.findAll(text).map((match) => textOfMatch(match));
      const kept = found.filter((word) => word.length >= values.minTokenLength);
      for (const word of kept) words.appendText(word);
      return kept.length;
    }).catch((error: unknown) => {
      throw inPattern(error);
    });
    return withColumn(table, wordsField(values.outputCol), lists);
  },
});
