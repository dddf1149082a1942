// The results of a run, for a person to read. Worked out from the keys of the JSON, so any cell type is covered.
import {
  formatCount,
  formatDuration,
  formatNumber,
  formatPValue,
  joinWords,
  plural,
} from "../src/base/words.ts";
import type { Cell } from "../src/cells/cell-type.ts";
import type { ReportedGroup } from "../src/cells/chart.ts";
import { CHANNELS, MARK_NAMES, type Mark } from "../src/charts/request.ts";
import type { Ending } from "../src/notebook/run-all.ts";
import type { Term } from "../src/stages/regression/summary-views.ts";
import {
  comparisonLines,
  explanationLines,
  leaderboardLines,
  nestedLines,
  type Insights,
} from "./insight-lines.ts";
import { alignColumns, printable } from "./terminal.ts";

const SHOWN_GROUPS = 12;
const SHOWN_TERMS = 40;

interface Summary extends Insights {
  view?: string;
  mark?: Mark | null;
  title?: string;
  groups?: ReportedGroup[];
  remarks?: string[];
  rows?: number;
  train?: number;
  stages?: number;
  metrics?: Record<string, number>;
  classes?: string[];
  positive?: string;
  confusion?: number[][];
  learned?: Record<string, { coefficients?: Term[]; clusterSizes?: number[]; terms?: string[][] }>;
  test?: number | string;
  statistic?: number;
  degreesOfFreedom?: number | null;
  pValue?: number;
  meaning?: string;
  cautions?: string[];
}

function testFigures({ statistic = Number.NaN, degreesOfFreedom, pValue = Number.NaN }: Summary): string {
  const freedom = typeof degreesOfFreedom === "number" ? `, df ${formatNumber(degreesOfFreedom)}` : "";
  return `statistic ${formatNumber(statistic)}${freedom}, p ${formatPValue(pValue)}`;
}

function headline(type: string, summary: Summary): string {
  const { mark, title = "", rows, train, test = 0, stages, candidates, metrics } = summary;
  if (mark === null) return "nothing to draw, as its columns are not all chosen";
  if (mark) return `${printable(title)}: a ${MARK_NAMES[mark]} of ${plural(rows ?? 0, "row")}`;
  if (typeof test === "string") return `${test}: ${testFigures(summary)}`;
  if (rows !== undefined && !metrics) return plural(rows, "row");
  if (train !== undefined) return `${formatCount(train)} to train, ${formatCount(test)} to test`;
  if (stages !== undefined) return plural(stages, "stage");
  if (candidates)
    return `${plural(candidates.length, "candidate")} × ${plural(candidates[0].folds.length, "fold")}`;
  if (!metrics) return type === "fit" ? "fitted" : (summary.view ?? type);
  return Object.entries(metrics)
    .filter(([name]) => !/^weighted|RateByLabel$|^hammingLoss$/.test(name))
    .map(([name, value]) => `${name} ${formatNumber(value)}`)
    .join(", ");
}

function chartLines({ mark, groups = [], remarks = [] }: Summary): string[] {
  if (groups.length === 0) return remarks.map(printable);
  const channels = CHANNELS.filter((channel) => groups[0][channel] !== undefined);
  const rows = groups
    .slice(0, SHOWN_GROUPS)
    .map((group) => [
      ...channels.map((channel) => group[channel] ?? ""),
      formatNumber(group.value),
      formatCount(group.rows),
    ]);
  const headings = [...channels, mark === "box" ? "median" : "value", "rows"];
  const unshown = groups.length - rows.length;
  return [
    ...alignColumns([headings, ...rows], (column) => column >= channels.length),
    ...(unshown > 0 ? [`and ${plural(unshown, "more group")}; --json lists all`] : []),
    ...remarks.map(printable),
  ];
}

function matrixLines({ classes, positive, confusion }: Summary): string[] {
  if (!classes || !confusion || classes.length > SHOWN_GROUPS) return [];
  const rows = confusion.map((row, number) => [classes[number], ...row.map(formatNumber)]);
  return [
    ...alignColumns([["actual \\ predicted", ...classes], ...rows], (column) => column > 0),
    ...(positive === undefined ? [] : [`The positive class is ${printable(positive)}.`]),
  ];
}

function learnedLines({ learned = {} }: Summary): string[] {
  return Object.values(learned).flatMap(({ coefficients, clusterSizes, terms = [] }) => {
    if (clusterSizes)
      return `Rows by cluster: ${joinWords(clusterSizes.map(formatCount), "and", SHOWN_GROUPS)}`;
    if (!coefficients)
      return terms.map((words, topic) => printable(`Topic ${topic}: ${words.slice(0, 8).join(" · ")}`));
    const rows = coefficients.map(({ name, estimate, standardError, t, p }) => [
      name,
      ...[estimate, standardError, t].map((value) => (Number.isNaN(value) ? "–" : formatNumber(value))),
      formatPValue(p),
    ]);
    if (rows.length > SHOWN_TERMS) return `${plural(rows.length, "coefficient")}; --json lists them`;
    return alignColumns([["", "estimate", "std. error", "t", "p"], ...rows], (column) => column > 0);
  });
}

function findingLines({ meaning, cautions = [] }: Summary): string[] {
  return meaning === undefined ? [] : [meaning, ...cautions].map(printable);
}

export function summaryLines({ name, type }: Cell, nameWidth: number, ending: Ending): string[] {
  const label = printable(name).padEnd(nameWidth);
  if (ending.status === "skipped") return [`- ${label}  not run, as it needs ${printable(ending.waitedFor)}`];
  if (ending.status !== "done") return [`✗ ${label}  ${ending.status}`];
  const { summary, ms } = ending.result;
  const indent = " ".repeat(nameWidth + 4);
  return [
    `✓ ${label}  ${headline(type, summary)} (${formatDuration(ms)})`,
    ...[
      leaderboardLines,
      nestedLines,
      explanationLines,
      comparisonLines,
      learnedLines,
      chartLines,
      matrixLines,
      findingLines,
    ]
      .flatMap((linesOf) => linesOf(summary))
      .map((line) => indent + line),
  ];
}
