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

export interface Moments {
  count: number;
  total: number;
  mean: number;
  deviation: number;
  least: number;
  largest: number;
}

export interface NamedDistribution {
  parameters: string[];
  /** NaN for parameters that it does not take. */
  cdf(value: number, parameters: number[]): number;
  estimate(moments: Moments): number[];
  /** Set where `estimate` takes the moments of the values' logarithms. */
  isOfLogarithms?: true;
}

export function momentsOf(sorted: Float64Array): Moments {
  const [count, total] = [sorted.length, sum(sorted)];
  const mean = total / count;
  const deviation = Math.sqrt(sum(sorted.map((value) => (value - mean) ** 2)) / (count - 1));
  return { count, total, mean, deviation, least: sorted[0], largest: sorted[count - 1] };
}

const meanAndDeviation = ({ mean, deviation }: Moments): number[] => [mean, deviation];

export const DISTRIBUTIONS = {
  normal: {
    parameters: ["mean", "standard deviation"],
    cdf: (value, [mean, deviation]) => (deviation > 0 ? normalCdf(value, mean, deviation) : Number.NaN),
    estimate: meanAndDeviation,
  },
  lognormal: {
    parameters: ["mean of the logarithm", "standard deviation of the logarithm"],
    cdf: (value, [mean, deviation]) => logNormalCdf(value, mean, deviation),
    estimate: meanAndDeviation,
    isOfLogarithms: true,
  },
  uniform: {
    parameters: ["least", "largest"],
    cdf: (value, [least, largest]) => uniformCdf(value, least, largest),
    estimate: ({ least, largest }) => [least, largest],
  },
  exponential: {
    parameters: ["rate"],
    cdf: (value, [rate]) => (rate > 0 ? exponentialCdf(value, rate) : Number.NaN),
    estimate: ({ count, total }) => [count / total],
  },
  gamma: {
    parameters: ["shape", "rate"],
    cdf: (value, [shape, rate]) => (shape > 0 ? gammaCdf(value, shape, rate) : Number.NaN),
    estimate: ({ mean, deviation }) => [(mean / deviation) ** 2, mean / deviation ** 2],
  },
  beta: {
    parameters: ["alpha", "beta"],
    cdf: (value, [alpha, beta]) => betaCdf(value, alpha, beta),
    estimate({ mean, deviation }) {
      const strength = (mean * (1 - mean)) / deviation ** 2 - 1;
      return [mean * strength, (1 - mean) * strength];
    },
  },
} satisfies Record<string, NamedDistribution>;

export type DistributionName = keyof typeof DISTRIBUTIONS;
