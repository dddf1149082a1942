import { describe, expect, test } from "vitest";
import { javaDouble } from "../src/base/java-double.ts";
import { Pace } from "../src/base/pace.ts";
import { Problem } from "../src/base/problem.ts";
import { resolveSearch } from "../src/cells/search-fields.ts";
import { EVALUATORS, resolveEvaluator } from "../src/evaluation/evaluators.ts";
import { randomSplit } from "../src/query/random-split.ts";
import { STAGES } from "../src/stages/registry.ts";
import { selectColumns } from "../src/table/table.ts";
import { fit, transform, workplace } from "../src/testing/running.ts";
import { tableOf, valuesOf } from "../src/testing/tables.ts";
import { positionOf, widthOf } from "../src/trees/ensemble.ts";
import { featureImportances } from "../src/trees/importance.ts";
import { treeLines } from "../src/trees/tree-text.ts";
import { runSearch } from "../src/tuning/search.ts";
import { recordedAnswers, tolerant } from "./testing/answers.ts";
import { answerFeatures, answerStopWords } from "./testing/feature-answers.ts";
import { answerTest } from "./testing/hypothesis-questions.ts";
import { answerLearned } from "./testing/learned-answers.ts";
import { answerClassifier } from "./testing/linear-questions.ts";
import { DATA, QUESTIONS } from "./testing/questions.ts";

const table = (name) => tableOf(DATA[name]());

function debugText({ definition, model }) {
  const slots = model.slots.map((_, slot) => ({ name: `feature ${positionOf(model, slot)}` }));
  if (definition.name.startsWith("DecisionTree"))
    return treeLines(model.trees[0], slots).map((line) => `  ${line}`);
  return model.trees.flatMap((tree, index) => [
    `  Tree ${index} (weight ${javaDouble(model.treeWeights[index])}):`,
    ...treeLines(tree, slots).map((line) => `    ${line}`),
  ]);
}

/** Of a wide vector, only the positions that count, each with its share. */
function importancesOf({ definition, model }) {
  const shares = featureImportances(model.trees, model.slots.length, !definition.name.startsWith("GBT"));
  if (widthOf(model) <= 100) return [...shares];
  return Array.from(shares, (share, slot) => [positionOf(model, slot), share]).filter(
    ([, share]) => share > 0,
  );
}

const ANSWERERS = {
  learned: answerLearned,
  test: answerTest,
  features: (question) => answerFeatures(question, table(question.train), table(question.test)),
  stopWords: answerStopWords,

  params({ name }) {
    const { params } = [...STAGES, ...EVALUATORS].find((definition) => definition.name === name);
    // Spark leaves an optional column unset where we write "", but for leafCol. Its seed is not stable.
    const isUnset = (key, value) =>
      key === "seed" || value === undefined || (value === "" && key !== "leafCol");
    return Object.fromEntries(
      Object.entries(params).map(([key, spec]) => [key, isUnset(key, spec.default) ? null : spec.default]),
    );
  },

  async pipeline({ stages, train, test: testData, columns, withText }) {
    try {
      const fitted = await fit(stages, table(train));
      const output = await transform(fitted, table(testData));
      const answer = { columns: Object.fromEntries(columns.map((name) => [name, valuesOf(output, name)])) };
      const last = fitted.at(-1);
      if (!last.model?.trees) return answer;
      return {
        ...answer,
        nodes: last.model.trees.map((tree) => tree.feature.length),
        importances: importancesOf(last),
        ...(withText && { text: debugText(last) }),
      };
    } catch (error) {
      if (error instanceof Problem) return { refuses: true };
      throw error;
    }
  },

  async evaluate({ stage, metrics, data, params }) {
    const measure = async (metricName) => {
      const evaluator = resolveEvaluator({ stage, params: { ...params, metricName } });
      const measured = await evaluator.definition.measure(evaluator.params, table(data), {
        pace: new Pace(),
      });
      return [metricName, measured[metricName]];
    };
    return Object.fromEntries(await Promise.all(metrics.map(measure)));
  },

  classifier: (question) => answerClassifier(question, table(question.train), table(question.test)),

  async split({ data, stages = [], select, weights, seed }) {
    const rows = await transform(await fit(stages, table(data)), table(data));
    const parts = await randomSplit(select ? selectColumns(rows, select) : rows, weights, seed, new Pace());
    return { train: valuesOf(parts.train, "id"), test: valuesOf(parts.test, "id") };
  },

  async search({ kind: _kind, train, test: testData, stages, metricName, ...fields }) {
    const evaluator = { stage: "RegressionEvaluator", params: { metricName } };
    const search = resolveSearch({ ...fields, evaluator }, [stages], table(train).schema);
    const { fitted, leaderboard } = await runSearch(search, table(train), workplace(), () => {});
    return {
      folds: leaderboard.candidates.map(({ folds }) => folds),
      predictions: valuesOf(await transform(fitted, table(testData)), "prediction"),
    };
  },
};

describe.each(Object.entries(QUESTIONS))("%s, as PySpark 4.3.0 has it", (topic, questions) => {
  const answers = recordedAnswers(topic);

  test.each(Object.entries(questions))("%s", async (name, question) => {
    const ours = await ANSWERERS[question.kind](question, table, answers[name]);
    expect(ours).toEqual(tolerant(ours, answers[name], question.within));
  });
});

test("every stage has questions of its own", () => {
  expect(Object.keys(QUESTIONS)).toEqual(expect.arrayContaining(STAGES.map(({ name }) => name)));
});
