// The figures behind a regression's charts: a few thousand points at the most, whatever the number of rows.
import { spreadRows, sum } from "../base/collections.ts";
import type { Pace } from "../base/pace.ts";
import type { Grouping } from "../stats/grouping.ts";
import { countSteps, extentOf, quantile, roundSteps } from "../stats/histogram.ts";
import type { Scored } from "./regression-metrics.ts";

export const MOST_POINTS = 2000;
export const MOST_RESIDUAL_BINS = 50;
/** A group's spread is read off at most this many of its rows. */
const MOST_SORTED_ROWS = 100_000;

export interface GroupFigures {
  label: string;
  rows: number;
  actual: number;
  predicted: number;
  residual: number;
  /** The 10th and 90th percentiles of the residuals. */
  low: number;
  high: number;
}

export interface RegressionCharts {
  by: { title: string; isOrdered: boolean; groups: GroupFigures[] } | null;
  points: { actual: number; predicted: number }[];
  residualBins: { start: number; end: number; rows: number }[];
  meanResidual: number;
}

export function residualsOf({ labels, predictions }: Pick<Scored, "labels" | "predictions">): Float64Array {
  const residuals = new Float64Array(labels.length);
  for (let row = 0; row < labels.length; row++) residuals[row] = labels[row] - predictions[row];
  return residuals;
}

async function groupFigures(
  scored: Scored,
  residuals: Float64Array,
  grouping: Grouping,
  pace: Pace,
): Promise<GroupFigures[]> {
  const { groupOf, labels } = grouping;
  const groups = labels.map((label) => ({
    label,
    rows: 0,
    actual: 0,
    predicted: 0,
    filled: 0,
    residuals: new Float64Array(),
  }));
  for (let row = 0; row < groupOf.length; row++) groups[groupOf[row]].rows++;
  for (const group of groups) group.residuals = new Float64Array(group.rows);
  await pace.inChunks(groupOf.length, (start, end) => {
    for (let row = start; row < end; row++) {
      const group = groups[groupOf[row]];
      group.actual += scored.labels[row];
      group.predicted += scored.predictions[row];
      group.residuals[group.filled++] = residuals[row];
    }
  });

  const figures: GroupFigures[] = [];
  for (const group of groups.filter(({ rows }) => rows > 0)) {
    await pace.checkpoint();
    const { label, rows, actual, predicted } = group;
    const sorted = Float64Array.from(
      spreadRows(rows, MOST_SORTED_ROWS),
      (row) => group.residuals[row],
    ).toSorted();
    figures.push({
      label,
      rows,
      actual: actual / rows,
      predicted: predicted / rows,
      residual: (actual - predicted) / rows,
      low: quantile(sorted, 0.1),
      high: quantile(sorted, 0.9),
    });
  }
  return figures;
}

export async function regressionCharts(
  scored: Scored,
  grouping: Grouping | null,
  pace: Pace,
): Promise<RegressionCharts> {
  const residuals = residualsOf(scored);
  const steps = roundSteps(extentOf(residuals), MOST_RESIDUAL_BINS);
  const counts = Array<number>(steps.count).fill(0);
  countSteps(residuals, steps, counts);
  const edge = (index: number): number => steps.start + index * steps.step;

  return {
    by: grouping && {
      title: grouping.title,
      isOrdered: grouping.isOrdered,
      groups: await groupFigures(scored, residuals, grouping, pace),
    },
    points: Array.from(spreadRows(residuals.length, MOST_POINTS), (row) => ({
      actual: scored.labels[row],
      predicted: scored.predictions[row],
    })),
    residualBins: counts.map((rows, index) => ({ start: edge(index), end: edge(index + 1), rows })),
    meanResidual: sum(residuals) / residuals.length,
  };
}
