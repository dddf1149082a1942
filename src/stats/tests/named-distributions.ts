// The distributions that a sample can be tested against.
import { sum } from "../../base/collections.ts";
import {
  betaCdf,
  exponentialCdf,
  gammaCdf,
  logNormalCdf,
  normalCdf,
  uniformCdf,
} from "../../math/distributions.ts";

export interface NamedDistribution {
  parameters: string[];
  /** NaN for parameters that it does not take. */
  cdf(value: number, parameters: number[]): number;
  /** By moments, from sorted values. */
  estimate(sorted: Float64Array): number[];
}

function meanAndDeviation(values: Float64Array): number[] {
  const mean = sum(values) / values.length;
  return [mean, Math.sqrt(sum(values.map((value) => (value - mean) ** 2)) / (values.length - 1))];
}

export const DISTRIBUTIONS = {
  normal: {
    parameters: ["mean", "standard deviation"],
    cdf: (value, [mean, deviation]) => (deviation > 0 ? normalCdf(value, mean, deviation) : Number.NaN),
    estimate: meanAndDeviation,
  },
  lognormal: {
    parameters: ["mean of the logarithm", "standard deviation of the logarithm"],
    cdf: (value, [mean, deviation]) => logNormalCdf(value, mean, deviation),
    estimate: (sorted) => meanAndDeviation(sorted.map(Math.log)),
  },
  uniform: {
    parameters: ["least", "largest"],
    cdf: (value, [least, largest]) => uniformCdf(value, least, largest),
    estimate: (sorted) => [sorted[0], sorted[sorted.length - 1]],
  },
  exponential: {
    parameters: ["rate"],
    cdf: (value, [rate]) => (rate > 0 ? exponentialCdf(value, rate) : Number.NaN),
    estimate: (sorted) => [sorted.length / sum(sorted)],
  },
  gamma: {
    parameters: ["shape", "rate"],
    cdf: (value, [shape, rate]) => (shape > 0 ? gammaCdf(value, shape, rate) : Number.NaN),
    estimate(sorted) {
      const [mean, deviation] = meanAndDeviation(sorted);
      return [(mean / deviation) ** 2, mean / deviation ** 2];
    },
  },
  beta: {
    parameters: ["alpha", "beta"],
    cdf: (value, [alpha, beta]) => betaCdf(value, alpha, beta),
    estimate(sorted) {
      const [mean, deviation] = meanAndDeviation(sorted);
      const strength = (mean * (1 - mean)) / deviation ** 2 - 1;
      return [mean * strength, (1 - mean) * strength];
    },
  },
} satisfies Record<string, NamedDistribution>;

export type DistributionName = keyof typeof DISTRIBUTIONS;
