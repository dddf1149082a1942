// The one door to stdlib's distributions and special functions.
export { default as digamma } from "@stdlib/math-base-special-digamma";
export { default as logGamma } from "@stdlib/math-base-special-gammaln";
export { default as trigamma } from "@stdlib/math-base-special-trigamma";
export { default as chiSquareCdf } from "@stdlib/stats-base-dists-chisquare-cdf";
export { default as normalCdf } from "@stdlib/stats-base-dists-normal-cdf";
export { default as normalQuantile } from "@stdlib/stats-base-dists-normal-quantile";
export { default as studentCdf } from "@stdlib/stats-base-dists-t-cdf";
