// What scored rows say against the model, and against their own scores.
import { rowsWhere } from "../base/collections.ts";
import type { Pace } from "../base/pace.ts";
import type { Fault, Fix } from "../base/problem.ts";
import { formatCount, formatNumber, percent, plural, quote } from "../base/words.ts";
import { judge, metricNamed, usualMetrics, type Judged, type Supervised } from "../evaluation/judged-rows.ts";
import { transformAll } from "../pipeline/pipeline.ts";
import type { FittedStage } from "../pipeline/stage.ts";
import { meanOf, standardError } from "../stats/mean-error.ts";
import type { Table } from "../table/table.ts";
import { imbalanceOf } from "./imbalance.ts";
import { countTrainedOn, countTwins, TELLING_SHARE } from "./overlap.ts";
import { learnerOf, ownFeatures, ownLabel } from "./own-columns.ts";
import { countsOf, sampleOf } from "./samples.ts";

const FEWEST_ROWS = 20;
const SCORED_ROWS = 20_000;
const SCORED_TRAINING_ROWS = 3000;
/** Of each table, in values. */
const MOST_COMPARED = 1_000_000;
/** In R², AUC or accuracy. */
const TELLING_GAP = 0.1;
/** In standard errors: chance alone gives this once in twenty. */
const SURE = 1.65;
const LOW_RECALL = 0.5;

export interface Scoring {
  stages: readonly FittedStage[];
  /** As they were before the stages. Absent for a model from a file. */
  training?: Table;
  input: Table;
}

async function overlapCheck({ stages, training, input }: Scoring, pace: Pace): Promise<Fault | undefined> {
  if (!training) return undefined;
  const seen = countTrainedOn(input, training);
  if (seen > 0) {
    const which =
      seen === input.rowCount
        ? "these very rows"
        : `${formatCount(seen)} of these ${plural(input.rowCount, "row")}`;
    return {
      check: "trainedOn",
      message: `The model learned from ${which}, so the scores flatter it.`,
      advice: "Score it on rows that it has not seen.",
      fixes: [{ kind: "holdOut", label: "Score held-out rows" }],
    };
  }
  const columns = [...new Set([...ownFeatures(stages), ownLabel(stages) ?? []].flat())];
  const [rows, trained] = [input, training].map((table) => sampleOf(table, MOST_COMPARED / columns.length));
  const twins = await countTwins(rows, trained, columns, pace);
  if (twins < Math.max(2, TELLING_SHARE * rows.rowCount)) return undefined;
  return {
    check: "sameRows",
    message: `${percent(twins / rows.rowCount)} of these rows are also among the training rows, with the same features and label.`,
    advice: "If they are copies, the model has seen their answers, and the scores flatter it.",
    fixes: [
      {
        kind: "step",
        label: "Drop the repeats before the split",
        step: { op: "distinct", columns },
        isBeforeSplit: true,
      },
    ],
  };
}

function restraints(stages: readonly FittedStage[]): Fix[] {
  const { id: stage, params } = learnerOf(stages) ?? stages[0];
  const [depth, penalty] = [Number(params.maxDepth), Number(params.regParam)];
  const setting = (param: string, value: number): Fix[] => [
    { kind: "param", label: `Set ${param} to ${value}`, stage, param, value },
  ];
  if (depth > 2) return setting("maxDepth", Math.min(5, Math.ceil(depth / 2)));
  return penalty >= 0 ? setting("regParam", penalty === 0 ? 0.1 : Number((10 * penalty).toPrecision(3))) : [];
}

async function overfitCheck(
  { stages, training }: Scoring,
  held: Judged,
  pace: Pace,
): Promise<Fault | undefined> {
  if (!training) return undefined;
  const own = usualMetrics(judge(await transformAll(stages, sampleOf(training, SCORED_TRAINING_ROWS), pace)));
  const there = usualMetrics(held);
  const name = ["r2", "areaUnderROC", "accuracy"].find((each) => Number.isFinite(own[each] - there[each]));
  // Few rows can fall this far short by chance.
  if (!name || own[name] - there[name] < TELLING_GAP + 0.5 / Math.sqrt(held.labels.length)) return undefined;
  return {
    check: "overfit",
    message: `The model over-fits: ${metricNamed(name).title} is ${formatNumber(own[name])} on its training rows, and ${formatNumber(there[name])} here.`,
    advice: "A simpler model, or more rows, may do better on new ones.",
    fixes: [
      ...restraints(stages),
      { kind: "look", label: "Draw the learning curve", type: "explain", fields: { view: "learning" } },
    ],
  };
}

/** The evidence, where the model's lead over a fixed guess is within chance. */
function withinChance(held: Judged, model: Supervised): string | undefined {
  const { labels, predicted = labels, classes, positive } = held;
  const metrics = usualMetrics(held);
  if (!classes) {
    const guess = (model.task === "regression" ? model.baseline : undefined) ?? meanOf(labels);
    const byGuess = labels.map((label) => (label - guess) ** 2);
    const gains = labels.map((label, row) => byGuess[row] - (label - predicted[row]) ** 2);
    // One huge label can drown a real gain in its own noise.
    if (meanOf(gains) > Math.min(SURE * standardError(gains), TELLING_GAP * meanOf(byGuess)))
      return undefined;
    return `its RMSE is ${formatNumber(metrics.rmse)}, and always guessing the mean has ${formatNumber(Math.sqrt(meanOf(byGuess)))}`;
  }
  const counts = countsOf(labels);
  if (counts.size < 2) return undefined;
  if (Number.isFinite(metrics.areaUnderROC)) {
    const positives = counts.get(positive ?? 1) ?? 0;
    const chanceError = Math.sqrt((labels.length + 1) / (12 * positives * (labels.length - positives)));
    if (metrics.areaUnderROC - 0.5 > Math.min(SURE * chanceError, 2 * TELLING_GAP)) return undefined;
    return `its ROC AUC is ${formatNumber(metrics.areaUnderROC)}, and chance has 0.5, give or take ${formatNumber(chanceError)}`;
  }
  const [commonest, size] = [...counts].reduce((most, entry) => (entry[1] > most[1] ? entry : most));
  const gains = labels.map((label, row) => Number(predicted[row] === label) - Number(label === commonest));
  if (meanOf(gains) > SURE * standardError(gains)) return undefined;
  return `its accuracy is ${percent(metrics.accuracy)}, and always guessing ${quote(classes[commonest])} has ${percent(size / labels.length)}`;
}

function baselineCheck(held: Judged, model: Supervised): Fault | undefined {
  const evidence = withinChance(held, model);
  if (!evidence) return undefined;
  return {
    check: "baseline",
    message: `The model is no better than the baseline: ${evidence}.`,
    advice: "Its columns may say little about the label. Try others, or another learner.",
    fixes: [
      { kind: "look", label: "See which columns matter", type: "explain", fields: { view: "importance" } },
    ],
  };
}

function imbalanceCheck(
  { stages, input }: Scoring,
  { classes = [], labels, predicted }: Judged,
): Fault | undefined {
  const imbalance = imbalanceOf(stages, input.schema);
  if (!imbalance) return undefined;
  const rare = classes.indexOf(imbalance.rare);
  const rows = rowsWhere(labels.length, (row) => labels[row] === rare);
  const found = rows.filter((row) => predicted?.[row] === rare).length;
  if (found >= LOW_RECALL * rows.length) return undefined;
  return {
    check: "imbalance",
    message: `Accuracy flatters this model: ${imbalance.words}. It finds ${formatCount(found)} of the ${formatCount(rows.length)} rare rows here.`,
    advice: "If that class matters, make it count for more.",
    fixes: imbalance.fixes,
  };
}

/** `scored` is `input` after the stages, and `model` is its prediction. */
export async function heldOutChecks(
  scoring: Scoring,
  scored: Table,
  model: Supervised,
  pace: Pace,
): Promise<Fault[]> {
  const faults = [await overlapCheck(scoring, pace)];
  if (scored.rowCount >= FEWEST_ROWS) {
    const held = judge(sampleOf(scored, SCORED_ROWS));
    faults.push(
      await overfitCheck(scoring, held, pace),
      baselineCheck(held, model),
      imbalanceCheck(scoring, held),
    );
  }
  return faults.filter((fault) => fault !== undefined);
}
