// The two directions in which sparse rows vary most, found without their covariance matrix.
import { sum } from "../base/collections.ts";
import type { Pace } from "../base/pace.ts";
import { XorShiftRandom } from "../math/random.ts";
import { addScaled, dot, norm, scale } from "../math/vectors.ts";
import type { PackedRows } from "../table/packed-rows.ts";
import { addPoint, pointDot } from "./points.ts";

const MOST_STEPS = 200;
const SETTLED = 1e-12;
/** A direction with less of the variance is rounding. */
const LEAST_SHARE = 1e-12;

export interface Component {
  /** By row. */
  scores: Float64Array;
  /** Of the whole variance. */
  share: number;
}

function meanAndSquares(rows: PackedRows): { mean: Float64Array; squares: number } {
  const mean = new Float64Array(rows.slots.length);
  for (let row = 0; row < rows.rowCount; row++) addPoint(rows, row, 1 / rows.rowCount, mean);
  const zeros = new Float64Array(mean.length).fill(rows.rowCount);
  let squares = 0;
  for (const [entry, place] of rows.places.entries()) {
    squares += (rows.values[entry] - mean[place]) ** 2;
    zeros[place]--;
  }
  return { mean, squares: squares + sum(zeros.map((count, place) => count * mean[place] ** 2)) };
}

/** By the power method. Where the rows lie on a line, the second component is all zeros. */
export async function principalPlane(rows: PackedRows, pace: Pace): Promise<Component[]> {
  const { mean, squares } = meanAndSquares(rows);
  const random = new XorShiftRandom(1);
  const directions: Float64Array[] = [];
  const components: Component[] = [];

  function scoresAlong(direction: Float64Array): Float64Array {
    const middle = dot(mean, direction);
    return new Float64Array(rows.rowCount).map((_, row) => pointDot(rows, row, direction) - middle);
  }

  function tidied(direction: Float64Array): Float64Array {
    // Twice, since once leaves rounding along the earlier direction, which may be all that is left.
    for (const earlier of [...directions, ...directions])
      addScaled(direction, -dot(direction, earlier), earlier, direction);
    const largest = direction.reduce((most, value) => (Math.abs(value) > Math.abs(most) ? value : most), 0);
    if (largest !== 0) scale(direction, Math.sign(largest) / norm(direction));
    return direction;
  }

  while (components.length < 2) {
    let direction = tidied(mean.map(() => random.nextGaussian()));
    for (let step = 0, change = 1; step < MOST_STEPS && change > SETTLED; step++) {
      await pace.checkpoint();
      const scores = scoresAlong(direction);
      const next = new Float64Array(mean.length);
      for (let row = 0; row < rows.rowCount; row++) addPoint(rows, row, scores[row], next);
      addScaled(next, -sum(scores), mean, next);
      change = 1 - Math.abs(dot(tidied(next), direction));
      direction = next;
    }
    const scores = scoresAlong(direction);
    const share = dot(scores, scores) / squares;
    const isReal = share > LEAST_SHARE && components.length < mean.length;
    components.push(isReal ? { scores, share } : { scores: scores.fill(0), share: 0 });
    directions.push(direction);
  }
  return components;
}
