// Splits clusters in two, a level at a time, as Spark does.
import { rowRange, sum } from "../../base/collections.ts";
import { murmur3 } from "../../math/murmur3.ts";
import { JavaRandom } from "../../math/random.ts";
import {
  centreOf,
  ClusterSums,
  nearest,
  toUnitLength,
  type Centre,
  type Points,
} from "../../stats/points.ts";
import { LARGEST_SMALL_MAP, trieOrder } from "../../trees/scala-map-order.ts";
import { costFor, isCosine } from "./clusterer.ts";

const NUDGE = 1e-4;
const MOST_LEVELS = 62;
const SHUFFLE_TABLE_MASK = 63;

interface Settings {
  k: number;
  maxIter: number;
  minDivisibleClusterSize: number;
  distanceMeasure: string;
  seed: number;
}

export interface Cluster {
  /** The root is 1, and the halves of n are 2n and 2n + 1. */
  key: number;
  rows: Uint32Array;
  centre: Centre;
  cost: number;
  halves: Cluster[];
}

function clusterOf(points: Points, key: number, rows: Uint32Array, settings: Settings): Cluster {
  const sums = new ClusterSums(points, 1, isCosine(settings));
  for (const row of rows) sums.add(row, 0);
  const centre = sums.centre(0);
  const cost = costFor(settings);
  const costs = Float64Array.from(rows, (row) => (points.weights?.[row] ?? 1) * cost(points, row, centre));
  return { key, rows, centre, cost: Math.max(0, sum(costs)), halves: [] };
}

/** The order of a large Scala Map. It decides which cluster gets which random numbers. */
function inTrieOrder(clusters: Cluster[]): Cluster[] {
  if (clusters.some(({ key }) => key >= 2 ** 31)) return clusters;
  const byKey = new Map(clusters.map((cluster) => [cluster.key, cluster]));
  return trieOrder([...byKey.keys()]).flatMap((key) => byKey.get(key) ?? []);
}

/** A small Map keeps the order of the hash table in Spark's shuffle. */
function inShuffleOrder(clusters: Cluster[]): Cluster[] {
  const placeOf = ({ key }: Cluster): number =>
    murmur3(new Uint8Array(Int32Array.of(key).buffer), 0) & SHUFFLE_TABLE_MASK;
  return clusters.toSorted((left, right) => placeOf(left) - placeOf(right));
}

function chooseToSplit(level: Cluster[], smallest: number, wanted: number): Cluster[] {
  const divisible = level.filter(
    ({ rows, cost }) => rows.length >= smallest && cost > Number.EPSILON * rows.length,
  );
  const ordered = level.length > LARGEST_SMALL_MAP ? inTrieOrder(divisible) : inShuffleOrder(divisible);
  if (ordered.length <= wanted) return ordered;
  const largest = ordered.toSorted((left, right) => right.rows.length - left.rows.length).slice(0, wanted);
  return wanted > LARGEST_SMALL_MAP ? inTrieOrder(largest) : largest;
}

/** Gives the halves that got any rows. */
function split(
  points: Points,
  { key, rows, centre }: Cluster,
  random: JavaRandom,
  settings: Settings,
): Cluster[] {
  const cost = costFor(settings);
  const nudge = centre.values.map(() => 0);
  for (let slot = 0, place = 0; slot < points.size; slot++) {
    const draw = random.nextDouble();
    if (points.slots[place] === slot) nudge[place++] = NUDGE * Math.sqrt(centre.square) * draw;
  }
  let sides = [-1, 1].map((sign, side) => {
    const moved = centreOf(centre.values.map((value, place) => value + sign * nudge[place]));
    return { key: 2 * key + side, centre: isCosine(settings) ? toUnitLength(moved) : moved };
  });
  function assign(): Uint32Array[] {
    const centres = sides.map((side) => side.centre);
    const chosen = rows.map((row) => nearest(points, row, centres, cost));
    return sides.map((_, side) => rows.filter((_row, at) => chosen[at] === side));
  }

  let halves: Cluster[] = [];
  for (let iteration = 0, hasMoved = true; hasMoved && iteration < settings.maxIter; iteration++) {
    const before = halves;
    halves = assign().flatMap((own, side) =>
      own.length > 0 ? [clusterOf(points, sides[side].key, own, settings)] : [],
    );
    hasMoved = halves.some((half, side) => half.cost !== before[side]?.cost);
    sides = halves;
  }
  // The rows move once more, to the last centres.
  return assign().map((own, side) => ({ ...halves[side], rows: own }));
}

/** Returns the root. */
export function bisect(points: Points, settings: Settings, onProgress: (share: number) => void): Cluster {
  const { k, minDivisibleClusterSize: least } = settings;
  const smallest = Math.ceil(least >= 1 ? least : least * points.rowCount);
  const random = new JavaRandom(settings.seed);
  const root = clusterOf(points, 1, rowRange(0, points.rowCount), settings);
  let level = [root];
  for (let wanted = k - 1, depth = 0; wanted > 0 && level.length > 0 && depth < MOST_LEVELS; depth++) {
    const chosen = chooseToSplit(level, smallest, wanted);
    for (const cluster of chosen) cluster.halves = split(points, cluster, random, settings);
    level = chosen.flatMap(({ halves }) => halves);
    wanted -= chosen.length;
    onProgress(1 - wanted / k);
  }
  return root;
}
