// The results of a run, for a person to read. Worked out from the keys of the JSON, so any cell type is covered.
import { sameJson } from "../src/base/collections.ts";
import { formatCount, formatDuration, formatNumber, plural } from "../src/base/words.ts";
import type { Cell } from "../src/cells/cell-type.ts";
import type { Ending } from "../src/notebook/run-all.ts";
import type { Standing } from "../src/tuning/search.ts";
import { alignColumns, printable } from "./terminal.ts";

interface Summary {
  rows?: number;
  train?: number;
  test?: number;
  stages?: number;
  metric?: string;
  candidates?: Standing[];
  best?: unknown;
  metrics?: Record<string, number>;
}

function headline(type: string, { rows, train, test = 0, stages, candidates, metrics }: Summary): string {
  if (rows !== undefined) return plural(rows, "row");
  if (train !== undefined) return `${formatCount(train)} to train, ${formatCount(test)} to test`;
  if (stages !== undefined) return plural(stages, "stage");
  if (candidates)
    return `${plural(candidates.length, "candidate")} × ${plural(candidates[0].folds.length, "fold")}`;
  if (!metrics) return type === "fit" ? "fitted" : type;
  return Object.entries(metrics)
    .map(([name, value]) => `${name} ${formatNumber(value)}`)
    .join(", ");
}

function leaderboard({ candidates, best, metric = "" }: Summary): string[] {
  if (!candidates) return [];
  const score = (value: number | null): string => formatNumber(value ?? Number.NaN);
  const keys = Object.keys(candidates[0].params);
  const rows = candidates.map(({ params, folds, mean }) => [
    ...keys.map((key) => String(params[key])),
    score(mean),
    folds.map(score).join(" "),
    sameJson(params, best) ? "← best" : "",
  ]);
  return alignColumns([[...keys, metric, "folds", ""], ...rows], (column) => column <= keys.length);
}

export function summaryLines({ name, type }: Cell, nameWidth: number, ending: Ending): string[] {
  const label = printable(name).padEnd(nameWidth);
  if (ending.status === "skipped") return [`- ${label}  not run, as it needs ${printable(ending.waitedFor)}`];
  if (ending.status !== "done") return [`✗ ${label}  ${ending.status}`];
  const { summary, ms } = ending.result;
  const indent = " ".repeat(nameWidth + 4);
  return [
    `✓ ${label}  ${headline(type, summary)} (${formatDuration(ms)})`,
    ...leaderboard(summary).map((line) => indent + line),
  ];
}
