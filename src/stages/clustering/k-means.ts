import { formatNumber } from "../../base/words.ts";
import type { Course } from "../../math/optimisers/descent.ts";
import { dot } from "../../math/vectors.ts";
import { param, type ValuesOf } from "../../pipeline/params.ts";
import { storageLevel } from "../../pipeline/shared-params.ts";
import { defineStage } from "../../pipeline/stage.ts";
import { ClusterSums, nearest, type Centre, type Points } from "../../stats/points.ts";
import { convergenceDoubts, courseWords, isCourse, isKnownCourse, maxIter, tol } from "../convergence.ts";
import { linearParams } from "../linear/linear-params.ts";
import {
  clusterField,
  clusterParams,
  clustersOf,
  costFor,
  distanceMeasure,
  fullCentres,
  isCosine,
  isStoredCentres,
  k,
  readPoints,
  storeCentres,
  withClusters,
  type StoredCentres,
} from "./clusterer.ts";
import { firstCentres } from "./first-centres.ts";
import { fewerClusters, profileReport, profileViews, savedCentreViews } from "./profile-views.ts";
import { isProfiled, profileOf, type Profiled } from "./profile.ts";

const params = {
  k,
  distanceMeasure,
  maxIter: { ...maxIter, default: 20, starter: 100, worthTrying: [20, 100], common: false },
  initMode: param.choice({
    label: "Start",
    help: "With k-means|| the first centres lie far apart. With random they are any rows.",
    options: ["k-means||", "random"],
    default: "k-means||",
  }),
  initSteps: param.integer({
    label: "Starting rounds",
    help: "How many rounds of candidates k-means|| draws.",
    min: 1,
    default: 2,
  }),
  tol: { ...tol, help: "It stops once no centre moves further than this.", default: 1e-4 },
  ...clusterParams,
  solver: param.choice({
    label: "Solver",
    help: "Whether Spark works row by row or in blocks. It changes no result.",
    options: ["auto", "row", "block"],
    default: "auto",
  }),
  maxBlockSizeInMB: linearParams.maxBlockSizeInMB,
  intermediateStorageLevel: storageLevel,
};

type Values = ValuesOf<typeof params>;

export interface KMeans extends StoredCentres, Profiled {
  /** 0, and then the cost that each iteration began with. */
  course: Course;
}

function distanceMoved(from: Centre, to: Centre, values: Values): number {
  if (isCosine(values)) return 1 - dot(from.values, to.values) / Math.sqrt(from.square * to.square);
  const way = from.values.map((value, place) => value - to.values[place]);
  return Math.sqrt(dot(way, way));
}

function train(points: Points, values: Values, onProgress: (share: number) => void = () => {}): KMeans {
  const cost = costFor(values);
  let centres = firstCentres(points, values, cost);
  const history = [0];
  let hasSettled = false;
  while (!hasSettled && history.length <= values.maxIter) {
    const sums = new ClusterSums(points, centres.length, isCosine(values));
    let total = 0;
    for (let row = 0; row < points.rowCount; row++) {
      const cluster = nearest(points, row, centres, cost);
      sums.add(row, cluster);
      total += (points.weights?.[row] ?? 1) * cost(points, row, centres[cluster]);
    }
    const before = centres;
    centres = before.map((centre, cluster) => (sums.weights[cluster] > 0 ? sums.centre(cluster) : centre));
    hasSettled = centres.every(
      (centre, cluster) => !(distanceMoved(before[cluster], centre, values) > values.tol),
    );
    onProgress(history.length / values.maxIter);
    history.push(total);
  }
  return { ...storeCentres(points, centres), course: { history, wasCutShort: !hasSettled }, profile: null };
}

const trainingCost = ({ course: { history } }: KMeans): number => history[history.length - 1];

export const kMeans = defineStage<typeof params, KMeans, Points>({
  name: "KMeans",
  title: "K-means",
  help: "Sorts the rows into k groups, each around a centre. Scale the features first, or the largest decides alone.",
  family: "Clustering",
  followsSpark: { level: "exact", note: "Rounding can settle a tie between two centres otherwise." },
  id: "kmeans",
  params,
  adds: (values) => [clusterField(values)],

  training: {
    preparedFrom: ["featuresCol", "weightCol", "distanceMeasure"],
    prepare: readPoints,
    train,
    cost: (values) => values.k * (values.maxIter + 1),

    async annotate(model, values, table, pace): Promise<KMeans> {
      const points = await readPoints(values, table, pace);
      async function trial(sample: Points, size: number): Promise<{ cost: number; clusterOf: Int32Array }> {
        const other = train(sample, { ...values, k: size });
        return {
          cost: trainingCost(other),
          clusterOf: await clustersOf(other, values, sample, nearest, pace),
        };
      }
      const clusterOf = await clustersOf(model, values, points, nearest, pace);
      const clusterer = { count: model.centres.length, clusterOf, effort: 1, trial };
      return { ...model, profile: await profileOf(values, table, points, clusterer, pace) };
    },
  },

  transform: (model, values, table, pace) => withClusters(model, values, table, nearest, pace),
  isModel: (value) => isStoredCentres(value) && isCourse(value.course) && isProfiled(value),

  doubts: (model, values) => [
    ...fewerClusters(model, values.k, "Too few of the rows differ. Lower k, or add features."),
    ...convergenceDoubts(model.course, values.maxIter),
  ],
  show(model) {
    const cost = isKnownCourse(model.course) ? `The cost is ${formatNumber(trainingCost(model))}. ` : "";
    return [
      { kind: "note", text: cost + courseWords(model.course) },
      ...profileViews(model, "Cost per row"),
      ...savedCentreViews(model, model),
    ];
  },
  report: (model) => ({
    clusterCenters: fullCentres(model),
    ...(isKnownCourse(model.course) && {
      trainingCost: trainingCost(model),
      numIter: model.course.history.length - 1,
    }),
    ...profileReport(model),
  }),
});
