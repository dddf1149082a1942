import { isRecord } from "../../base/collections.ts";
import type { Pace } from "../../base/pace.ts";
import { Problem } from "../../base/problem.ts";
import { formatCount, formatNumber, joinWords, plural } from "../../base/words.ts";
import type { ValuesOf } from "../../pipeline/params.ts";
import { defineStage } from "../../pipeline/stage.ts";
import type { Points } from "../../stats/points.ts";
import { numberColumn } from "../../table/column.ts";
import type { Field } from "../../table/schema.ts";
import { withColumn, type Table } from "../../table/table.ts";
import { likeliest, probabilityCol } from "../classification/classifier.ts";
import { convergenceDoubts, courseWords, isCourse, isKnownCourse, maxIter, tol } from "../convergence.ts";
import { linearParams } from "../linear/linear-params.ts";
import { requireWidth } from "../width.ts";
import { clusterField, clusterParams, k, readPoints } from "./clusterer.ts";
import { fitMixture, readPoint, sharer, type Mixture } from "./mixture.ts";
import { fewerClusters, profileReport, profileViews, savedCentreViews } from "./profile-views.ts";
import { isProfiled, profileOf, type Profiled } from "./profile.ts";

const MOST_FEATURES = 1000;
const ROWS_PER_CHUNK = 1024;

const params = {
  k,
  maxIter: { ...maxIter, common: false },
  tol: {
    ...tol,
    help: "It stops once the log-likelihood gains less than this.",
    default: 0.01,
    worthTrying: [0.001, 0.01, 1],
  },
  ...clusterParams,
  probabilityCol: { ...probabilityCol, help: "The name of the new column of each cluster's probability." },
  aggregationDepth: linearParams.aggregationDepth,
};

type Values = ValuesOf<typeof params>;
type Model = Mixture & Profiled;

function train(points: Points, values: Values, onProgress: (share: number) => void): Model {
  if (points.size > MOST_FEATURES) {
    throw new Problem(
      `featuresCol: A mixture takes at most ${formatCount(MOST_FEATURES)} features, but there are ${formatCount(points.size)}.`,
      "Keep fewer with PCA or a selector, or use KMeans.",
      { param: "featuresCol" },
    );
  }
  if (values.k > points.rowCount)
    throw new Problem(`k is ${values.k}, but there are only ${plural(points.rowCount, "row")}.`, "Lower k.", {
      param: "k",
    });
  return { ...fitMixture(points, values, onProgress), profile: null };
}

/** Gaussian g of row r is at `r * k + g`. */
async function probabilitiesOf({ gaussians }: Mixture, points: Points, pace: Pace): Promise<Float64Array> {
  const count = gaussians.length;
  const share = sharer(gaussians);
  const point = new Float64Array(points.size);
  const shares = new Float64Array(points.rowCount * count);
  function shareRows(start: number, end: number): void {
    for (let row = start; row < end; row++)
      share(readPoint(points, row, point), shares.subarray(row * count, (row + 1) * count));
  }
  await pace.inChunks(points.rowCount, shareRows, ROWS_PER_CHUNK);
  return shares;
}

const choose = (shares: Float64Array, count: number): Int32Array => Int32Array.from(likeliest(shares, count));
const logLikelihood = ({ course: { history } }: Mixture): number => history[history.length - 1];

function probabilityFields(values: Values): Field[] {
  const segments = [{ name: "cluster", size: values.k }];
  return values.probabilityCol === "" ? [] : [{ name: values.probabilityCol, type: "vector", segments }];
}

export const gaussianMixture = defineStage<typeof params, Model, Points>({
  name: "GaussianMixture",
  title: "Gaussian mixture",
  help: "Finds k bell-shaped groups of any width and tilt, and gives each row a probability for each. Scale the features first.",
  family: "Clustering",
  followsSpark: {
    level: "exact",
    note: "Where a cluster has no variance in some direction, as with one-hot slots, rounding decides the course, in Spark too.",
  },
  id: "mixture",
  params,
  adds: (values) => [...probabilityFields(values), clusterField(values)],

  training: {
    preparedFrom: ["featuresCol", "weightCol"],
    prepare: ({ featuresCol, weightCol }, table, pace) => readPoints({ featuresCol, weightCol }, table, pace),
    train,
    cost: (values) => 5 * values.k * (values.maxIter + 1),

    async annotate(model, values, table, pace): Promise<Model> {
      const points = await readPoints(values, table, pace);
      async function trial(sample: Points, size: number): Promise<{ cost: number; clusterOf: Int32Array }> {
        const other = fitMixture(sample, { ...values, k: size });
        return {
          cost: -logLikelihood(other),
          clusterOf: choose(await probabilitiesOf(other, sample, pace), size),
        };
      }
      const clusterOf = choose(await probabilitiesOf(model, points, pace), values.k);
      const effort =
        (4 * points.size ** 2 * points.rowCount) / Math.max(points.rowCount, points.values.length);
      return {
        ...model,
        profile: await profileOf(values, table, points, { count: values.k, clusterOf, effort, trial }, pace),
      };
    },
  },

  async transform(model, values, table, pace): Promise<Table> {
    requireWidth(table, values.featuresCol, model.gaussians[0].mean.length);
    const shares = await probabilitiesOf(
      model,
      await readPoints({ ...values, weightCol: "" }, table, pace),
      pace,
    );
    const column = { kind: "dense", size: values.k, values: shares, rows: null, missing: null } as const;
    const shared = probabilityFields(values).reduce(
      (output, field) => withColumn(output, field, column),
      table,
    );
    return withColumn(shared, clusterField(values), numberColumn(choose(shares, values.k)));
  },

  isModel(value, values) {
    if (!isRecord(value) || !Array.isArray(value.gaussians) || value.gaussians.length !== values.k)
      return false;
    const size: unknown = value.gaussians[0]?.mean?.length;
    const holds = (list: unknown, count: unknown): boolean =>
      list instanceof Float64Array && list.length === count && list.every(Number.isFinite);
    const isGaussian = (each: unknown): boolean =>
      isRecord(each) &&
      Number.isFinite(each.weight) &&
      holds(each.mean, size) &&
      holds(each.covariance, Number(size) ** 2);
    return value.gaussians.every(isGaussian) && isCourse(value.course) && isProfiled(value);
  },

  doubts: (model, values) => [
    ...fewerClusters(model, values.k, "Scale the features first, keep fewer of them, or lower k."),
    ...convergenceDoubts(model.course, values.maxIter),
  ],
  show(model) {
    const weights = joinWords(model.gaussians.map(({ weight }) => formatNumber(weight)));
    const fit = isKnownCourse(model.course)
      ? ` The log-likelihood is ${formatNumber(logLikelihood(model))}.`
      : "";
    const centres = model.gaussians.map(({ mean }) => mean);
    return [
      { kind: "note", text: `The weights are ${weights}.${fit} ${courseWords(model.course)}` },
      ...profileViews(model, "Negative log-likelihood per row"),
      ...savedCentreViews(model, { slots: Int32Array.from(centres[0].keys()), centres }),
    ];
  },
  report: (model) => ({
    weights: model.gaussians.map(({ weight }) => weight),
    clusterCenters: model.gaussians.map(({ mean }) => [...mean]),
    ...(isKnownCourse(model.course) && {
      logLikelihood: logLikelihood(model),
      numIter: model.course.history.length - 1,
    }),
    ...profileReport(model),
  }),
});
