import { expect, test } from "vitest";
import { modelCells, runOn, stageSpec } from "../testing/cells.ts";
import { rentals } from "../testing/tables.ts";

const base = rentals(300);
const COLUMNS = {
  ...base,
  same: base.hour.map(() => 0.1),
  fahrenheit: base.warmth.map((warmth) => 32 + 1.8 * warmth),
  moment: base.hour.map((hour) => 1.7e12 + hour),
  town: base.sky.map((sky) => `town${sky}`),
  count: base.label.map((label) => Math.max(0, Math.round(label / 10))),
};
const assemble = (...inputCols) =>
  stageSpec("assemble", "VectorAssembler", { inputCols, outputCol: "features" });
const run = (stages) => runOn(COLUMNS, modelCells(stages), { asCommand: true });
const termsOf = ({ model }) =>
  Object.fromEntries(model.summary.learned.learn.coefficients.map((term) => [term.name, term]));

test.each([
  ["LinearRegression", {}],
  ["GeneralizedLinearRegression", { family: "poisson", labelCol: "count" }],
])(
  "%s names constant and collinear features, and predicts as it would without them",
  async (name, params) => {
    const learner = stageSpec("learn", name, params);
    const [lean, padded] = [
      await run([assemble("warmth", "rain"), learner]),
      await run([assemble("warmth", "same", "rain", "fahrenheit"), learner]),
    ];
    expect(lean.model.warnings).toBeUndefined();
    expect(padded.model.warnings.map(({ message }) => message)).toEqual([
      '"same" is the same in every training row, so its coefficient is 0.',
      'Some features are collinear. "fahrenheit" follows from "warmth".',
    ]);
    expect(padded.report.summary.metrics.rmse).toBeCloseTo(lean.report.summary.metrics.rmse, 5);
    const { rain, warmth, same } = termsOf(padded);
    expect([same.estimate, warmth.standardError]).toEqual([0, Number.NaN]);
    expect(rain.standardError / termsOf(lean).rain.standardError).toBeCloseTo(1, 2);
  },
);

test("a feature far from 0 loses no digits", async () => {
  const learner = stageSpec("learn", "LinearRegression");
  const [near, far] = [await run([assemble("hour"), learner]), await run([assemble("moment"), learner])];
  expect(termsOf(far).moment.t).toBeCloseTo(termsOf(near).hour.t, 3);
});

test("a predict cell gives the residuals that the deviance is made of", async () => {
  const { model, contents } = await run([
    assemble("warmth"),
    stageSpec("learn", "GeneralizedLinearRegression", { family: "poisson", labelCol: "count" }),
  ]);
  const scored = contents("scored");
  expect(Object.keys(scored).slice(0, 6)).toEqual([
    "count",
    "prediction",
    "residual",
    "devianceResidual",
    "pearsonResidual",
    "workingResidual",
  ]);
  expect(scored.devianceResidual.reduce((total, residual) => total + residual ** 2, 0)).toBeCloseTo(
    model.summary.learned.learn.deviance,
    8,
  );
});

test("slot names carry through products and selectors", async () => {
  const result = await run([
    stageSpec("index", "StringIndexer", { inputCol: "town", outputCol: "townIndex" }),
    stageSpec("interact", "Interaction", { inputCols: ["townIndex", "warmth"], outputCol: "products" }),
    stageSpec("slice", "VectorSlicer", {
      inputCol: "products",
      names: ["town=town3 × warmth"],
      outputCol: "sliced",
    }),
    stageSpec("join", "VectorAssembler", { inputCols: ["sliced", "same", "tilt"], outputCol: "joined" }),
    stageSpec("varying", "VarianceThresholdSelector", { featuresCol: "joined", outputCol: "varying" }),
    stageSpec("expand", "PolynomialExpansion", { inputCol: "varying", outputCol: "features" }),
    stageSpec("learn", "LinearRegression"),
  ]);
  expect(Object.keys(termsOf(result))).toEqual([
    "town=town3 × warmth",
    "(town=town3 × warmth)^2",
    "tilt",
    "town=town3 × warmth × tilt",
    "tilt^2",
    "(Intercept)",
  ]);
});

test("a hashed column's slots go by what fell into them", async () => {
  const result = await run([
    stageSpec("hash", "FeatureHasher", { inputCols: ["town", "warmth"], outputCol: "features" }),
    stageSpec("learn", "LinearRegression", { regParam: 0.1 }),
  ]);
  expect(Object.keys(termsOf(result))).toEqual(expect.arrayContaining(["warmth", "town=town3"]));
});

test.each([
  ["FMRegressor", { weightCol: "weight" }, "weightCol"],
  ["FMRegressor", { solver: "gd" }, "stepSize"],
  ["GeneralizedLinearRegression", { family: "gaussian", link: "log", labelCol: "count" }, "labelCol"],
])("%s with %j is refused by name", async (name, params, param) => {
  const { stages, model } = await run([assemble("warmth", "hour"), stageSpec("learn", name, params)]);
  expect((stages.fault ?? model.fault).param).toBe(param);
});
