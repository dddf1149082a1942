// Mini-batch descent for a factorization machine. Its variables are the factors, the linear weights and the intercept.
import { rowRange } from "../../base/collections.ts";
import { Problem } from "../../base/problem.ts";
import { tidy } from "../../base/words.ts";
import type { Limits } from "../../math/optimisers/descent.ts";
import { rddSample } from "../../math/sampling.ts";
import { dot, scale } from "../../math/vectors.ts";
import type { PackedRows } from "../../table/packed-rows.ts";
import type { Loss } from "../linear/linear-problem.ts";
import { firstFactors, type Machine, type Start } from "./machine.ts";

/** Spark draws batch i with this seed plus i, whatever the stage's seed. */
const BATCH_SEED = 42;
const SLOPE_MEMORY = 0.9;
const SQUARE_MEMORY = 0.999;
const SMALLEST_DIVISOR = 1e-8;

interface Settings extends Start, Limits {
  solver: "adamW" | "gd";
  stepSize: number;
  regParam: number;
  miniBatchFraction: number;
  fitLinear: boolean;
  fitIntercept: boolean;
}

/** Moves `x`, and returns the share that is left of a variable with no gradient. */
type Update = (x: Float64Array, gradient: Float64Array, iteration: number) => number;

function plainUpdate({ stepSize, regParam }: Settings): Update {
  return (x, gradient, iteration) => {
    const step = stepSize / Math.sqrt(iteration);
    const kept = 1 - step * regParam;
    for (let at = 0; at < x.length; at++) x[at] = x[at] * kept - step * gradient[at];
    return kept;
  };
}

function adamUpdate({ stepSize, regParam }: Settings, count: number): Update {
  const slopes = new Float64Array(count);
  const squares = new Float64Array(count);
  let steps = 0;
  return (x, gradient) => {
    steps++;
    const [slopeShare, squareShare] = [1 - SLOPE_MEMORY ** steps, 1 - SQUARE_MEMORY ** steps];
    for (let at = 0; at < count; at++) {
      slopes[at] = SLOPE_MEMORY * slopes[at] + (1 - SLOPE_MEMORY) * gradient[at];
      squares[at] = SQUARE_MEMORY * squares[at] + (1 - SQUARE_MEMORY) * gradient[at] * gradient[at];
      const divisor = Math.sqrt(squares[at] / squareShare) + SMALLEST_DIVISOR;
      x[at] -= (stepSize * (slopes[at] / slopeShare)) / divisor + regParam * x[at];
    }
    return 1 - regParam;
  };
}

/** Returns the mean loss of the batch, and overwrites `gradient`. */
function batchLoss(
  { offsets, places, values, slots }: PackedRows,
  batch: Uint32Array,
  loss: Loss,
  { factorSize, fitLinear, fitIntercept }: Settings,
  x: Float64Array,
  gradient: Float64Array,
): number {
  const firstLinear = slots.length * factorSize;
  const last = x.length - 1;
  const sums = new Float64Array(factorSize);
  const margin = new Float64Array(1);
  let total = 0;
  gradient.fill(0);
  for (const row of batch) {
    let score = x[last];
    sums.fill(0);
    for (let entry = offsets[row]; entry < offsets[row + 1]; entry++) {
      const first = places[entry] * factorSize;
      score += x[firstLinear + places[entry]] * values[entry];
      for (let each = 0; each < factorSize; each++) {
        const term = x[first + each] * values[entry];
        score += term * sums[each];
        sums[each] += term;
      }
    }
    margin[0] = score;
    total += loss(margin, row, row + 1);
    for (let entry = offsets[row]; entry < offsets[row + 1]; entry++) {
      const first = places[entry] * factorSize;
      const pull = margin[0] * values[entry];
      if (fitLinear) gradient[firstLinear + places[entry]] += pull;
      for (let each = 0; each < factorSize; each++)
        gradient[first + each] += pull * (sums[each] - x[first + each] * values[entry]);
    }
    if (fitIntercept) gradient[last] += margin[0];
  }
  scale(gradient, 1 / batch.length);
  return total / batch.length;
}

function diverged(stepSize: number): Problem {
  const value = tidy(stepSize / 10);
  return new Problem(
    `stepSize: With steps of ${stepSize}, the weights grew without bound.`,
    "Take smaller steps, or scale the features first.",
    { param: "stepSize", fixes: [{ kind: "param", label: `Set it to ${value}`, param: "stepSize", value }] },
  );
}

export function trainMachine(
  rows: PackedRows,
  loss: Loss,
  settings: Settings,
  onProgress: (share: number) => void,
): Machine {
  const { size, slots, rowCount } = rows;
  const { factorSize, maxIter, tol, miniBatchFraction, regParam } = settings;
  const firstLinear = slots.length * factorSize;
  const x = new Float64Array(firstLinear + slots.length + 1);
  const start = firstFactors(size, settings);
  for (const [place, slot] of slots.entries())
    x.set(start.subarray(slot * factorSize, (slot + 1) * factorSize), place * factorSize);
  const untrainedSquares = Math.max(0, dot(start, start) - dot(x, x));

  const update = settings.solver === "gd" ? plainUpdate(settings) : adamUpdate(settings, x.length);
  const gradient = new Float64Array(x.length);
  const allRows = rowRange(0, rowCount);
  const history: number[] = [];
  let decay = 1;
  let hasConverged = false;
  const squaredLength = (): number => dot(x, x) + decay * decay * untrainedSquares;
  for (let iteration = 1; iteration <= maxIter && !hasConverged; iteration++) {
    const batch =
      miniBatchFraction < 1 ? rddSample(rowCount, miniBatchFraction, BATCH_SEED + iteration) : allRows;
    if (batch.length === 0) continue;
    history.push(batchLoss(rows, batch, loss, settings, x, gradient) + (regParam * squaredLength()) / 2);
    const before = x.slice();
    const kept = update(x, gradient, iteration);
    const moved = before.reduce(
      (total, value, at) => total + (value - x[at]) ** 2,
      (decay * (1 - kept)) ** 2 * untrainedSquares,
    );
    if (!Number.isFinite(moved)) throw diverged(settings.stepSize);
    decay *= kept;
    hasConverged = history.length > 1 && Math.sqrt(moved) < tol * Math.max(Math.sqrt(squaredLength()), 1);
    onProgress(iteration / maxIter);
  }
  history.push(batchLoss(rows, allRows, loss, settings, x, gradient) + (regParam * squaredLength()) / 2);
  return {
    size,
    slots,
    factors: x.slice(0, firstLinear),
    linear: x.slice(firstLinear, -1),
    intercept: x[x.length - 1],
    decay,
    course: { history, wasCutShort: !hasConverged },
    names: {},
  };
}
