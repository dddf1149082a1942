// Reading a leaderboard, for its table and its charts.
import { groupBy } from "../../../src/base/collections.ts";
import { formatNumber } from "../../../src/base/words.ts";
import { parseGridKey } from "../../../src/tuning/grid.ts";
import { meanScore, type Leaderboard, type Standing } from "../../../src/tuning/leaderboard.ts";
import { isLogarithmic, type Point } from "../../../src/tuning/space.ts";
import { valueText } from "../pipeline/values.ts";

/** A swept param goes by its own name, unless two stages have it. */
export function keyTitle(key: string, keys: string[]): string {
  const { param } = parseGridKey(key);
  return keys.some((other) => other !== key && parseGridKey(other).param === param) ? key : param;
}

export function scoreText(score: number | null): string {
  if (score === null) return "…";
  return Number.isFinite(score) ? formatNumber(score) : "undefined";
}

export function isScore(score: number | null): score is number {
  return score !== null && Number.isFinite(score);
}

export function keysOf({ candidates }: Leaderboard): string[] {
  return [...new Set(candidates.flatMap(({ params }) => Object.keys(params)))];
}

export function variedKeys(board: Leaderboard): string[] {
  return keysOf(board).filter(
    (key) => groupBy(board.candidates, ({ params }) => params[key] ?? null).length > 1,
  );
}

export function otherMetrics({ candidates }: Leaderboard): string[] {
  return [...new Set(candidates.flatMap(({ others = {} }) => Object.keys(others)))];
}

/** By the deciding metric or a further one. NaN unless the candidate is finished. */
export function scoreBy(name: string, { mean, others }: Standing, { metric }: Leaderboard): number {
  if (mean === null) return Number.NaN;
  return name === metric.name ? mean : meanScore(others?.[name]);
}

export function pointText({ learner, params }: Point): string {
  const keys = Object.keys(params);
  return [learner ?? [], keys.map((key) => `${keyTitle(key, keys)} ${valueText(params[key])}`)]
    .flat()
    .join(", ");
}

/** One param, the learner or a score, over all candidates. */
export interface Dimension {
  title: string;
  /** By place. Undefined where a candidate has none. */
  values: (number | string | undefined)[];
  /** Ascending, where all are numbers. */
  numbers?: number[];
  isLog: boolean;
}

export function dimensionOf(title: string, given: unknown[], mayBeLog = true): Dimension {
  const present = given.filter((value) => value !== undefined);
  if (!present.every((value) => typeof value === "number"))
    return {
      title,
      values: given.map((value) => (value === undefined ? undefined : valueText(value))),
      isLog: false,
    };
  const numbers = [...new Set(present)].toSorted((left, right) => left - right);
  return {
    title,
    values: given as (number | undefined)[],
    numbers,
    isLog: mayBeLog && isLogarithmic(numbers),
  };
}

export function paramDimensions(board: Leaderboard): Dimension[] {
  const { candidates } = board;
  const keys = variedKeys(board);
  const learners =
    candidates[0].learner === undefined
      ? []
      : [
          dimensionOf(
            "Learner",
            candidates.map(({ learner }) => learner),
          ),
        ];
  return [
    ...learners,
    ...keys.map((key) =>
      dimensionOf(
        keyTitle(key, keys),
        candidates.map(({ params }) => params[key]),
      ),
    ),
  ];
}
