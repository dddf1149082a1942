// The cells that predict one column of a table.
import { sum } from "../../base/collections.ts";
import type { Pace } from "../../base/pace.ts";
import { Problem } from "../../base/problem.ts";
import { joinWords, plural, quote } from "../../base/words.ts";
import { DEFAULT_SEED } from "../../cells/split.ts";
import type { Offer } from "../../cells/text.ts";
import { findLeaks } from "../../insight/leaks.ts";
import { countRepeats } from "../../insight/overlap.ts";
import { applySteps, type Step } from "../../query/steps.ts";
import { namesOfType, NUMERIC, requireField } from "../../table/schema.ts";
import type { Table } from "../../table/table.ts";
import type { Feature } from "./column-roles.ts";
import { code, codes, Names, type Draft } from "./drafting.ts";
import { featureWords } from "./feature-stages.ts";
import { readLabel, requireEnoughRows, type Label } from "./label.ts";
import { lineupFor } from "./learners.ts";
import { prepared, type Prepared } from "./preparing.ts";
import { leftOutWords, putBackOffers, survey, thinning, type Survey } from "./survey.ts";

/** Rows × features that a first search gets through in about ten seconds. */
const MOST_VALUES = 1_000_000;
const FEWEST_SAMPLED = 5000;
const MOST_SAMPLED = 60_000;
/** What a text or a vector weighs beside a plain column, at the most. */
const WIDE_COLUMN = 20;

/** After the steps, since a part of a date can leak too. Where all features leak they stay, and the fit cell's check speaks. */
async function withoutLeaks(
  { sample, leftOut }: Survey,
  { steps, features }: Prepared,
  { name: labelCol, classCount }: Label,
  pace: Pace,
): Promise<Omit<Survey, "sample">> {
  const { table } = await applySteps(steps, sample, pace);
  const leaks = await findLeaks(
    table,
    { labelCol, isClass: classCount > 0, features: features.map(({ name }) => name) },
    pace,
  );
  const leaking = leaks.flatMap(({ columns, evidence }) =>
    columns.map((name) => ({ name, reason: `gives the answer away: ${evidence(code)}`, canReturn: true })),
  );
  const kept = features.filter((feature) => !leaking.some(({ name }) => name === feature.name));
  return kept.length === 0 ? { features, leftOut } : { features: kept, leftOut: [...leftOut, ...leaking] };
}

function mostRowsFor(features: Feature[]): number {
  const width = sum(
    features.map(({ role, size = 1 }) =>
      role === "text" || role === "words" ? WIDE_COLUMN : Math.min(size, 2 * WIDE_COLUMN),
    ),
  );
  return Math.min(MOST_SAMPLED, Math.max(FEWEST_SAMPLED, 1000 * Math.round(MOST_VALUES / width / 1000)));
}

function addSplit(draft: Draft, input: string, label: Label, dates: Feature[]): string {
  const offers = dates
    .filter(({ hasMissing }) => !hasMissing)
    .slice(0, 3)
    .map(({ name }): Offer => ({ kind: "timeSplit", column: name }));
  const evenly = label.classCount > 0 ? ", with its share of every class" : "";
  const words = [
    `A random fifth of the rows is held out${evenly}. The model never sees it, so its score there is honest.`,
    offers.length > 0 &&
      "If the model is to forecast, a split by time is the fairer test: it learns from the past alone.",
  ];
  draft.say("about split", [words.filter(Boolean).join(" ")], offers);
  const stratified = label.classCount > 0 && { kind: "stratified", column: label.name };
  return draft.add("parts", "split", { input, weights: [0.8, 0.2], seed: DEFAULT_SEED, ...stratified });
}

export async function writePredicting(
  draft: Draft,
  source: string,
  table: Table,
  { column, task }: { column: string; task?: string },
  pace: Pace,
): Promise<void> {
  const label = await readLabel(table, column, task, pace);
  const labelled = (await applySteps(label.steps, table, pace)).table;
  const found = await survey(labelled, table.rowCount, column, pace);
  const names = new Names(namesOfType(table.schema));
  const ready = await prepared(found.features, found.sample, names, pace);
  const { features, leftOut } = await withoutLeaks(found, ready, label, pace);
  if (features.length === 0) {
    const reasons = joinWords(
      leftOut.map(({ name, reason }) => `${quote(name)} ${reason}`),
      "and",
      4,
    );
    throw new Problem(
      `No column is left to predict ${quote(column)} from${reasons && `: ${reasons}`}.`,
      "Add columns that describe each row.",
    );
  }

  const used = found.features.filter((feature) => !leftOut.some(({ name }) => name === feature.name));
  const compared = [...used.map(({ name }) => name), column];
  const repeats = await countRepeats(labelled, compared, pace);
  requireEnoughRows(labelled.rowCount - repeats, " to learn from");
  const distinct: Step[] = repeats > 0 ? [{ op: "distinct", columns: compared }] : [];
  const thinned = thinning(labelled.rowCount - repeats, mostRowsFor(features));
  const dates = found.features.filter(({ role }) => role === "date");
  draft.say("about label", [
    `## Predicting ${code(column)}`,
    [
      ...label.words,
      repeats > 0 &&
        `Repeats of an earlier row are dropped (${plural(repeats, "row")}), so that none is both learned and tested.`,
      thinned.words,
      dates.length > 0 &&
        `The dates in ${codes(dates.map(({ name }) => name))} are taken apart, so that a model can find seasons and weekdays.`,
    ]
      .filter(Boolean)
      .join(" "),
  ]);
  const allSteps = [...label.steps, ...distinct, ...thinned.steps, ...ready.steps];
  const parts = addSplit(
    draft,
    allSteps.length > 0 ? draft.add("clean", "table", { input: source, steps: allSteps }) : source,
    label,
    dates,
  );

  const taken = [...namesOfType(table.schema), ...ready.features.map(({ name }) => name)];
  const isNumeric = NUMERIC.includes(requireField(table.schema, column).type);
  const { pipelines, search, isAveraged } = lineupFor(label, features, {
    rowCount: labelled.rowCount,
    taken,
    isNumeric,
  });
  const encoded = featureWords(features, isAveraged);
  draft.say(
    "about columns",
    [leftOutWords(leftOut), encoded && `The stages prepare these:\n\n${encoded}`],
    putBackOffers(leftOut),
  );
  const [pipeline, ...rivals] = pipelines.map(({ name, stages }) => draft.add(name, "pipeline", { stages }));
  const learners = joinWords(pipelines.map(({ title }) => title));
  const hasChoice = rivals.length + Object.keys(search.grid ?? {}).length > 0;
  draft.say("about search", [
    hasChoice
      ? `The search tries ${learners} with a few settings, on the same three folds of the training rows. The best is then fitted on all of them.`
      : `With so many classes and features a search is slow, so this fits ${learners} once. To search, press + beside a param.`,
  ]);
  const searching = hasChoice && { search: { ...search, ...(rivals.length > 0 && { rivals }) } };
  const model = draft.add("model", "fit", { pipeline, input: `${parts}.train`, ...searching });
  const baseline = label.classCount > 0 ? "the commonest class" : "the mean";
  draft.say("about report", [
    `The report scores the held-out rows, beside a baseline that always guesses ${baseline}. Add an Explain cell to see why the model says what it says.`,
  ]);
  draft.add("report", "evaluate", {
    input: draft.add("scored", "predict", { model, input: `${parts}.test` }),
  });
}
