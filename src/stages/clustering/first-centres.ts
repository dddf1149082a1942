// Where k-means starts, with Spark's draws.
import { sum } from "../../base/collections.ts";
import { JavaRandom, XorShiftRandom } from "../../math/random.ts";
import { takeSample } from "../../math/sampling.ts";
import {
  centreAt,
  ClusterSums,
  nearest,
  squaredDistance,
  type Centre,
  type Cost,
  type Points,
} from "../../stats/points.ts";

const MOST_LOCAL_STEPS = 30;

interface Settings {
  k: number;
  initMode: string;
  initSteps: number;
  seed: number;
}

function distinctRows({ offsets, places, values }: Points, rows: number[]): number[] {
  const seen = new Set<string>();
  return rows.filter((row) => {
    const key = [places, values]
      .map((list) => list.subarray(offsets[row], offsets[row + 1]).join())
      .join(":");
    return !seen.has(key) && seen.add(key);
  });
}

/** Each round draws about 2k rows, the far ones more likely. */
function drawCandidates(points: Points, { k, initSteps }: Settings, seed: number, cost: Cost): number[] {
  const costs = new Float64Array(points.rowCount).fill(Infinity);
  let newest = takeSample(points.rowCount, 1, seed);
  const candidates = [...newest];
  for (let step = 0; step < initSteps; step++) {
    for (const centre of newest.map((row) => centreAt(points, row))) {
      for (let row = 0; row < costs.length; row++)
        costs[row] = Math.min(costs[row], cost(points, row, centre));
    }
    const total = sum(costs);
    const random = new XorShiftRandom(seed ^ (step << 16));
    newest = [];
    for (let row = 0; row < costs.length; row++) {
      if (random.nextDouble() < (2 * costs[row] * k) / total) newest.push(row);
    }
    candidates.push(...newest);
  }
  return candidates;
}

function drawByWeight(weights: Float64Array, random: JavaRandom): number {
  const mark = random.nextDouble() * sum(weights);
  let taken = 0;
  for (let reached = 0; taken < weights.length && reached < mark; taken++) reached += weights[taken];
  return Math.max(0, taken - 1);
}

/** k-means++ and Lloyd's steps over the candidates alone, each of which stands for `counts` rows. */
function condense(points: Points, candidates: number[], counts: Float64Array, k: number): Centre[] {
  const random = new JavaRandom(0);
  let centres = [centreAt(points, candidates[drawByWeight(counts, random)])];
  const costs = new Float64Array(candidates.length).fill(Infinity);
  while (centres.length < k) {
    for (const [index, row] of candidates.entries())
      costs[index] = Math.min(costs[index], squaredDistance(points, row, centres[centres.length - 1]));
    const chances = costs.map((cost, index) => cost * counts[index]);
    centres.push(centreAt(points, candidates[drawByWeight(chances, random)]));
  }

  const homes = new Int32Array(candidates.length).fill(-1);
  for (let step = 0, hasMoved = true; hasMoved && step < MOST_LOCAL_STEPS; step++) {
    hasMoved = false;
    const sums = new ClusterSums(points, k);
    for (const [index, row] of candidates.entries()) {
      const home = nearest(points, row, centres, squaredDistance);
      sums.add(row, home, counts[index]);
      hasMoved ||= home !== homes[index];
      homes[index] = home;
    }
    centres = centres.map((_, cluster) =>
      sums.weights[cluster] > 0
        ? sums.mean(cluster)
        : centreAt(points, candidates[random.nextBelow(candidates.length)]),
    );
  }
  return centres;
}

/** Fewer than k where the rows that are drawn repeat one another. Row weights play no part. */
export function firstCentres(points: Points, settings: Settings, cost: Cost): Centre[] {
  const seed = new XorShiftRandom(settings.seed).nextInt();
  const drawn =
    settings.initMode === "random"
      ? takeSample(points.rowCount, settings.k, seed)
      : drawCandidates(points, settings, seed, cost);
  const candidates = distinctRows(points, drawn);
  const centres = candidates.map((row) => centreAt(points, row));
  if (centres.length <= settings.k) return centres;
  const counts = new Float64Array(centres.length);
  for (let row = 0; row < points.rowCount; row++) counts[nearest(points, row, centres, cost)]++;
  return condense(points, candidates, counts, settings.k);
}
