// Several sets of answers for the same rows, side by side.
import { rowRange } from "../base/collections.ts";
import type { Pace } from "../base/pace.ts";
import { judgedAt, rankingOf, usualMetrics, type Judged } from "../evaluation/judged-rows.ts";
import { rocPoints } from "../evaluation/ranking.ts";
import { XorShiftRandom } from "../math/random.ts";

const RESAMPLES = 200;
/** A larger table is resampled at this size, and the spread is scaled to its own. */
const MOST_RESAMPLED = 10_000;
const CURVE_POINTS = 120;
const RESIDUAL_BINS = 40;

export interface Estimate {
  value: number;
  /** The middle 95% of the resamples. */
  low: number;
  high: number;
}

function estimate(value: number, draws: number[], scale: number): Estimate {
  const sorted = Float64Array.from(draws).filter(Number.isFinite).toSorted();
  const at = (share: number): number =>
    value + scale * (sorted[Math.round(share * (sorted.length - 1))] - value);
  return { value, low: at(0.025), high: at(0.975) };
}

/** Every contender meets the same resamples, so `gaps`, each one's metrics less the first one's, are paired. */
export async function bootstrap(
  contenders: Judged[],
  seed: number,
  pace: Pace,
): Promise<{ metrics: Record<string, Estimate>; gaps: Record<string, Estimate> }[]> {
  const { length } = contenders[0].labels;
  const size = Math.min(length, MOST_RESAMPLED);
  const random = new XorShiftRandom(seed);
  const draws: Record<string, number>[][] = [];
  for (let resample = 0; resample < RESAMPLES; resample++) {
    await pace.checkpoint();
    const rows = new Uint32Array(size).map(() => Math.floor(random.nextDouble() * length));
    draws.push(contenders.map((judged) => usualMetrics(judgedAt(judged, rows))));
  }
  const whole = contenders.map(usualMetrics);
  const estimated = (read: (all: Record<string, number>[]) => number): Estimate =>
    estimate(read(whole), draws.map(read), Math.sqrt(size / length));
  return whole.map((own, place) => {
    const names = Object.keys(own);
    const shared = place === 0 ? [] : names.filter((name) => name in whole[0]);
    return {
      metrics: Object.fromEntries(names.map((name) => [name, estimated((all) => all[place][name])])),
      gaps: Object.fromEntries(
        shared.map((name) => [name, estimated((all) => all[place][name] - all[0][name])]),
      ),
    };
  });
}

/** Ties go by the order of the rows. */
function topRows(scores: Float64Array, count: number): Set<number> {
  const order = rowRange(0, scores.length).toSorted((left, right) => scores[right] - scores[left]);
  return new Set(order.subarray(0, count));
}

export interface TopRows {
  /** By contender. Null for one that ranks nothing. */
  hits: (number | null)[];
  overlaps: { first: number; second: number; rows: number; hits: number }[];
}

/** A hit is a positive row, or for amounts one that is truly among the top `count`. */
export function compareTops(contenders: Judged[], count: number): TopRows {
  const [{ classes, labels, positive }] = contenders;
  const trulyTop = classes ? undefined : topRows(labels, count);
  const countHits = (rows: number[]): number =>
    rows.filter((row) => trulyTop?.has(row) ?? labels[row] === positive).length;
  const tops = contenders.map(({ scores, predicted }) => {
    const ranked = classes ? scores : predicted;
    return ranked && topRows(ranked, count);
  });
  const overlaps = tops.flatMap((own, first) =>
    tops.flatMap((other, second) => {
      if (!own || !other || second <= first) return [];
      const shared = [...own].filter((row) => other.has(row));
      return { first, second, rows: shared.length, hits: countHits(shared) };
    }),
  );
  return { hits: tops.map((top) => (top ? countHits([...top]) : null)), overlaps };
}

/** For each contender: its ROC curve, or how its residuals are spread. Empty for more than two classes. */
export function overlaidCurves(contenders: Judged[]): { x: number; y: number }[][] {
  if (contenders[0].classes)
    return contenders.map((judged) =>
      judged.scores
        ? rocPoints(rankingOf(judged, judged.scores), CURVE_POINTS).map(({ x, y }) => ({ x, y }))
        : [],
    );
  const residuals = contenders.map(({ labels, predicted = labels }) =>
    labels.map((label, row) => label - predicted[row]).toSorted(),
  );
  const [low, high] = [
    Math.min(...residuals.map((sorted) => sorted[Math.floor(0.005 * sorted.length)])),
    Math.max(...residuals.map((sorted) => sorted[Math.floor(0.995 * sorted.length)])),
  ];
  const width = (high - low) / RESIDUAL_BINS || 1;
  return residuals.map((own) => {
    const counts = new Float64Array(RESIDUAL_BINS);
    for (const residual of own.filter((value) => value >= low && value <= high))
      counts[Math.min(RESIDUAL_BINS - 1, Math.floor((residual - low) / width))]++;
    return Array.from(counts, (y, bin) => ({ x: low + (bin + 0.5) * width, y }));
  });
}
