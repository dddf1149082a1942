// The params of the generalised linear model, and the distribution that they name.
import { Problem, type Fault } from "../../base/problem.ts";
import { joinWords, quote } from "../../base/words.ts";
import { param, type ValuesOf } from "../../pipeline/params.ts";
import { featuresCol, labelCol, predictionCol, weightCol } from "../../pipeline/shared-params.ts";
import { NUMERIC } from "../../table/schema.ts";
import { maxIter, tol } from "../convergence.ts";
import { linearParams, regParam } from "../linear/linear-params.ts";
import {
  FAMILIES,
  LINKS,
  LINKS_OF,
  powerLink,
  tweedie,
  type Distribution,
  type LinkName,
} from "./families.ts";

export const glmParams = {
  labelCol,
  family: param.choice({
    label: "Family",
    help: "How the label scatters: binomial for shares, poisson for counts, gamma for amounts above 0, tweedie for those with zeros.",
    options: ["gaussian", "binomial", "poisson", "gamma", "tweedie"],
    default: "gaussian",
    common: true,
    brief: "{}",
  }),
  link: {
    ...param.choice({
      label: "Link",
      help: "The function of the mean that is a weighted sum of the features. Unset, it is the family's usual one.",
      options: Object.keys(LINKS) as LinkName[],
      common: true,
      brief: "{} link",
    }),
    optional: true as const,
  },
  regParam,
  variancePower: param.number({
    label: "Variance power",
    help: "For tweedie: the variance grows as the mean to this power. Between 1 and 2, the label may be exactly 0.",
    default: 0,
    worthTrying: [1.2, 1.5, 1.8],
    rule: { holds: (power) => power === 0 || power >= 1, expects: "0, or a number of at least 1" },
  }),
  linkPower: param.number({
    label: "Link power",
    help: "For tweedie: the link is the mean to this power, and 0 is the logarithm. Unset, it is 1 minus the variance power.",
    optional: true,
    worthTrying: [0, 0.5, 1],
  }),
  offsetCol: param.column({
    label: "Offset",
    help: "A column that is added to the weighted sum as it is, such as the logarithm of the time at risk.",
    accepts: NUMERIC,
    default: "",
  }),
  weightCol,
  featuresCol,
  fitIntercept: linearParams.fitIntercept,
  maxIter: { ...maxIter, default: 25, worthTrying: [10, 25, 100], common: false },
  tol,
  predictionCol,
  linkPredictionCol: param.output({
    label: "Link column",
    help: "The name of a new column with the weighted sum, before the link is undone.",
    gives: "double",
    default: "",
  }),
  solver: param.choice({
    label: "Solver",
    help: "Iteratively reweighted least squares is the only one.",
    options: ["irls"],
    default: "irls",
  }),
  aggregationDepth: linearParams.aggregationDepth,
};

export type GlmValues = Omit<ValuesOf<typeof glmParams>, "link"> & { link?: LinkName };

export function distributionOf({ family, link, variancePower, linkPower }: GlmValues): Distribution {
  if (family === "tweedie")
    return { family: tweedie(variancePower), link: powerLink(linkPower ?? 1 - variancePower) };
  const links = LINKS_OF[family];
  if (link === undefined || links.includes(link))
    return { family: FAMILIES[family], link: LINKS[link ?? links[0]] };
  throw new Problem(
    `link: The ${family} family has no ${link} link.`,
    `Use ${joinWords(links.map(quote), "or")}.`,
    { param: "link", fixes: [{ kind: "param", label: `Use ${links[0]}`, param: "link", value: undefined }] },
  );
}

/** Spark passes over these with a warning too. */
export function idleParam({ family, link, variancePower, linkPower }: GlmValues): Fault | undefined {
  const isTweedie = family === "tweedie";
  const isIdle = {
    link: isTweedie && link !== undefined,
    variancePower: !isTweedie && variancePower !== 0,
    linkPower: !isTweedie && linkPower !== undefined,
  };
  const [name] = Object.entries(isIdle).find(([, idle]) => idle) ?? [];
  if (name === undefined) return undefined;
  return {
    message: `${name} has no effect with the ${family} family.`,
    advice: isTweedie ? "Set linkPower in its place." : 'Remove it, or set family to "tweedie".',
    param: name,
    fixes: [{ kind: "param", label: `Remove ${name}`, param: name, value: undefined }],
  };
}
