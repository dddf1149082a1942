import { Problem } from "../../base/problem.ts";
import { formatCount, formatNumber, plural } from "../../base/words.ts";
import { finiteNumbers, rowWeights } from "../../pipeline/labels.ts";
import { param, type ValuesOf } from "../../pipeline/params.ts";
import { labelCol } from "../../pipeline/shared-params.ts";
import { defineStage, type View } from "../../pipeline/stage.ts";
import type { Table } from "../../table/table.ts";
import { courseWords, objectiveViews } from "../convergence.ts";
import { marginsOf } from "../linear/coefficients.ts";
import { elasticNetParam, linearParams, regParam } from "../linear/linear-params.ts";
import { MOST_NORMAL_FEATURES, requireNarrow, solveLeastSquares } from "../linear/normal-equations.ts";
import { ORDINARY } from "./families.ts";
import { summarizeFit, weightedMean, type FitSummary } from "./fit-summary.ts";
import { descend } from "./linear-descent.ts";
import {
  isLinearRegressor,
  linearRegressor,
  momentsFor,
  namesFor,
  prepareAmounts,
  regressorDoubts,
  type Amounts,
  type LinearRegressor,
} from "./linear-regressor.ts";
import { predictionField, withPredictions } from "./regressor.ts";
import { summaryReport, summaryViews } from "./summary-views.ts";

/** Up to here, a pass to find collinear features costs little beside the descent. */
const MOST_CHECKED_FEATURES = 256;

const params = {
  labelCol,
  regParam,
  elasticNetParam,
  loss: param.choice({
    label: "Loss",
    help: "What an error costs. With huber, large ones count by their size and not their square, so outliers pull less.",
    options: ["squaredError", "huber"],
    default: "squaredError",
    worthTrying: ["squaredError", "huber"],
    common: true,
  }),
  ...linearParams,
  solver: param.choice({
    label: "Solver",
    help: "The normal equations are exact and give standard errors. With auto they are used up to 4,096 features.",
    options: ["auto", "normal", "l-bfgs"],
    default: "auto",
  }),
  epsilon: param.number({
    label: "Huber's epsilon",
    help: "With the huber loss, how many times the typical error counts as an outlier.",
    above: 1,
    default: 1.35,
    worthTrying: [1.1, 1.35, 2],
  }),
};

type Values = ValuesOf<typeof params>;

export interface LinearModel extends LinearRegressor {
  /** Of the errors, as Huber's loss estimates it. Otherwise 1. */
  scale: number;
}

function checkHuber({ loss, solver, elasticNetParam: l1Share }: Values): void {
  if (loss !== "huber") return;
  const refuse = (name: string, message: string, value: unknown): never => {
    throw new Problem(`${name}: ${message}`, `Set it to ${value}.`, {
      param: name,
      fixes: [{ kind: "param", label: `Set it to ${value}`, param: name, value }],
    });
  };
  if (solver === "normal") refuse("solver", "The normal equations cannot fit the huber loss.", "auto");
  if (l1Share > 0) refuse("elasticNetParam", "The huber loss takes no L1 penalty.", 0);
}

function train(amounts: Amounts, values: Values, onProgress: (share: number) => void): LinearModel {
  const { rows } = amounts;
  if (values.solver === "normal") requireNarrow(rows.size, 'solver "normal"', 'set solver to "auto"');
  if (values.loss === "squaredError" && values.solver !== "l-bfgs" && rows.size <= MOST_NORMAL_FEATURES) {
    const moments = momentsFor(amounts);
    const solution = solveLeastSquares(moments, rows, { ...values, scalesLabel: true });
    return { ...linearRegressor(amounts, solution, moments, values), scale: 1 };
  }
  const solution = descend(amounts, values, onProgress);
  const moments = rows.slots.length <= MOST_CHECKED_FEATURES ? momentsFor(amounts) : null;
  return { ...linearRegressor(amounts, solution, moments, values), scale: solution.scale ?? 1 };
}

function explained(summary: FitSummary | null): { r2: number; r2adj: number } {
  if (!summary) return { r2: Number.NaN, r2adj: Number.NaN };
  const left = summary.deviance / summary.nullDeviance;
  return {
    r2: 1 - left,
    r2adj: summary.freedom > 0 ? 1 - (left * summary.nullFreedom) / summary.freedom : Number.NaN,
  };
}

function show(model: LinearModel, values: Values): View[] {
  const { coefficients, course, scale } = model;
  const { r2, r2adj } = explained(model.summary);
  const sentences = [
    `It uses ${formatCount(coefficients.slots.length)} of ${plural(coefficients.size, "feature")}.`,
    course.history.length !== 1 && courseWords(course),
    values.loss === "huber" && `Errors beyond ${formatNumber(values.epsilon * scale)} count as outliers.`,
  ];
  return [
    { kind: "note", text: sentences.filter(Boolean).join(" ") },
    ...summaryViews(model, { ...values, isDispersionKnown: false }, { "R²": r2, "Adjusted R²": r2adj }),
    ...objectiveViews(course),
  ];
}

export const linearRegression = defineStage<typeof params, LinearModel, Amounts>({
  name: "LinearRegression",
  title: "Linear regression",
  help: "Predicts an amount as a weighted sum of the features, and says how sure each weight is.",
  family: "Regression",
  followsSpark: {
    level: "exact",
    note:
      "With collinear features, or the huber loss over slots that are always 0, it nears the same optimum by another path. " +
      "With row weights, the summary's R² is the textbook's.",
  },
  id: "linear",
  params,

  adds(values) {
    checkHuber(values);
    return [predictionField(values)];
  },

  training: {
    preparedFrom: ["labelCol", "featuresCol", "weightCol"],
    prepare: prepareAmounts,
    train,
    cost: ({ maxIter, loss, solver }) => (loss === "huber" || solver === "l-bfgs" ? maxIter + 1 : 5),

    async annotate(model, values, table, pace): Promise<LinearModel> {
      const { fitIntercept, featuresCol } = values;
      const labels = finiteNumbers(table, values.labelCol, "labelCol");
      const weights = rowWeights(table, values.weightCol);
      const means = await marginsOf(model.coefficients, table, featuresCol, pace);
      const nullMeans = new Float64Array(labels.length).fill(
        fitIntercept ? weightedMean(labels, weights) : 0,
      );
      // Spark passes over rows of weight 0 here, though not in its generalised linear model.
      const countedRows = weights?.filter((weight) => weight > 0).length ?? labels.length;
      const design = {
        countedRows,
        featureCount: model.coefficients.size,
        fitIntercept,
        isDispersionKnown: false,
        nullMeans,
      };
      return {
        ...model,
        names: await namesFor(model, table, featuresCol, pace),
        summary: await summarizeFit({ labels, means, weights }, ORDINARY, design, pace),
      };
    },
  },

  async transform(model, values, table, pace): Promise<Table> {
    return withPredictions(
      model,
      values,
      table,
      await marginsOf(model.coefficients, table, values.featuresCol, pace),
    );
  },

  isModel: (value) => isLinearRegressor(value) && "scale" in value && typeof value.scale === "number",
  doubts: regressorDoubts,
  show,
  report: (model, values) => ({
    ...summaryReport(model, { ...values, isDispersionKnown: false }),
    ...(model.summary && explained(model.summary)),
    scale: model.scale,
  }),
});
