// Searches, explanations and comparisons, for a person to read.
import { sameJson } from "../src/base/collections.ts";
import { formatDuration, formatNumber, joinWords, plural } from "../src/base/words.ts";
import type { Estimate } from "../src/insight/comparison.ts";
import type { Nested, Standing } from "../src/tuning/leaderboard.ts";
import { alignColumns, printable } from "./terminal.ts";

const SHOWN_FINDINGS = 20;
const SHOWN_FOLDS = 10;

export interface Insights {
  metric?: string;
  candidates?: Standing[];
  best?: unknown;
  bestLearner?: string;
  chosen?: number;
  nested?: Nested & { mean: number };
  findings?: Record<string, unknown>[];
  worstGroups?: Record<string, unknown>[];
  base?: number;
  rawPrediction?: number;
  top?: number;
  contenders?: {
    name: string;
    metrics: Record<string, Estimate>;
    fitMs: number | null;
    hits: number | null;
  }[];
  overlaps?: Record<string, unknown>[];
}

function scoreText(value: number | null): string {
  return value === null ? "–" : formatNumber(value);
}

export function leaderboardLines({ candidates, best, bestLearner, chosen, metric = "" }: Insights): string[] {
  if (!candidates) return [];
  const keys = [...new Set(candidates.flatMap(({ params }) => Object.keys(params)))];
  const headings = [...(bestLearner === undefined ? [] : ["learner"]), ...keys];
  function remark({ params, learner, error }: Standing, place: number): string {
    if (place === chosen) return "← chosen";
    if (error !== undefined) return `failed: ${error}`;
    return learner === bestLearner && sameJson(params, best) ? "← best" : "";
  }
  const rows = candidates.map((standing, place) => [
    ...(standing.learner === undefined ? [] : [standing.learner]),
    ...keys.map((key) => (key in standing.params ? String(standing.params[key]) : "")),
    scoreText(standing.mean),
    standing.folds.slice(0, SHOWN_FOLDS).map(scoreText).join(" ") +
      (standing.folds.length > SHOWN_FOLDS ? " …" : ""),
    remark(standing, place),
  ]);
  return alignColumns([[...headings, metric, "folds", ""], ...rows], (column) => column <= headings.length);
}

export function nestedLines({ nested, metric }: Insights): string[] {
  if (!nested) return [];
  const chosen = nested.features.map(({ name, count }) => `${name} (${count})`);
  return [
    `The whole search scores ${metric} ${formatNumber(nested.mean)} over ${plural(nested.scores.length, "outer fold")}.`,
    ...(chosen.length > 0
      ? [printable(`Features by the folds that chose them: ${joinWords(chosen, "and", SHOWN_FINDINGS)}`)]
      : []),
  ];
}

function recordLines(records: Record<string, unknown>[] = []): string[] {
  if (records.length === 0) return [];
  const keys = Object.keys(records[0]);
  const rows = records
    .slice(0, SHOWN_FINDINGS)
    .map((record) =>
      keys.map((key) =>
        typeof record[key] === "number" ? formatNumber(record[key]) : String(record[key] ?? ""),
      ),
    );
  const unshown = records.length - rows.length;
  return [
    ...alignColumns([keys, ...rows], (column) => typeof records[0][keys[column]] === "number"),
    ...(unshown > 0 ? [`and ${unshown} more; --json lists all`] : []),
  ];
}

export function explanationLines({
  findings,
  worstGroups,
  base,
  rawPrediction = Number.NaN,
}: Insights): string[] {
  const total =
    base === undefined
      ? []
      : [`With ${formatNumber(base)} for an average row, these add up to ${formatNumber(rawPrediction)}.`];
  return [...recordLines(findings), ...recordLines(worstGroups), ...total];
}

export function comparisonLines({ contenders, overlaps, top }: Insights): string[] {
  if (!contenders) return [];
  const names = [...new Set(contenders.flatMap(({ metrics }) => Object.keys(metrics)))];
  const estimateText = (estimate?: Estimate): string =>
    estimate
      ? `${formatNumber(estimate.value)} (${formatNumber(estimate.low)} to ${formatNumber(estimate.high)})`
      : "–";
  const rows = [
    ...names.map((name) => [name, ...contenders.map(({ metrics }) => estimateText(metrics[name]))]),
    ["fit time", ...contenders.map(({ fitMs }) => (fitMs === null ? "–" : formatDuration(fitMs)))],
    [`hits in the top ${top}`, ...contenders.map(({ hits }) => scoreText(hits))],
  ];
  return [
    ...alignColumns([["", ...contenders.map(({ name }) => name)], ...rows], (column) => column > 0),
    ...recordLines(overlaps),
  ];
}
