// Weighted least squares from the moments of scaled rows, with Spark's choice of solver.
import { Problem } from "../../base/problem.ts";
import { formatCount } from "../../base/words.ts";
import { Cholesky } from "../../math/cholesky.ts";
import { deviationsOf, type Moments } from "../../math/moments.ts";
import { minimise, type Course, type Limits, type Objective } from "../../math/optimisers/descent.ts";
import { lbfgs } from "../../math/optimisers/lbfgs.ts";
import { owlqn } from "../../math/optimisers/owlqn.ts";
import { dot } from "../../math/vectors.ts";
import type { ScaledRows } from "./scaled-rows.ts";

export const MOST_NORMAL_FEATURES = 4096;
export const SOLVED: Course = { history: [0], wasCutShort: false };

export interface LeastSquares extends Limits {
  fitIntercept: boolean;
  regParam: number;
  elasticNetParam: number;
  /** Whether the penalty is on coefficients in units of their feature's deviation. */
  standardization: boolean;
  /** Whether the L2 penalty is divided by the label's deviation. */
  scalesLabel: boolean;
}

export interface Solution {
  /** By place, for the scaled rows. */
  slopes: Float64Array;
  intercept: number;
  course: Course;
  /** The diagonal of (XᵀWX)⁻¹: by place in the features' own units, and then the intercept's. Null under an L1 penalty. */
  variances(): Float64Array | null;
}

/** The equations of features that have a deviation of 1. A constant feature has only zeros. */
export interface Equations {
  /** By place, what standardises the scaled rows. */
  factors: Float64Array;
  matrix: Float64Array;
  right: Float64Array;
}

/** With an intercept, they are about the means. */
export function standardEquations(moments: Moments, fitIntercept: boolean): Equations {
  const { means, covariances, withLabel, labelMean } = moments;
  const width = means.length;
  const factors = deviationsOf(moments).map((deviation) => (deviation === 0 ? 0 : 1 / deviation));
  const shifts = fitIntercept ? new Float64Array(width) : means;
  const matrix = covariances.map((value, at) => {
    const [row, column] = [Math.floor(at / width), at % width];
    return (value + shifts[row] * shifts[column]) * factors[row] * factors[column];
  });
  const right = withLabel.map((value, place) => (value + shifts[place] * labelMean) * factors[place]);
  return { factors, matrix, right };
}

export function requireNarrow(size: number, subject: string, otherwise: string): void {
  if (size <= MOST_NORMAL_FEATURES) return;
  throw new Problem(
    `${subject} takes at most ${formatCount(MOST_NORMAL_FEATURES)} features, but there are ${formatCount(size)}.`,
    `Keep fewer with a selector, or ${otherwise}.`,
    { param: "featuresCol" },
  );
}

/** What the label is divided by. It is 0 where the intercept alone fits every row. */
export function labelScale(
  mean: number,
  deviation: number,
  { fitIntercept, regParam }: Pick<LeastSquares, "fitIntercept" | "regParam">,
): number {
  if (deviation > 0 || fitIntercept || mean === 0) return deviation;
  if (regParam === 0) return Math.abs(mean);
  throw new Problem(
    "regParam: The label is the same in every row, so the penalty has no scale.",
    "Turn fitIntercept on, or set regParam to 0.",
    { param: "regParam" },
  );
}

function quadratic(matrix: Float64Array, right: Float64Array, constant: number): Objective {
  const width = right.length;
  return (x, gradient) => {
    for (let row = 0; row < width; row++)
      gradient[row] = dot(matrix.subarray(row * width, (row + 1) * width), x) - right[row];
    return (constant + dot(x, gradient) - dot(x, right)) / 2;
  };
}

export function solveLeastSquares(moments: Moments, rows: ScaledRows, settings: LeastSquares): Solution {
  const { fitIntercept, regParam, elasticNetParam, standardization, scalesLabel } = settings;
  const { means, labelMean, labelVariance, totalWeight } = moments;
  const width = means.length;
  const scale = labelScale(labelMean, Math.sqrt(labelVariance), {
    fitIntercept,
    regParam: scalesLabel ? regParam : 0,
  });
  if (scale === 0)
    return { slopes: new Float64Array(width), intercept: labelMean, course: SOLVED, variances: () => null };

  const { factors, matrix, right } = standardEquations(moments, fitIntercept);
  const toOwnUnits = factors.map((factor, place) => (factor === 0 ? 0 : factor / rows.spreads[place]));
  const penalised = standardization ? toOwnUnits.map(() => 1) : toOwnUnits;
  const l1 = (regParam * elasticNetParam) / scale;
  const l2 = (regParam * (1 - elasticNetParam)) / (scalesLabel ? scale : 1);
  for (let place = 0; place < width; place++) matrix[place * width + place] += l2 * penalised[place] ** 2;
  const target = right.map((value) => value / scale);

  // A slot that is always 0 has no place, but makes Spark's matrix singular like any other constant.
  const lacksSlots = width < rows.size && !(l2 > 0 && standardization);
  const factor = l1 > 0 ? null : new Cholesky(matrix, width);
  const constant = (labelVariance + (fitIntercept ? 0 : labelMean ** 2)) / scale ** 2;
  const method = l1 > 0 ? owlqn(penalised.map((each) => l1 * each)) : lbfgs();
  const { x, ...course } =
    factor?.dependent.length === 0 && !lacksSlots
      ? { x: factor.solve(target), ...SOLVED }
      : minimise(quadratic(matrix, target, constant), new Float64Array(width), method, settings);

  function variances(): Float64Array | null {
    if (!factor) return null;
    const centre = means.map((mean, place) => mean * factors[place]);
    const ofSlopes = factor.inverseDiagonal().map((value, place) => value * toOwnUnits[place] ** 2);
    return Float64Array.of(...ofSlopes, 1 + dot(centre, factor.solve(centre))).map(
      (value) => value / totalWeight,
    );
  }

  const slopes = x.map((value, place) => value * scale * factors[place]);
  return { slopes, intercept: fitIntercept ? labelMean - dot(slopes, means) : 0, course, variances };
}
