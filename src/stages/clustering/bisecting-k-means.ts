import { sum } from "../../base/collections.ts";
import { formatNumber, plural, quote } from "../../base/words.ts";
import { param, type ValuesOf } from "../../pipeline/params.ts";
import { defineStage } from "../../pipeline/stage.ts";
import type { Points } from "../../stats/points.ts";
import { requireField } from "../../table/schema.ts";
import { maxIter } from "../convergence.ts";
import { bisect, type Cluster } from "./bisection.ts";
import {
  clusterField,
  clusterParams,
  clustersOf,
  distanceMeasure,
  fullCentres,
  isCosine,
  isStoredCentres,
  k,
  readPoints,
  storeCentres,
  withClusters,
  type Chooser,
  type StoredCentres,
} from "./clusterer.ts";
import { fewerClusters, profileReport, profileViews, savedCentreViews } from "./profile-views.ts";
import { isProfiled, profileOf, type Profiled } from "./profile.ts";

const params = {
  k: { ...k, default: 4, starter: undefined },
  distanceMeasure,
  maxIter: {
    ...maxIter,
    help: "The most steps of k-means for each split.",
    min: 1,
    default: 20,
    worthTrying: [5, 20],
    common: false,
  },
  minDivisibleClusterSize: param.number({
    label: "Smallest to split",
    help: "A cluster needs this many rows to be split. Below 1, it is a share of all rows.",
    above: 0,
    default: 1,
  }),
  ...clusterParams,
};

/** Its centres are those of a tree's nodes, each ahead of its halves. */
export interface Bisected extends StoredCentres, Profiled {
  /** By node, where its second half is. The first follows at once. A leaf has 0. */
  seconds: Int32Array;
  cost: number;
}

function train(
  points: Points,
  values: ValuesOf<typeof params>,
  onProgress: (share: number) => void = () => {},
): Bisected {
  const nodes: Cluster[] = [];
  const seconds: number[] = [];
  function list(cluster: Cluster): void {
    const [first, second] = cluster.halves;
    if (first && !second && first.key === 2 * cluster.key) return list(first);
    const node = nodes.push(cluster) - 1;
    seconds.push(0);
    if (!second) return undefined;
    list(first);
    seconds[node] = nodes.length;
    return list(second);
  }
  list(bisect(points, values, onProgress));
  return {
    ...storeCentres(
      points,
      nodes.map(({ centre }) => centre),
    ),
    seconds: Int32Array.from(seconds),
    cost: sum(nodes.map(({ cost }, node) => (seconds[node] === 0 ? cost : 0))),
    profile: null,
  };
}

function leavesOf({ seconds }: Bisected): number[] {
  return [...seconds.keys()].filter((node) => seconds[node] === 0);
}

function leafCentres(model: Bisected): StoredCentres {
  return { ...model, centres: leavesOf(model).map((node) => model.centres[node]) };
}

/** A row goes down the tree, to the nearer half each time. */
function chooserFor(model: Bisected): Chooser {
  const { seconds } = model;
  const numbers = new Int32Array(seconds.length);
  for (const [number, node] of leavesOf(model).entries()) numbers[node] = number;
  return (points, row, centres, cost) => {
    let node = 0;
    while (seconds[node] !== 0) {
      const isSecondNearer = cost(points, row, centres[seconds[node]]) < cost(points, row, centres[node + 1]);
      node = isSecondNearer ? seconds[node] : node + 1;
    }
    return numbers[node];
  };
}

const UNCENTRE = "It cannot split rows whose mean is 0. Turn centring off in the scaler, or use KMeans.";

export const bisectingKMeans = defineStage<typeof params, Bisected, Points>({
  name: "BisectingKMeans",
  title: "Bisecting k-means",
  help: "Starts with all rows in one group, and splits groups in two until there are k.",
  family: "Clustering",
  followsSpark: { level: "exact", note: "As in Spark, it cannot split centred rows, whose mean is 0." },
  id: "bisect",
  params,
  adds: (values) => [clusterField(values)],

  warns(values, input) {
    if (!requireField(input, values.featuresCol).isCentred || isCosine(values)) return undefined;
    return {
      message: `${quote(values.featuresCol)} is centred, so this may find one cluster only.`,
      advice: UNCENTRE,
    };
  },

  training: {
    preparedFrom: ["featuresCol", "weightCol", "distanceMeasure"],
    prepare: readPoints,
    train,
    cost: (values) => Math.log2(values.k) * 2 * values.maxIter,

    async annotate(model, values, table, pace): Promise<Bisected> {
      const points = await readPoints(values, table, pace);
      async function trial(sample: Points, size: number): Promise<{ cost: number; clusterOf: Int32Array }> {
        const other = train(sample, { ...values, k: size });
        return {
          cost: other.cost,
          clusterOf: await clustersOf(other, values, sample, chooserFor(other), pace),
        };
      }
      const clusterOf = await clustersOf(model, values, points, chooserFor(model), pace);
      const clusterer = { count: leavesOf(model).length, clusterOf, effort: 2, trial };
      return { ...model, profile: await profileOf(values, table, points, clusterer, pace) };
    },
  },

  transform: (model, values, table, pace) => withClusters(model, values, table, chooserFor(model), pace),

  isModel(value) {
    if (!isStoredCentres(value) || !(value.seconds instanceof Int32Array)) return false;
    const count = value.centres.length;
    return (
      value.seconds.length === count &&
      value.seconds.every((second, node) => second === 0 || (second > node + 1 && second < count)) &&
      typeof value.cost === "number" &&
      isProfiled(value)
    );
  },

  doubts: (model, values) =>
    fewerClusters(
      model,
      values.k,
      leavesOf(model).length === 1 ? UNCENTRE : "Lower k, or minDivisibleClusterSize.",
    ),
  show: (model) => [
    {
      kind: "note",
      text: `The cost of its ${plural(leavesOf(model).length, "cluster")} is ${formatNumber(model.cost)}.`,
    },
    ...profileViews(model, "Cost per row"),
    ...savedCentreViews(model, leafCentres(model)),
  ],
  report: (model) => ({
    clusterCenters: fullCentres(leafCentres(model)),
    trainingCost: model.cost,
    ...profileReport(model),
  }),
});
