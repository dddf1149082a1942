import type { Pace } from "../../base/pace.ts";
import { Problem } from "../../base/problem.ts";
import { plural, quote } from "../../base/words.ts";
import { finiteNumbers, rowWeights } from "../../pipeline/labels.ts";
import { defineStage, type View } from "../../pipeline/stage.ts";
import { numberColumn } from "../../table/column.ts";
import { namesOfType, NUMERIC, type Field } from "../../table/schema.ts";
import { numbersOf, withColumn, type Table } from "../../table/table.ts";
import { courseWords, isKnownCourse } from "../convergence.ts";
import { marginsOf } from "../linear/coefficients.ts";
import { requireNarrow } from "../linear/normal-equations.ts";
import { scaleRows } from "../linear/scaled-rows.ts";
import { isOrdinary, meanAt } from "./families.ts";
import { residualsOf, summarizeFit, weightedMean } from "./fit-summary.ts";
import { distributionOf, glmParams, idleParam, type GlmValues } from "./glm-params.ts";
import {
  isLinearRegressor,
  linearRegressor,
  momentsFor,
  namesFor,
  prepareAmounts,
  regressorDoubts,
  type LinearRegressor,
} from "./linear-regressor.ts";
import { predictionField, withPredictions } from "./regressor.ts";
import { fitReweighted, type OffsetAmounts } from "./reweighting.ts";
import { summaryReport, summaryViews, type Inference } from "./summary-views.ts";

function offsetsOf(table: Table, offsetCol: string): Float64Array | null {
  return offsetCol === "" ? null : finiteNumbers(table, offsetCol, "offsetCol");
}

function requireFittingLabels(labels: Float64Array, values: GlmValues): void {
  const { family, link } = distributionOf(values);
  const refuse = (unfit: Float64Array, reason: string, advice: string): void => {
    if (unfit.length === 0) return;
    const found = `${quote(values.labelCol)} has ${plural(unfit.length, "value")} such as ${unfit[0]}`;
    throw new Problem(`labelCol: ${found}, but ${reason}.`, advice, { param: "labelCol" });
  };
  refuse(
    labels.filter((label) => !family.takes(label)),
    `with the ${values.family} family it must be ${family.labels}`,
    "Choose another family, or filter those rows out.",
  );
  refuse(
    labels.filter((label) => !Number.isFinite(link.of(family.intoRange(family.firstMean(label, 1))))),
    `the ${link.name} link cannot start from there`,
    "Choose another link or family, or filter those rows out.",
  );
}

async function scoresOf(
  { coefficients }: LinearRegressor,
  values: GlmValues,
  table: Table,
  pace: Pace,
): Promise<Float64Array> {
  const margins = await marginsOf(coefficients, table, values.featuresCol, pace);
  const offsets = offsetsOf(table, values.offsetCol);
  return offsets ? margins.map((margin, row) => margin + offsets[row]) : margins;
}

/** The intercept of a model without features. With an offset, that takes a fit of its own. */
async function nullIntercept(
  labels: Float64Array,
  values: GlmValues,
  table: Table,
  pace: Pace,
): Promise<number> {
  if (!values.fitIntercept) return 0;
  const distribution = distributionOf(values);
  const weights = rowWeights(table, values.weightCol);
  const offsets = offsetsOf(table, values.offsetCol);
  if (!offsets) return distribution.link.of(weightedMean(labels, weights));
  const { rowCount } = table;
  const none = new Int32Array();
  const empty = {
    rowCount,
    size: 0,
    offsets: new Uint32Array(rowCount + 1),
    slots: none,
    places: none,
    values: new Float64Array(),
  };
  return fitReweighted({ rows: await scaleRows(empty, weights, pace), labels, offsets }, distribution, values)
    .intercept;
}

function inferenceFor({ family, fitIntercept, regParam }: GlmValues): Inference {
  return { fitIntercept, regParam, isDispersionKnown: family === "binomial" || family === "poisson" };
}

async function annotate(
  model: LinearRegressor,
  values: GlmValues,
  table: Table,
  pace: Pace,
): Promise<LinearRegressor> {
  const distribution = distributionOf(values);
  const labels = finiteNumbers(table, values.labelCol, "labelCol");
  const offsets = offsetsOf(table, values.offsetCol);
  const means = (await scoresOf(model, values, table, pace)).map((score) => meanAt(distribution, score));
  const intercept = await nullIntercept(labels, values, table, pace);
  const nullMeans = labels.map((_, row) => distribution.link.inverse(intercept + (offsets?.[row] ?? 0)));
  const design = {
    ...inferenceFor(values),
    countedRows: labels.length,
    featureCount: model.coefficients.size,
    nullMeans,
  };
  const fitted = { labels, means, weights: rowWeights(table, values.weightCol) };
  return {
    ...model,
    names: await namesFor(model, table, values.featuresCol, pace),
    summary: await summarizeFit(fitted, distribution, design, pace),
  };
}

function linkFields({ linkPredictionCol }: GlmValues): Field[] {
  return linkPredictionCol === "" ? [] : [{ name: linkPredictionCol, type: "double" }];
}

export const generalizedLinearRegression = defineStage<typeof glmParams, LinearRegressor, OffsetAmounts>({
  name: "GeneralizedLinearRegression",
  title: "Generalised linear model",
  help: "Linear regression for counts, shares and skewed amounts, with a statistician's summary.",
  family: "Regression",
  followsSpark: {
    level: "exact",
    note: "With collinear features it nears the same optimum by another path. Rows of weight 0 leave the AIC finite.",
  },
  id: "glm",
  params: glmParams,

  adds(values) {
    distributionOf(values);
    return [...linkFields(values), predictionField(values)];
  },
  warns: idleParam,

  training: {
    preparedFrom: ["labelCol", "featuresCol", "weightCol", "offsetCol"],
    prepare: async (values, table, pace) => ({
      ...(await prepareAmounts(values, table, pace)),
      offsets: offsetsOf(table, values.offsetCol),
    }),
    train(amounts, values, onProgress): LinearRegressor {
      requireNarrow(amounts.rows.size, "GeneralizedLinearRegression", "use LinearRegression");
      requireFittingLabels(amounts.labels, values);
      const solution = fitReweighted(amounts, distributionOf(values), values, onProgress);
      return linearRegressor(amounts, solution, momentsFor(amounts), values);
    },
    cost: ({ family }) => (family === "gaussian" ? 5 : 30),
    annotate,
  },

  async transform(model, values, table, pace): Promise<Table> {
    const distribution = distributionOf(values);
    const scores = await scoresOf(model, values, table, pace);
    const linked = linkFields(values).reduce(
      (output, field) => withColumn(output, field, numberColumn(scores)),
      table,
    );
    return withPredictions(
      model,
      values,
      linked,
      scores.map((score) => meanAt(distribution, score)),
    );
  },

  residuals(values, scored): Record<string, Float64Array> {
    const weights = namesOfType(scored.schema, NUMERIC).includes(values.weightCol)
      ? numbersOf(scored, values.weightCol)
      : null;
    const fitted = {
      labels: numbersOf(scored, values.labelCol),
      means: numbersOf(scored, values.predictionCol),
      weights,
    };
    const distribution = distributionOf(values);
    if (isOrdinary(distribution) && !weights) return {};
    const kinds = ["deviance", "pearson", "working"] as const;
    return Object.fromEntries(
      kinds.map((kind) => [`${kind}Residual`, residualsOf(fitted, distribution, kind)]),
    );
  },

  isModel: isLinearRegressor,
  doubts: regressorDoubts,

  show(model, values): View[] {
    const distribution = distributionOf(values);
    const course =
      isOrdinary(distribution) && isKnownCourse(model.course) ? "" : ` ${courseWords(model.course)}`;
    return [
      {
        kind: "note",
        text: `The ${values.family} family, with the ${distribution.link.name} link.${course}`,
      },
      ...summaryViews(model, inferenceFor(values)),
    ];
  },
  report: (model, values) => ({
    ...summaryReport(model, inferenceFor(values)),
    ...(isKnownCourse(model.course) && {
      numIterations: isOrdinary(distributionOf(values)) ? 1 : model.course.history.length - 1,
    }),
  }),
});
