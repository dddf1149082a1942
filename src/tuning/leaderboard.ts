import { sum } from "../base/collections.ts";
import { Problem, type Fault, type Fix } from "../base/problem.ts";
import { joinWords } from "../base/words.ts";
import type { Metric } from "../evaluation/metric.ts";
import type { Values } from "../pipeline/params.ts";

export interface Standing {
  params: Values;
  /** Null where a fold is still to come. */
  folds: (number | null)[];
  /** Null until every fold is in. */
  mean: number | null;
}

export interface Leaderboard {
  metric: Metric;
  candidates: Standing[];
  /** The winner's place in `candidates`, once it is known. */
  best: number | null;
}

const STRATIFY: Fix = {
  kind: "field",
  label: "Use stratified folds",
  path: ["search", "stratified"],
  value: true,
};

/** What to do about a score that is undefined. */
function remedy({ name }: Metric, canStratify: boolean): Pick<Fault, "advice" | "fixes"> {
  if (name === "silhouette")
    return {
      advice:
        "That happens when a fold's rows all fall into one cluster. Scale the features, or use fewer folds.",
    };
  if (!canStratify)
    return {
      advice:
        "That happens when the label does not vary within a fold. Use more rows, fewer folds, or another metric.",
    };
  return {
    advice: "That happens when a fold lacks a class. Use stratified folds: set stratified to true.",
    fixes: [STRATIFY],
  };
}

/** Picks the first of the best, as Spark does. A fold that scores no candidate is left out, and an undefined score never wins. */
export function settle(board: Leaderboard, canStratify: boolean): Fault[] {
  const { metric, candidates } = board;
  const folds = [...candidates[0].folds.keys()];
  const mute = folds.filter((fold) => !candidates.some((standing) => Number.isFinite(standing.folds[fold])));
  for (const standing of candidates) {
    const scores = standing.folds.filter((_, fold) => !mute.includes(fold)).map(Number);
    standing.mean = sum(scores) / scores.length;
  }
  const merits = candidates.map(({ mean }) => (metric.higherIsBetter ? 1 : -1) * Number(mean));
  const defined = merits.filter(Number.isFinite);
  if (defined.length === 0)
    throw Problem.from({
      message: `${metric.title} is undefined for every candidate.`,
      ...remedy(metric, canStratify),
    });
  board.best = merits.indexOf(Math.max(...defined));
  if (mute.length === 0) return [];
  const named = `${mute.length === 1 ? "fold" : "folds"} ${joinWords(mute.map((fold) => String(fold + 1)))} of ${folds.length}`;
  return [
    {
      message: `${metric.title} is undefined in ${named}, so the means are over the others.`,
      ...remedy(metric, canStratify),
    },
  ];
}
