import { expect, test } from "vitest";
import { Pace } from "../../base/pace.ts";
import { parseModel, serializeModel } from "../../cells/model-file.ts";
import { resolveSearch } from "../../cells/search-fields.ts";
import { setParamValues } from "../../notebook/pipeline-edits.ts";
import { newInnerStage } from "../../pipeline/inner-stage.ts";
import { fitPipeline, schemaAfterAll } from "../../pipeline/pipeline.ts";
import { faultOf, fit, inlineTrainers, transform, workplace } from "../../testing/running.ts";
import { specimens } from "../../testing/specimens.ts";
import { tableOf, valuesOf } from "../../testing/tables.ts";
import { runSearch } from "../../tuning/search.ts";
import { requireStage, resolveStage } from "../registry.ts";

const columns = specimens("counts", 3, 90, 7);
const table = tableOf(columns);
const around = (stage, params, own = {}) => ({
  id: "ovr",
  stage: "OneVsRest",
  params: { classifier: { stage, params }, ...own },
});
const choices = requireStage("OneVsRest").params.classifier.choices().map(newInnerStage);
const rawScores = async (stages, rows, slot) =>
  valuesOf(await transform(stages, rows), "rawPrediction").map(({ values }) => values[slot]);

test.each(choices)("$stage scores each class as it would alone, also from a model file", async (inner) => {
  const fitted = await fit([around(inner.stage, inner.params)], table);
  const { stages } = parseModel(serializeModel({ stages: fitted, search: null, inputs: [], steps: [] }));
  for (const chosen of [0, 1, 2]) {
    const binary = tableOf({ ...columns, label: columns.label.map((label) => Number(label === chosen)) });
    const alone = await fit([{ id: "alone", ...inner }], binary);
    expect(await rawScores(stages, table, chosen)).toEqual(await rawScores(alone, binary, 1));
  }
});

test("each class is a job of its own, on data that is shared once", async () => {
  const trainers = inlineTrainers();
  await fitPipeline([resolveStage(around("LinearSVC"))], table, { pace: new Pace(), trainers });
  expect(trainers.log).toMatchObject({
    shared: 1,
    released: 1,
    jobs: [{ part: 0 }, { part: 1 }, { part: 2 }],
  });
});

test.each([
  [around("GBTRegressor"), "classifier", "LinearSVC"],
  [around("OneVsRest"), "classifier", "must be"],
  [around("LinearSVC", { regParam: -1 }), "classifier.regParam", "not -1"],
  [around("LinearSVC", { depth: 1 }), "classifier.depth", "has no param"],
  [around("LinearSVC", { weightCol: "weight" }), "classifier.weightCol", "chooses the classifier's columns"],
  [
    around("MultilayerPerceptronClassifier", { layers: [15, 3] }),
    "classifier.layers",
    "The last layer has 3 units",
  ],
  [
    around("MultilayerPerceptronClassifier", { layers: [15, 2] }, { weightCol: "weight" }),
    "weightCol",
    "takes no weights",
  ],
])("a mistake is found in the schema, and its fix mends it: %j", async (spec, param, words) => {
  const check = (each) => schemaAfterAll([resolveStage(each)], table.schema);
  const fault = await faultOf(() => check(spec));
  expect(fault).toMatchObject({ stage: "ovr", param, message: expect.stringContaining(words) });
  const [fix] = fault.fixes;
  const cells = [{ name: "stages", type: "pipeline", stages: [spec] }];
  const [{ stages }] = setParamValues(cells, { name: "stages", schema: table.schema }, "ovr", fix.param, [
    fix.value,
  ]);
  expect(check(stages[0]).at(-1).name).toBe("prediction");
});

test("warns once for all classes that did not converge", async () => {
  const [{ definition, model, params }] = await fit([around("LogisticRegression", { maxIter: 1 })], table);
  expect(definition.doubts(model, params)).toMatchObject([{ fixes: [{ param: "classifier.maxIter" }] }]);
});

test("a search tries the classifier's own params", async () => {
  const scoresOf = async (grid) => {
    const search = resolveSearch({ grid }, [[around("LogisticRegression")]], table.schema);
    return (await runSearch(search, table, workplace(), () => {})).leaderboard.candidates.map(
      ({ folds }) => folds,
    );
  };
  const byParam = await scoresOf({ "ovr.classifier.regParam": [0.01, 50] });
  const whole = [0.01, 50].map((regParam) => ({ stage: "LogisticRegression", params: { regParam } }));
  expect(byParam).toEqual(await scoresOf({ "ovr.classifier": whole }));
  expect(byParam[0]).not.toEqual(byParam[1]);
});
