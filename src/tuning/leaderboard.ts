import { sum } from "../base/collections.ts";
import { Problem, type Fault, type Fix } from "../base/problem.ts";
import { joinWords } from "../base/words.ts";
import type { Metric } from "../evaluation/metric.ts";
import type { Scores } from "./measure-fold.ts";
import type { Point } from "./space.ts";

export interface Standing extends Point {
  /** Null where a fold is still to come. */
  folds: (number | null)[];
  /** Null until every fold is in. */
  mean: number | null;
  /** Further metrics, by name and then by fold. */
  others?: Record<string, (number | null)[]>;
  /** In successive halving: its score after learning from a part of the rows. */
  glance?: number;
  /** Why it failed. */
  error?: string;
  /** Stands for the rows, the folds, the stages and the evaluator, so that a later search can take over its scores. */
  key?: string;
}

/** By outer fold: the score of its search's winner, and who that was. `features` counts the folds in which a selector kept each. */
export interface Nested {
  scores: number[];
  winners: Point[];
  features: { name: string; count: number }[];
}

export interface Leaderboard {
  metric: Metric;
  candidates: Standing[];
  /** The winner's place in `candidates`, once it is known. */
  best: number | null;
  /** The place of the candidate that was fitted instead. */
  chosen?: number;
  /** Scores of a candidate on a fold: those that were worked out, a part of the rows counting as its share, and those taken over. */
  fits?: number;
  reused?: number;
  nested?: Nested;
}

/** Higher is better, and no score is the lowest. */
export function meritOf(score: number | null, { higherIsBetter }: Metric): number {
  if (score === null || !Number.isFinite(score)) return -Infinity;
  return higherIsBetter ? score : -score;
}

/** Over the folds in which it is defined. */
export function meanScore(folds: readonly (number | null)[] = []): number {
  const scores = folds.filter((score) => Number.isFinite(score)).map(Number);
  return sum(scores) / scores.length;
}

export function record(standing: Standing, fold: number, { value, others }: Scores): void {
  standing.folds[fold] = value;
  for (const [name, score] of Object.entries(others)) {
    standing.others ??= {};
    standing.others[name] ??= standing.folds.map(() => null);
    standing.others[name][fold] = score;
  }
  if (!standing.folds.includes(null)) standing.mean = sum(standing.folds.map(Number)) / standing.folds.length;
}

/** The best first. Then come those that were cut early, the furthest first, and last those that failed. */
export function rankedPlaces({ candidates, metric }: Leaderboard): number[] {
  const merits = candidates.map(({ mean, folds, glance = null, error }) => [
    -Number(error !== undefined),
    ...[mean, folds[0], glance].map((score) => meritOf(score, metric)),
  ]);
  function order(left: number, right: number): number {
    const hasTied = candidates[left].mean !== null && candidates[left].mean === candidates[right].mean;
    const deciding = merits[left].findIndex((merit, level) => merit !== merits[right][level]);
    return hasTied || deciding < 0 ? 0 : Math.sign(merits[right][deciding] - merits[left][deciding]);
  }
  return [...candidates.keys()].toSorted(order);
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
  const finished = candidates.filter((standing) => !standing.folds.includes(null));
  const mute = folds.filter((fold) => !finished.some((standing) => Number.isFinite(standing.folds[fold])));
  for (const standing of finished) {
    const scores = standing.folds.filter((_, fold) => !mute.includes(fold)).map(Number);
    standing.mean = sum(scores) / scores.length;
  }
  const merits = candidates.map(({ mean }) => meritOf(mean, metric));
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
