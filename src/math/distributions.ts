// The one door to stdlib's distributions and special functions.
import betainc from "@stdlib/math-base-special-betainc";
import gammainc from "@stdlib/math-base-special-gammainc";
import normalCdf from "@stdlib/stats-base-dists-normal-cdf";

export { default as digamma } from "@stdlib/math-base-special-digamma";
export { default as logGamma } from "@stdlib/math-base-special-gammaln";
export { default as trigamma } from "@stdlib/math-base-special-trigamma";
export { default as betaCdf } from "@stdlib/stats-base-dists-beta-cdf";
export { default as exponentialCdf } from "@stdlib/stats-base-dists-exponential-cdf";
export { default as gammaCdf } from "@stdlib/stats-base-dists-gamma-cdf";
export { default as logNormalCdf } from "@stdlib/stats-base-dists-lognormal-cdf";
export { default as uniformCdf } from "@stdlib/stats-base-dists-uniform-cdf";
export { default as normalQuantile } from "@stdlib/stats-base-dists-normal-quantile";
export { normalCdf };

/** The chance of a statistic at least this large. Taken from the tail itself, so that a tiny one keeps its digits. */
export function chiSquareTail(statistic: number, freedom: number): number {
  return statistic === Infinity ? 0 : gammainc(statistic / 2, freedom / 2, true, true);
}

export function fTail(statistic: number, between: number, within: number): number {
  if (!(between > 0 && within > 0)) return Number.NaN;
  return betainc(within / (within + between * statistic), within / 2, between / 2);
}

/** The chance of a statistic at least this far from 0. With infinite `freedom`, the distribution is the normal one. */
export function twoSidedTail(statistic: number, freedom: number): number {
  if (freedom === Infinity) return 2 * normalCdf(-Math.abs(statistic), 0, 1);
  return fTail(statistic * statistic, 1, freedom);
}
