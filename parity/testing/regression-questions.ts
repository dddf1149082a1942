// What Spark is asked of the linear, isotonic and factorized regressors.
import { XorShiftRandom } from "../../src/math/random.ts";
import { LINKS_OF } from "../../src/stages/regression/families.ts";
import { columnsOf } from "../../src/testing/tables.ts";
import { dense, forEach, learnedBy, sparse } from "./asking.ts";

/** One label of each kind, over features in unlike units. */
function claims(rowCount, seed) {
  const random = new XorShiftRandom(seed);
  const draw = () => random.nextDouble();
  const rows = Array.from({ length: rowCount }, (_, id) => {
    const [age, miles, urban, rare] = [
      20 + 50 * draw(),
      draw() / 10,
      Number(draw() < 0.4),
      draw() < 0.2 ? 3 * draw() : 0,
    ];
    const mean = 2 + 0.03 * age - 8 * miles + urban + 0.3 * rare;
    const slots = [id % 4, 5 + (id % 3)];
    return {
      id,
      features: dense(age, miles, urban, rare),
      small: dense(age / 70, 10 * miles, urban, rare / 3),
      withConstant: dense(age, 3, miles, urban),
      twice: dense(age, urban, 1 - urban, rare),
      tokens: sparse(9, id === 3 && seed === 2 ? [4, 8] : slots, [1 + draw(), draw()]),
      age,
      label: mean * (0.7 + 0.6 * draw()) + (id % 29 === 7 ? 6 : 0),
      count: Math.floor(mean * (draw() + draw())),
      share: Math.floor(5 * draw() * (mean / 5)) / 5,
      crashed: Number(draw() < mean / 7),
      signed: mean - 4,
      same: 2.5,
      weight: 0.5 + Math.floor(30 * draw()) / 10,
      orNone: Math.floor(3 * draw()),
      trials: 5,
      exposure: draw() / 20,
    };
  });
  return columnsOf(rows);
}

// An odd count, so that the median is a row's.
export const REGRESSION_DATA = { claims: () => claims(151, 1), newClaims: () => claims(6, 2) };

const asker = (name, columns = ["prediction"], base = {}) =>
  learnedBy(name, "claims", "newClaims", columns, base);
const linear = asker("LinearRegression");
const glm = asker("GeneralizedLinearRegression", ["link", "prediction"], { linkPredictionCol: "link" });
const isotonic = asker("IsotonicRegression");
const MACHINE = { featuresCol: "small", seed: 1, maxIter: 10, stepSize: 0.1 };
const ESTIMATES = { only: ["estimates"] };

const PENALTIES = {
  plain: {},
  "no intercept": { fitIntercept: false },
  weights: { weightCol: "orNone" },
  L2: { regParam: 0.3 },
  "L2, not standardised, weights": { regParam: 0.3, standardization: false, weightCol: "weight" },
  "L2, no intercept": { regParam: 0.3, fitIntercept: false },
  L1: { regParam: 0.2, elasticNetParam: 1 },
  "L1, three steps": { regParam: 0.05, elasticNetParam: 1, maxIter: 3 },
  "elastic net, not standardised": { regParam: 0.05, elasticNetParam: 0.5, standardization: false },
  "elastic net, no intercept": { regParam: 0.1, elasticNetParam: 0.3, fitIntercept: false, maxIter: 10 },
  "a constant label": { labelCol: "same" },
  "a constant label, no intercept": { labelCol: "same", fitIntercept: false },
  "a constant label, no intercept, L2": { labelCol: "same", fitIntercept: false, regParam: 0.1 },
  "a constant feature": { featuresCol: "withConstant" },
  "sparse rows with unused slots": { featuresCol: "tokens" },
};

const LABELS = { gaussian: "label", binomial: "crashed", poisson: "count", gamma: "label" };

function familyQuestions([family, links]) {
  const base = { family, labelCol: LABELS[family] };
  return [
    ...links.map((link) => [`${family}, ${link}`, glm({ ...base, link })]),
    [`${family}, weights and offset`, glm({ ...base, weightCol: "weight", offsetCol: "exposure" })],
    [`${family}, L2`, glm({ ...base, regParam: 0.2 })],
    [`${family}, no intercept, an offset`, glm({ ...base, fitIntercept: false, offsetCol: "exposure" })],
  ];
}

function machineQuestions(ask) {
  return {
    "ten steps": ask(),
    "no steps": ask({ maxIter: 0 }),
    "gd, L2": ask({ solver: "gd", regParam: 0.1 }),
    L2: ask({ regParam: 0.01 }),
    "no linear terms, no intercept": ask({ fitLinear: false, fitIntercept: false }),
    "factorSize, initStd and seed": ask({ factorSize: 3, initStd: 0.3, seed: -(2 ** 40) }),
    ...forEach("miniBatchFraction", [0.005, 0.2, 0.7], ask),
    tol: ask({ solver: "gd", tol: 0.02, maxIter: 50 }),
    "sparse rows with unseen slots": ask({ featuresCol: "tokens", initStd: 0.5, regParam: 0.02 }),
  };
}

/** Where something is constant, Spark's other figures are NaN or absent. */
const penalised = (name, params) => linear(params, /constant|unused/.test(name) ? ESTIMATES : {});

export const REGRESSION_QUESTIONS = {
  LinearRegression: {
    ...Object.fromEntries(
      ["normal", "l-bfgs"].flatMap((solver) =>
        Object.entries(PENALTIES).map(([name, params]) => [
          `${solver}: ${name}`,
          penalised(name, { ...params, solver }),
        ]),
      ),
    ),
    "l-bfgs: collinear": linear({ featuresCol: "twice", solver: "l-bfgs" }),
    "collinear, L2": linear({ featuresCol: "twice", regParam: 0.1 }),
    "huber, five steps": linear({ loss: "huber", maxIter: 5 }),
    huber: linear({ loss: "huber" }),
    "huber, L2, weights, epsilon": linear({ loss: "huber", regParam: 0.1, weightCol: "weight", epsilon: 2 }),
    "huber, no intercept, not standardised": linear({
      loss: "huber",
      fitIntercept: false,
      regParam: 0.01,
      standardization: false,
    }),
    "huber with L1": linear({ loss: "huber", regParam: 0.1, elasticNetParam: 0.5 }),
    "huber by the normal equations": linear({ loss: "huber", solver: "normal" }),
  },

  GeneralizedLinearRegression: {
    ...Object.fromEntries(Object.entries(LINKS_OF).flatMap(familyQuestions)),
    "shares of trials": glm({ family: "binomial", labelCol: "share", weightCol: "trials" }),
    ...forEach("tweedie, variancePower", [0, 1, 1.5], (params) =>
      glm({ family: "tweedie", labelCol: "count", variancePower: Object.values(params)[0] }),
    ),
    "tweedie 2, a log link": glm({ family: "tweedie", variancePower: 2, linkPower: 0 }),
    "tweedie 3, a power link, an offset": glm({
      family: "tweedie",
      variancePower: 3,
      linkPower: 0.3,
      offsetCol: "exposure",
    }),
    ...forEach("maxIter", [0, 1], (params) => glm({ family: "poisson", labelCol: "count", ...params })),
    tol: glm({ family: "gamma", link: "log", tol: 0.01 }),
    "a link of another family": glm({ family: "poisson", link: "logit" }),
    "a negative count": glm({ family: "poisson", labelCol: "signed" }),
    "a zero for gamma": glm({ family: "gamma", labelCol: "count" }),
    "a share above 1": glm({ family: "binomial", labelCol: "count" }),
  },

  IsotonicRegression: {
    rising: isotonic(),
    falling: isotonic({ isotonic: false, featureIndex: 1 }),
    "ties and weights of 0": isotonic({ featureIndex: 3, weightCol: "orNone" }),
    "a column of numbers": isotonic({ featuresCol: "age", weightCol: "weight" }),
    "no such slot": isotonic({ featureIndex: 4 }),
  },

  FMRegressor: machineQuestions(asker("FMRegressor", ["prediction"], MACHINE)),
  FMClassifier: {
    ...machineQuestions(
      asker("FMClassifier", ["rawPrediction", "probability", "prediction"], {
        ...MACHINE,
        labelCol: "crashed",
      }),
    ),
    thresholds: asker("FMClassifier")({ ...MACHINE, labelCol: "crashed", thresholds: [0.8, 0.2] }),
    "many classes": asker("FMClassifier")({ ...MACHINE, labelCol: "count" }),
  },
};
