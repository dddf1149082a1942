// Least squares with no negative value, by projected conjugate gradients (Polyak, 1969) with Spark's rules for stopping.
import { addScaled, dot } from "./vectors.ts";

/** Takes the rows of the normal equations' matrix, and their right side. */
export function solveNonnegative(matrix: readonly Float64Array[], right: Float64Array): Float64Array {
  const size = right.length;
  const [x, slopes, free, way, bent] = Array.from({ length: 5 }, () => new Float64Array(size));

  function stepAlong(direction: Float64Array): number {
    for (let row = 0; row < size; row++) bent[row] = dot(matrix[row], direction);
    return dot(direction, slopes) / (dot(direction, bent) + 1e-20);
  }

  function isFutile(step: number, direction: Float64Array): boolean {
    return !(step >= 1e-7 && step <= 1e40) || dot(direction, direction) < Math.max(1e-12 * dot(x, x), 1e-32);
  }

  let lastSquare = 0;
  let lastWall = 0;
  for (let iteration = 0; iteration < Math.max(400, 20 * size); iteration++) {
    for (let row = 0; row < size; row++) {
      slopes[row] = dot(matrix[row], x) - right[row];
      free[row] = slopes[row] > 0 && x[row] === 0 ? 0 : slopes[row];
    }
    const square = dot(free, free);
    let step = Number.NaN;
    if (iteration > lastWall + 1) {
      addScaled(free, square / lastSquare, way, way);
      step = stepAlong(way);
    }
    if (isFutile(step, way)) {
      way.set(free);
      step = stepAlong(way);
      if (isFutile(step, way)) break;
    }
    for (let at = 0; at < size; at++) {
      if (step * way[at] > x[at]) step = x[at] / way[at];
    }
    for (let at = 0; at < size; at++) {
      const meetsWall = step * way[at] > x[at] * (1 - 1e-14);
      x[at] = meetsWall ? 0 : x[at] - step * way[at];
      if (meetsWall) lastWall = iteration;
    }
    lastSquare = square;
  }
  return x;
}
