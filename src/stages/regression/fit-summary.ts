// How well a linear model fits its training rows, by Spark's formulas.
import { isRecord, sum } from "../../base/collections.ts";
import type { Pace } from "../../base/pace.ts";
import { sortNumbers } from "../../stats/sort-numbers.ts";
import type { Distribution } from "./families.ts";

const MOST_QUANTILES = 201;

export const RESIDUAL_KINDS = ["deviance", "pearson", "working", "response"] as const;
export type ResidualKind = (typeof RESIDUAL_KINDS)[number];

export interface Fitted {
  labels: Float64Array;
  means: Float64Array;
  weights: Float64Array | null;
}

export interface ResidualSpread {
  /** The least, the three quartiles and the largest. */
  quartiles: number[];
  /** The residuals at `quantileRanks`. */
  quantiles: Float64Array;
}

export interface FitSummary {
  rowCount: number;
  freedom: number;
  nullFreedom: number;
  deviance: number;
  nullDeviance: number;
  dispersion: number;
  /** NaN where the family has none. */
  aic: number;
  residuals: Record<ResidualKind, ResidualSpread>;
}

export function residualsOf(
  { labels, means, weights }: Fitted,
  { family, link }: Distribution,
  kind: ResidualKind,
): Float64Array {
  return labels.map((label, row) => {
    const mean = means[row];
    const weight = weights ? weights[row] : 1;
    switch (kind) {
      case "deviance":
        return Math.sign(label - mean) * Math.sqrt(Math.max(0, weight * family.deviance(label, mean)));
      case "pearson":
        return (label - mean) * Math.sqrt(weight / family.variance(mean));
      case "working":
        return (label - mean) * link.slope(mean);
      case "response":
        return label - mean;
    }
  });
}

/** The places among sorted rows that a Q-Q plot shows. They lie closer toward the ends, where it has most to tell. */
export function quantileRanks(rowCount: number): number[] {
  if (rowCount <= MOST_QUANTILES) return [...Array(rowCount).keys()];
  const ranks = Array.from({ length: MOST_QUANTILES }, (_, step) => {
    const share = Math.sin(((Math.PI / 2) * step) / (MOST_QUANTILES - 1)) ** 2;
    return Math.round(share * (rowCount - 1));
  });
  return [...new Set(ranks)];
}

async function spreadOf(residuals: Float64Array, pace: Pace): Promise<ResidualSpread> {
  const sorted = residuals.map((value) => value || 0);
  await sortNumbers(sorted, pace);
  const quartiles = [0, 0.25, 0.5, 0.75, 1].map((share) => {
    const place = share * (sorted.length - 1);
    const [below, above] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
    return below + (place % 1) * (above - below);
  });
  return { quartiles, quantiles: Float64Array.from(quantileRanks(sorted.length), (rank) => sorted[rank]) };
}

interface Design {
  /** The rows that the degrees of freedom start from. */
  countedRows: number;
  featureCount: number;
  fitIntercept: boolean;
  /** Whether the dispersion is 1 by the family. */
  isDispersionKnown: boolean;
  /** What a model without features predicts. */
  nullMeans: Float64Array;
}

export async function summarizeFit(
  fitted: Fitted,
  distribution: Distribution,
  { countedRows, featureCount, fitIntercept, isDispersionKnown, nullMeans }: Design,
  pace: Pace,
): Promise<FitSummary> {
  const { labels, means, weights } = fitted;
  const { family } = distribution;
  const rowCount = labels.length;
  const total = (term: (label: number, row: number, weight: number) => number): number =>
    sum(labels.map((label, row) => (weights?.[row] === 0 ? 0 : term(label, row, weights?.[row] ?? 1))));
  const devianceFrom = (guesses: Float64Array): number =>
    total((label, row, weight) => weight * family.deviance(label, guesses[row]));

  const rank = featureCount + Number(fitIntercept);
  const totals = { rowCount, totalWeight: weights ? sum(weights) : rowCount, deviance: devianceFrom(means) };
  const logLikelihood = total(
    (label, row, weight) => family.logLikelihood?.(label, means[row], weight, totals) ?? Number.NaN,
  );
  const pearson = total(
    (label, row, weight) => (weight * (label - means[row]) ** 2) / family.variance(means[row]),
  );
  const spreads: [ResidualKind, ResidualSpread][] = [];
  for (const kind of RESIDUAL_KINDS)
    spreads.push([kind, await spreadOf(residualsOf(fitted, distribution, kind), pace)]);
  const estimated = countedRows > rank ? pearson / (countedRows - rank) : Number.NaN;
  return {
    rowCount,
    freedom: countedRows - rank,
    nullFreedom: countedRows - Number(fitIntercept),
    deviance: totals.deviance,
    nullDeviance: devianceFrom(nullMeans),
    dispersion: isDispersionKnown ? 1 : estimated,
    aic: 2 * (rank + (family.hasScale ? 1 : 0) - logLikelihood),
    residuals: Object.fromEntries(spreads) as FitSummary["residuals"],
  };
}

export function weightedMean(values: Float64Array, weights: Float64Array | null): number {
  if (!weights) return sum(values) / values.length;
  return sum(values.map((value, row) => value * weights[row])) / sum(weights);
}

export function isFitSummary(value: unknown): value is FitSummary {
  if (!isRecord(value) || !isRecord(value.residuals) || !Number.isSafeInteger(value.rowCount)) return false;
  const { residuals, freedom, nullFreedom, deviance, nullDeviance, dispersion, aic } = value;
  const areNumbers = (list: unknown): boolean =>
    Array.isArray(list) && list.every((each) => typeof each === "number");
  const isSpread = (spread: unknown): boolean =>
    isRecord(spread) && areNumbers(spread.quartiles) && spread.quantiles instanceof Float64Array;
  return (
    Number(value.rowCount) > 0 &&
    areNumbers([freedom, nullFreedom, deviance, nullDeviance, dispersion, aic]) &&
    RESIDUAL_KINDS.every((kind) => isSpread(residuals[kind]))
  );
}
