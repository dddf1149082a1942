// The models and score columns of a compare cell, each judged on the rows that all of them answer.
import { rowRange, rowsWhere } from "../base/collections.ts";
import type { Pace } from "../base/pace.ts";
import { Problem } from "../base/problem.ts";
import { quote } from "../base/words.ts";
import { classifiedRows, positiveClass } from "../evaluation/classified-rows.ts";
import { judge, judgedAt, requireSupervised, type Judged } from "../evaluation/judged-rows.ts";
import { scoreNumbered, unscored } from "../insight/numbered.ts";
import { codesOf, countsOf } from "../insight/samples.ts";
import { finiteNumbers } from "../pipeline/labels.ts";
import { NUMERIC, requireField } from "../table/schema.ts";
import { numbersOf, takeRows, type Table } from "../table/table.ts";
import type { Model } from "./model-file.ts";

interface Entry {
  /** The rows of the input that it answers, ascending. */
  origins: Uint32Array;
  /** A classifier's rows after its stages. */
  scored?: Table;
  /** Or else one number for each of those rows. */
  amounts?: Float64Array;
}

export interface Field {
  models: Model[];
  scores: string[];
  labelCol: string;
  positive?: string;
}

async function entryOf({ stages }: Model, input: Table, pace: Pace): Promise<Entry> {
  const { scored, origins } = await scoreNumbered(stages, unscored(stages, input), pace);
  const { task, column } = requireSupervised(scored.schema);
  return task === "regression"
    ? { origins, amounts: finiteNumbers(scored, column, "predictionCol") }
    : { origins, scored };
}

function scoreEntry(input: Table, name: string): Entry {
  const numbers = numbersOf(input, name);
  return {
    origins: rowsWhere(numbers.length, (row) => Number.isFinite(numbers[row])),
    amounts: numbers.filter(Number.isFinite),
  };
}

/** The truth that plain scores are held against: the first classifier's, or else the label column's own. */
async function truthOf(rows: Table, { labelCol, positive }: Field, pace: Pace): Promise<Judged> {
  const isTwoClasses = countsOf(await codesOf(rows, labelCol, pace)).size <= 2;
  if (!isTwoClasses && NUMERIC.includes(requireField(rows.schema, labelCol).type))
    return { labels: finiteNumbers(rows, labelCol, "labelCol") };
  const found = classifiedRows(rows, { labelCol, weightCol: "" });
  const classes = found.classes.map(({ name }) => name);
  return {
    classes,
    labels: found.labels,
    positive: classes.length === 2 ? positiveClass(found, positive) : undefined,
  };
}

function againstTruth(
  { classes, labels, positive }: Judged,
  amounts: Float64Array,
  labelCol: string,
): Judged {
  if (!classes) return { labels, predicted: amounts };
  if (positive !== undefined) return { classes, labels, positive, scores: amounts };
  throw new Problem(
    `A score can rank two classes, but ${quote(labelCol)} has ${classes.length} here.`,
    "Compare classifiers alone, or derive a label of two classes.",
  );
}

/** Models first, then score columns. A regressor of two classes counts as a ranking. */
export async function judgeAll(field: Field, input: Table, pace: Pace): Promise<Judged[]> {
  const entries: Entry[] = [];
  for (const model of field.models) entries.push(await entryOf(model, input, pace));
  entries.push(...field.scores.map((name) => scoreEntry(input, name)));

  const answers = new Uint32Array(input.rowCount);
  for (const { origins } of entries) for (const row of origins) answers[row]++;
  const shared = rowRange(0, input.rowCount).filter((row) => answers[row] === entries.length);
  if (shared.length === 0)
    throw new Problem("No row has an answer from all of them.", "Check the scores for missing values.");
  const placesIn = ({ origins }: Entry): Uint32Array =>
    rowsWhere(origins.length, (place) => answers[origins[place]] === entries.length);

  let { positive } = field;
  const classifiers = entries.map((entry) => {
    const judged = entry.scored && judge(takeRows(entry.scored, placesIn(entry)), { positive });
    // Two indexers may order the classes differently.
    positive ??= judged?.classes?.[judged.positive ?? -1];
    return judged;
  });
  const truth = classifiers.find(Boolean) ?? (await truthOf(takeRows(input, shared), field, pace));
  return entries.map(
    (entry, place) =>
      classifiers[place] ??
      againstTruth(
        truth,
        judgedAt({ labels: entry.amounts ?? new Float64Array() }, placesIn(entry)).labels,
        field.labelCol,
      ),
  );
}
