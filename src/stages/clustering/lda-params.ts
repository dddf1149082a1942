// The params of the topic model, and the priors that they name.
import { Problem } from "../../base/problem.ts";
import { plural } from "../../base/words.ts";
import { param, type ValuesOf } from "../../pipeline/params.ts";
import { checkpointInterval, featuresCol, seed } from "../../pipeline/shared-params.ts";
import { maxIter } from "../convergence.ts";
import type { Priors } from "./topic-training.ts";

export const ldaParams = {
  k: param.integer({
    label: "Topics",
    help: "How many topics to find.",
    min: 2,
    default: 10,
    worthTrying: [5, 10, 20],
    common: true,
    brief: "{} topics",
  }),
  maxIter: {
    ...maxIter,
    help: "How many steps it takes.",
    default: 20,
    starter: 50,
    worthTrying: [20, 50, 200],
  },
  optimizer: param.choice({
    label: "Optimiser",
    help: "With online, each step learns from a sample of the documents. With em, it learns from all.",
    options: ["online", "em"],
    default: "online",
    common: true,
  }),
  featuresCol: { ...featuresCol, help: "The vector column of word counts." },
  topicDistributionCol: param.output({
    label: "Topic column",
    help: "The name of the new column of each topic's share in a document.",
    gives: "vector",
    default: "topicDistribution",
  }),
  docConcentration: param.numbers({
    label: "Document prior",
    help: "Smaller gives a document fewer topics. Give one value, or one for each topic. Unset, it is 1/k, or 50/k + 1 for em.",
    optional: true,
    rule: {
      holds: (list) => list.length > 0 && list.every((each) => each > 0 && each < Infinity),
      expects: "a list of numbers above 0",
    },
  }),
  topicConcentration: param.number({
    label: "Topic prior",
    help: "Smaller gives a topic fewer words. Unset, it is 1/k, or 1.1 for em.",
    above: 0,
    optional: true,
  }),
  subsamplingRate: param.number({
    label: "Batch share",
    help: "For online: the share of the documents in each step.",
    above: 0,
    max: 1,
    default: 0.05,
    starter: 0.25,
  }),
  learningOffset: param.number({
    label: "Learning offset",
    help: "For online: larger makes the early steps smaller. Spark's default barely moves in 20 steps.",
    above: 0,
    default: 1024,
    starter: 4,
  }),
  learningDecay: param.number({
    label: "Learning decay",
    help: "For online: how fast the steps shrink. Keep it between 0.5 and 1.",
    above: 0,
    default: 0.51,
  }),
  optimizeDocConcentration: param.flag({
    label: "Learn the document prior",
    help: "For online: whether the document prior is learned too.",
    default: true,
  }),
  seed: { ...seed, help: "The same seed starts from the same topics, and draws the same documents." },
  checkpointInterval,
  keepLastCheckpoint: param.flag({
    label: "Keep the last checkpoint",
    help: "Whether Spark keeps its last checkpoint on disk. It changes no result.",
    default: true,
  }),
};

export type LdaValues = ValuesOf<typeof ldaParams>;

function refuse(name: string, message: string): never {
  throw new Problem(`${name}: ${message}`, "Change it, or leave it unset.", {
    param: name,
    fixes: [{ kind: "param", label: `Remove ${name}`, param: name, value: undefined }],
  });
}

export function priorsOf({ k, optimizer, docConcentration, topicConcentration }: LdaValues): Priors {
  const isEm = optimizer === "em";
  const given = docConcentration ?? [isEm ? 50 / k + 1 : 1 / k];
  const forTopics = topicConcentration ?? (isEm ? 1.1 : 1 / k);
  if (given.length !== 1 && given.length !== k)
    refuse("docConcentration", `It has ${plural(given.length, "value")}, but there are ${k} topics.`);
  if (isEm && given.some((value) => value <= 1 || value !== given[0]))
    refuse("docConcentration", "With em it must be above 1, and the same for every topic.");
  if (isEm && forTopics <= 1) refuse("topicConcentration", "With em it must be above 1.");
  return {
    docConcentration: new Float64Array(k).map((_, topic) => given[topic] ?? given[0]),
    topicConcentration: forTopics,
  };
}
