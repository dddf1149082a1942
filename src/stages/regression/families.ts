// The families and links of a generalised linear model.
import { logGamma, normalCdf, normalQuantile } from "../../math/distributions.ts";

/** How far a mean is kept from the edge of its range. */
const MARGIN = 1e-16;
/** Stands in for a label of 0 where a logarithm is taken. */
const NEAR_ZERO = 0.1;

export interface Link {
  name: string;
  of(mean: number): number;
  slope(mean: number): number;
  inverse(score: number): number;
}

export interface Totals {
  rowCount: number;
  totalWeight: number;
  deviance: number;
}

export interface Family {
  /** What labels it takes, to follow "must be". */
  labels: string;
  takes(label: number): boolean;
  firstMean(label: number, weight: number): number;
  intoRange(mean: number): number;
  variance(mean: number): number;
  /** Of a row of weight 1. */
  deviance(label: number, mean: number): number;
  /** Unset where there is no likelihood in closed form. */
  logLikelihood?(label: number, mean: number, weight: number, totals: Totals): number;
  /** Whether the AIC counts the dispersion as one more parameter. */
  hasScale?: true;
}

export const LINKS = {
  identity: { name: "identity", of: (mean) => mean, slope: () => 1, inverse: (score) => score },
  log: { name: "log", of: Math.log, slope: (mean) => 1 / mean, inverse: Math.exp },
  inverse: {
    name: "inverse",
    of: (mean) => 1 / mean,
    slope: (mean) => -(mean ** -2),
    inverse: (score) => 1 / score,
  },
  sqrt: {
    name: "sqrt",
    of: Math.sqrt,
    slope: (mean) => 0.5 / Math.sqrt(mean),
    inverse: (score) => score * score,
  },
  logit: {
    name: "logit",
    of: (mean) => Math.log(mean / (1 - mean)),
    slope: (mean) => 1 / (mean * (1 - mean)),
    inverse: (score) => 1 / (1 + Math.exp(-score)),
  },
  probit: {
    name: "probit",
    of: (mean) => normalQuantile(mean, 0, 1),
    slope: (mean) => Math.sqrt(2 * Math.PI) * Math.exp(normalQuantile(mean, 0, 1) ** 2 / 2),
    inverse: (score) => normalCdf(score, 0, 1),
  },
  cloglog: {
    name: "cloglog",
    of: (mean) => Math.log(-Math.log1p(-mean)),
    slope: (mean) => 1 / ((mean - 1) * Math.log1p(-mean)),
    inverse: (score) => 1 - Math.exp(-Math.exp(score)),
  },
} satisfies Record<string, Link>;

export type LinkName = keyof typeof LINKS;

const LINKS_BY_POWER = new Map<number, Link>([
  [1, LINKS.identity],
  [0, LINKS.log],
  [-1, LINKS.inverse],
  [0.5, LINKS.sqrt],
]);

export function powerLink(power: number): Link {
  return (
    LINKS_BY_POWER.get(power) ?? {
      name: `power ${power}`,
      of: (mean) => mean ** power,
      slope: (mean) => power * mean ** (power - 1),
      inverse: (score) => score ** (1 / power),
    }
  );
}

const timesLogRatio = (label: number, mean: number): number =>
  label === 0 ? 0 : label * Math.log(label / mean);
const aboveZero = (mean: number): number => Math.min(Math.max(mean, MARGIN), Number.MAX_VALUE);
const logFactorial = (count: number): number => logGamma(count + 1);

const gaussian: Family = {
  labels: "a number",
  takes: () => true,
  firstMean: (label) => label,
  intoRange: (mean) => Math.min(Math.max(mean, -Number.MAX_VALUE), Number.MAX_VALUE),
  variance: () => 1,
  deviance: (label, mean) => (label - mean) ** 2,
  logLikelihood: (_label, _mean, weight, { deviance, rowCount }) =>
    (Math.log(weight) - Math.log((2 * Math.PI * deviance) / rowCount) - 1) / 2,
  hasScale: true,
};

const binomial: Family = {
  labels: "from 0 to 1",
  takes: (label) => label >= 0 && label <= 1,
  firstMean: (label, weight) => (weight * label + 0.5) / (weight + 1),
  intoRange: (mean) => Math.min(Math.max(mean, MARGIN), 1 - MARGIN),
  variance: (mean) => mean * (1 - mean),
  deviance: (label, mean) => 2 * (timesLogRatio(label, mean) + timesLogRatio(1 - label, 1 - mean)),
  logLikelihood(label, mean, weight) {
    const [trials, hits] = [Math.round(weight), Math.round(label * weight)];
    const ways = logFactorial(trials) - logFactorial(hits) - logFactorial(trials - hits);
    return ways + hits * Math.log(mean) + (trials - hits) * Math.log1p(-mean);
  },
};

const poisson: Family = {
  labels: "0 or more",
  takes: (label) => label >= 0,
  firstMean: (label) => Math.max(label, NEAR_ZERO),
  intoRange: aboveZero,
  variance: (mean) => mean,
  deviance: (label, mean) => 2 * (timesLogRatio(label, mean) - (label - mean)),
  logLikelihood(label, mean, weight) {
    const count = Math.floor(label);
    return weight * (count * Math.log(mean) - mean - logFactorial(count));
  },
};

const gamma: Family = {
  labels: "above 0",
  takes: (label) => label > 0,
  firstMean: (label) => label,
  intoRange: aboveZero,
  variance: (mean) => mean * mean,
  deviance: (label, mean) => 2 * ((label - mean) / mean - Math.log(label / mean)),
  logLikelihood(label, mean, weight, { deviance, totalWeight }) {
    const shape = totalWeight / deviance;
    const scaled = (label * shape) / mean;
    return weight * (shape * Math.log(scaled) - scaled - Math.log(label) - logGamma(shape));
  },
  hasScale: true,
};

export const FAMILIES = { gaussian, binomial, poisson, gamma };

/** The default comes first. */
export const LINKS_OF: Record<keyof typeof FAMILIES, LinkName[]> = {
  gaussian: ["identity", "log", "inverse"],
  binomial: ["logit", "probit", "cloglog"],
  poisson: ["log", "identity", "sqrt"],
  gamma: ["inverse", "identity", "log"],
};

/** Its variance is the mean to this power, which is 0 or at least 1. */
export function tweedie(power: number): Family {
  const special = [gaussian, poisson, gamma][power];
  if (special) return special;
  const { labels, takes } = power < 2 ? poisson : gamma;
  const gap = (label: number, mean: number, exponent: number): number =>
    (label ** exponent - mean ** exponent) / exponent;
  return {
    labels,
    takes,
    firstMean: (label) => (label === 0 ? NEAR_ZERO : label),
    intoRange: aboveZero,
    variance: (mean) => mean ** power,
    deviance(label, mean) {
      const lifted = power < 2 ? Math.max(label, NEAR_ZERO) : label;
      return 2 * (label * gap(lifted, mean, 1 - power) - gap(label, mean, 2 - power));
    },
  };
}

export interface Distribution {
  family: Family;
  link: Link;
}

export const ORDINARY: Distribution = { family: gaussian, link: LINKS.identity };

export function isOrdinary({ family, link }: Distribution): boolean {
  return family === ORDINARY.family && link === ORDINARY.link;
}

export function meanAt({ family, link }: Distribution, score: number): number {
  return family.intoRange(link.inverse(score));
}
