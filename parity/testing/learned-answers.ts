// How Kindling answers the questions on what a stage learned.
import { Pace } from "../../src/base/pace.ts";
import { Problem } from "../../src/base/problem.ts";
import { schemaAfterAll } from "../../src/pipeline/pipeline.ts";
import { otherSide, topPicks } from "../../src/stages/recommendation/top-picks.ts";
import { resolveStage } from "../../src/stages/registry.ts";
import { fit, transform } from "../../src/testing/running.ts";
import { valuesOf } from "../../src/testing/tables.ts";

function plain(value) {
  if (value?.size === undefined) return value;
  const values = Array(value.size).fill(0);
  for (const [place, item] of value.values.entries()) values[value.indices?.[place] ?? place] = item;
  return values;
}

function describeLinear({ coefficients, residuals, ...figures }) {
  const each = (key) => coefficients.map((term) => term[key]);
  const spreads = Object.entries(residuals).map(([kind, [least, , median, , most]]) => [
    `${kind}Residuals`,
    [least, median, most],
  ]);
  return {
    ...figures,
    ...Object.fromEntries(spreads),
    estimates: each("estimate"),
    coefficientStandardErrors: each("standardError"),
    tValues: each("t"),
    pValues: each("p"),
  };
}

function describeTopics({ termIndices, termWeights, ...figures }) {
  const firstThree = (lists) => lists.map((list) => list.slice(0, 3));
  return { ...figures, termIndices: firstThree(termIndices), termWeights: firstThree(termWeights) };
}

async function describeRecommender(_report, model) {
  async function best(audience) {
    const lists = await topPicks(model, { audience, places: [0, 1, 2, 3, 4], count: 3 }, new Pace());
    return lists.map((picks) => picks.map(({ place }) => model[otherSide(audience)].ids[place]));
  }
  return { forUsers: await best("users"), forItems: await best("items") };
}

const DESCRIBERS = {
  LinearRegression: describeLinear,
  GeneralizedLinearRegression: describeLinear,
  LDA: describeTopics,
  ALS: describeRecommender,
};

/** Gives the figures that Spark gave, from what `kindling run --json` reports. */
export async function answerLearned(question, table, theirs) {
  try {
    schemaAfterAll(question.stages.map(resolveStage), table(question.train).schema);
    const fitted = await fit(question.stages, table(question.train));
    const output = await transform(fitted, table(question.test));
    const { definition, model, params } = fitted.at(-1);
    const report = definition.report?.(model, params) ?? {};
    const answer = {
      ...((await DESCRIBERS[definition.name]?.(report, model)) ?? report),
      ...Object.fromEntries(question.columns.map((name) => [name, valuesOf(output, name).map(plain)])),
    };
    return Object.fromEntries(Object.keys(theirs).map((name) => [name, answer[name]]));
  } catch (error) {
    if (error instanceof Problem) return { refuses: true };
    throw error;
  }
}
