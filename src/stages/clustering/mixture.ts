// A mixture of Gaussians, fitted by expectation and maximisation.
import { sum } from "../../base/collections.ts";
import { Problem } from "../../base/problem.ts";
import { eigenpairs } from "../../math/eigen.ts";
import type { Course, Limits } from "../../math/optimisers/descent.ts";
import { takeSample } from "../../math/sampling.ts";
import { addScaled, scale } from "../../math/vectors.ts";
import type { Points } from "../../stats/points.ts";

const STARTING_ROWS = 5;

export interface Gaussian {
  weight: number;
  mean: Float64Array;
  /** A row for each slot. */
  covariance: Float64Array;
}

export interface Mixture {
  gaussians: Gaussian[];
  /** 0, and then the log-likelihood that each iteration began with. */
  course: Course;
}

/** Directions without variance are left out, so a constant feature does no harm. */
function densityOf({ mean, covariance }: Gaussian): (point: Float64Array) => number {
  const size = mean.length;
  const pairs = eigenpairs(covariance, size);
  const kept = pairs.filter(({ value }) => value > Number.EPSILON * pairs[0].value * size);
  const logScale = -(size * Math.log(2 * Math.PI) + sum(kept.map(({ value }) => Math.log(value)))) / 2;
  const whitening = Float64Array.from(
    kept.flatMap(({ value, vector }) => Array.from(vector, (entry) => entry / Math.sqrt(value))),
  );
  const gaps = new Float64Array(size);
  return (point) => {
    addScaled(point, -1, mean, gaps);
    let square = 0;
    for (let first = 0; first < whitening.length; first += size) {
      let along = 0;
      for (let slot = 0; slot < size; slot++) along += whitening[first + slot] * gaps[slot];
      square += along * along;
    }
    return Math.exp(logScale - square / 2);
  };
}

/** The function writes each Gaussian's share of a point into `shares`, and returns the mixture's density there. */
export function sharer(gaussians: Gaussian[]): (point: Float64Array, shares: Float64Array) => number {
  const densities = gaussians.map(densityOf);
  return (point, shares) => {
    for (let each = 0; each < shares.length; each++)
      shares[each] = Number.EPSILON + gaussians[each].weight * densities[each](point);
    const total = sum(shares);
    for (let each = 0; each < shares.length; each++) shares[each] /= total;
    return total;
  };
}

export function readPoint(
  { offsets, places, values, slots }: Points,
  row: number,
  point: Float64Array,
): Float64Array {
  point.fill(0);
  for (let entry = offsets[row]; entry < offsets[row + 1]; entry++)
    point[slots[places[entry]]] = values[entry];
  return point;
}

function firstGaussians(points: Points, k: number, seed: number): Gaussian[] {
  const { size } = points;
  const drawn = takeSample(points.rowCount, k * STARTING_ROWS, seed, true).map((row) => ({
    weight: points.weights?.[row] ?? 1,
    point: readPoint(points, row, new Float64Array(size)),
  }));
  const totalWeight = sum(drawn.map(({ weight }) => weight));
  return Array.from({ length: k }, (_, each) => {
    const own = drawn.slice(each * STARTING_ROWS, (each + 1) * STARTING_ROWS);
    const ownWeight = sum(own.map(({ weight }) => weight));
    if (ownWeight === 0) {
      throw new Problem(
        "weightCol: A cluster drew only rows of weight 0 to start from.",
        "Filter those rows out.",
        {
          param: "weightCol",
        },
      );
    }
    const mean = new Float64Array(size);
    for (const { weight, point } of own) addScaled(mean, weight, point, mean);
    scale(mean, 1 / ownWeight);
    const covariance = new Float64Array(size * size);
    for (let slot = 0; slot < size; slot++)
      covariance[slot * (size + 1)] =
        sum(own.map(({ weight, point }) => weight * (point[slot] - mean[slot]) ** 2)) / ownWeight;
    return { weight: ownWeight / totalWeight, mean, covariance };
  });
}

/** Adds to sums that are kept in the shape of a Gaussian, with only the lower triangle of the products. */
function addShare(sums: Gaussian, point: Float64Array, weight: number): void {
  const { mean, covariance } = sums;
  const size = point.length;
  sums.weight += weight;
  for (let row = 0; row < size; row++) {
    const weighted = weight * point[row];
    mean[row] += weighted;
    for (let column = 0; column <= row; column++) covariance[row * size + column] += weighted * point[column];
  }
}

function fromSums({ weight, mean, covariance }: Gaussian, totalWeight: number): Gaussian {
  const size = mean.length;
  scale(mean, 1 / weight);
  for (let row = 0; row < size; row++) {
    for (let column = 0; column <= row; column++) {
      const value = (covariance[row * size + column] - weight * mean[row] * mean[column]) / weight;
      covariance[row * size + column] = value;
      covariance[column * size + row] = value;
    }
  }
  return { weight: weight / totalWeight, mean, covariance };
}

export function fitMixture(
  points: Points,
  { k, seed, maxIter, tol }: Limits & { k: number; seed: number },
  onProgress: (share: number) => void = () => {},
): Mixture {
  const { size } = points;
  let gaussians = firstGaussians(points, k, seed);
  const point = new Float64Array(size);
  const shares = new Float64Array(k);
  const history = [0];
  let hasSettled = false;
  while (!hasSettled && history.length <= maxIter) {
    const share = sharer(gaussians);
    const sums = gaussians.map(() => ({
      weight: 0,
      mean: new Float64Array(size),
      covariance: new Float64Array(size * size),
    }));
    let logLikelihood = 0;
    for (let row = 0; row < points.rowCount; row++) {
      const weight = points.weights?.[row] ?? 1;
      logLikelihood += weight * Math.log(share(readPoint(points, row, point), shares));
      for (let each = 0; each < k; each++) addShare(sums[each], point, weight * shares[each]);
    }
    if (!Number.isFinite(logLikelihood)) {
      throw new Problem(
        "featuresCol: The densities are too large or too small for a number.",
        "Scale the features first.",
        {
          param: "featuresCol",
        },
      );
    }
    const totalWeight = sum(sums.map(({ weight }) => weight));
    gaussians = sums.map((each) => fromSums(each, totalWeight));
    hasSettled = history.length > 1 && Math.abs(logLikelihood - history[history.length - 1]) <= tol;
    onProgress(history.length / maxIter);
    history.push(logLikelihood);
  }
  return { gaussians, course: { history, wasCutShort: !hasSettled } };
}
