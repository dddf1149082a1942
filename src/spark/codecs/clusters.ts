// K-means, its bisecting kind, and mixtures of Gaussians.
import { ensure } from "../../formats/common/binary.ts";
import type { Fields } from "../../formats/parquet/write-records.ts";
import { dot } from "../../math/vectors.ts";
import type { Bisected } from "../../stages/clustering/bisecting-k-means.ts";
import type { StoredCentres } from "../../stages/clustering/clusterer.ts";
import type { KMeans } from "../../stages/clustering/k-means.ts";
import type { Mixture } from "../../stages/clustering/mixture.ts";
import type { Profiled } from "../../stages/clustering/profile.ts";
import { UNKNOWN_COURSE } from "../../stages/convergence.ts";
import { MOST_ROWS } from "../../stages/feature/views.ts";
import { namesRead, oneRow, type Codec, type Reading } from "../codec.ts";
import { Double } from "../folder-files.ts";
import {
  allSlots,
  asMatrix,
  asVector,
  byRows,
  denseMatrix,
  denseVector,
  DOUBLES,
  INTEGERS,
  OLD_MATRIX,
  OLD_VECTOR,
  spread,
  usedSlots,
  VECTOR,
} from "../linalg.ts";
import { asList, asNumber, asNumbers, numbered, type Row } from "../values.ts";

const OLD_BISECTED = "org.apache.spark.mllib.clustering.BisectingKMeansModel";
const NODE_FIELDS: Fields = {
  index: "integer",
  size: "long",
  center: OLD_VECTOR,
  norm: "double",
  cost: "double",
  height: "double",
  children: INTEGERS,
};

function withoutProfile(reading: Reading, size: number, slots: Int32Array): Profiled {
  return { profile: null, slotNames: namesRead(reading, size, slots.subarray(0, MOST_ROWS)) };
}

function centresOf(reading: Reading, vectors: Float64Array[]): StoredCentres & Profiled {
  const [size, slots] = [vectors[0].length, usedSlots(vectors)];
  const centres = vectors.map((vector) => Float64Array.from(slots, (slot) => vector[slot]));
  return { size, slots, centres, ...withoutProfile(reading, size, slots) };
}

export const kMeans: Codec<KMeans> = {
  async read(reading) {
    const rows = numbered(await reading.folder.rows(), "clusterIdx");
    const vectors = rows.map(({ clusterCenter }) => asVector(clusterCenter));
    return { ...centresOf(reading, vectors), course: UNKNOWN_COURSE };
  },
  write({ size, slots, centres }) {
    const rows = centres.map((centre, clusterIdx) => ({
      clusterIdx,
      clusterCenter: denseVector(spread(size, slots, centre)),
    }));
    return {
      // These only tell how the work was done, and older releases of Spark refuse them.
      params: { solver: undefined, maxBlockSizeInMB: undefined, intermediateStorageLevel: undefined },
      tables: { data: { fields: { clusterIdx: "integer", clusterCenter: VECTOR }, rows } },
    };
  },
};

/** In pre-order, without the nodes that have only one half. */
function bisectionIn(rows: Row[], rootId: unknown): { nodes: Row[]; seconds: number[] } {
  const unlisted = new Map(rows.map((row) => [row.index, row]));
  const nodes: Row[] = [];
  const seconds: number[] = [];
  let leafCount = 0;
  function list(index: unknown): void {
    const row = unlisted.get(index);
    ensure(row && unlisted.delete(index));
    const halves = asNumbers(row.children);
    if (halves.length === 1) return list(halves[0]);
    const node = nodes.push(row) - 1;
    seconds.push(0);
    if (halves.length === 0) return ensure(index === leafCount++);
    list(halves[0]);
    seconds[node] = nodes.length;
    return list(halves[1]);
  }
  list(rootId);
  return { nodes, seconds };
}

export const bisectingKMeans: Codec<Bisected> = {
  async read(reading) {
    const inner = await reading.folder.inside("data");
    const { nodes, seconds } = bisectionIn(await inner.rows(), inner.metadata.rootId);
    const vectors = nodes.map(({ center }) => asVector(center));
    const cost = asNumber(inner.metadata.trainingCost);
    return { ...centresOf(reading, vectors), seconds: Int32Array.from(seconds), cost };
  },
  write({ size, slots, centres, seconds, cost }, { distanceMeasure }, { uid }) {
    let [leaves, branches] = [0, 0];
    const indices = Array.from(seconds, (second) => (second === 0 ? leaves++ : -++branches));
    // Kindling keeps no size, cost or height of a node, and Spark predicts without them.
    const rows = centres.map((centre, node) => ({
      index: indices[node],
      size: 0n,
      center: denseVector(spread(size, slots, centre)),
      norm: Math.sqrt(dot(centre, centre)),
      cost: 0,
      height: 0,
      children: seconds[node] === 0 ? [] : [indices[node + 1], indices[seconds[node]]],
    }));
    const metadata = { version: "3.0", rootId: indices[0], distanceMeasure, trainingCost: new Double(cost) };
    const tables = { data: { fields: NODE_FIELDS, rows } };
    return { folders: { data: { className: OLD_BISECTED, uid, paramMap: {}, metadata, tables } } };
  },
};

export const gaussianMixture: Codec<Mixture & Profiled> = {
  async read(reading) {
    const { weights, mus, sigmas } = await reading.folder.onlyRow();
    const gaussians = Array.from(asNumbers(weights), (weight, each) => ({
      weight,
      mean: asVector(asList(mus)[each]),
      covariance: byRows(asMatrix(asList(sigmas)[each])),
    }));
    const size = gaussians[0].mean.length;
    return { gaussians, course: UNKNOWN_COURSE, ...withoutProfile(reading, size, allSlots(size)) };
  },
  write: ({ gaussians }) =>
    oneRow(
      { weights: DOUBLES, mus: { list: OLD_VECTOR }, sigmas: { list: OLD_MATRIX } },
      {
        weights: gaussians.map(({ weight }) => weight),
        mus: gaussians.map(({ mean }) => denseVector(mean)),
        sigmas: gaussians.map(({ mean, covariance }) => denseMatrix(mean.length, mean.length, covariance)),
      },
    ),
};
