// Iteratively reweighted least squares.
import { Problem } from "../../base/problem.ts";
import { momentsOf } from "../../math/moments.ts";
import type { Limits } from "../../math/optimisers/descent.ts";
import { multiplyRows } from "../../math/sparse-products.ts";
import { solveLeastSquares, type Solution } from "../linear/normal-equations.ts";
import type { ScaledRows } from "../linear/scaled-rows.ts";
import { isOrdinary, meanAt, type Distribution } from "./families.ts";

/** Spark's, for the solver that takes over where features are collinear. */
const INNER_LIMITS = { maxIter: 100, tol: 1e-6 };

export interface OffsetAmounts {
  rows: ScaledRows;
  labels: Float64Array;
  offsets: Float64Array | null;
}

interface Settings extends Limits {
  fitIntercept: boolean;
  regParam: number;
}

function largestChange(before: Solution, after: Solution, { spreads }: ScaledRows): number {
  return spreads.reduce(
    (most, spread, place) => {
      const change = spread === 0 ? 0 : Math.abs(after.slopes[place] - before.slopes[place]) / spread;
      return Math.max(most, change);
    },
    Math.abs(after.intercept - before.intercept),
  );
}

/** The course holds the deviance before each step, and after the last. */
export function fitReweighted(
  { rows, labels, offsets }: OffsetAmounts,
  distribution: Distribution,
  { fitIntercept, regParam, maxIter, tol }: Settings,
  onProgress: (share: number) => void = () => {},
): Solution {
  const { family, link } = distribution;
  const weightAt = (row: number): number => rows.weights?.[row] ?? 1;
  const offsetAt = (row: number): number => offsets?.[row] ?? 0;
  const targets = labels.map(
    (label, row) => link.of(family.intoRange(family.firstMean(label, weightAt(row)))) - offsetAt(row),
  );
  const weights = labels.map((_, row) => weightAt(row));

  function solve(isFirst: boolean): Solution {
    const moments = momentsOf(rows, targets, weights);
    if (!Number.isFinite(moments.labelVariance)) {
      throw new Problem(
        `link: With the ${link.name} link, the fit left the range of this family.`,
        "Use another link, such as the family's default, or set regParam above 0.",
        { param: "link" },
      );
    }
    const scaling = { standardization: isFirst, scalesLabel: isFirst };
    return solveLeastSquares(moments, rows, {
      fitIntercept,
      regParam,
      elasticNetParam: 0,
      ...scaling,
      ...INNER_LIMITS,
    });
  }

  /** Returns the deviance. */
  function reweigh({ slopes, intercept }: Solution): number {
    multiplyRows(rows, 0, rows.rowCount, slopes, Float64Array.of(intercept), targets);
    let deviance = 0;
    for (let row = 0; row < labels.length; row++) {
      const mean = meanAt(distribution, targets[row] + offsetAt(row));
      const slope = link.slope(mean);
      targets[row] += (labels[row] - mean) * slope;
      weights[row] = weightAt(row) / (slope * slope * family.variance(mean));
      deviance += weightAt(row) * family.deviance(labels[row], mean);
    }
    return deviance;
  }

  let solution = solve(true);
  if (isOrdinary(distribution)) return { ...solution, course: { history: [0], wasCutShort: false } };
  const history = [reweigh(solution)];
  let hasConverged = false;
  while (!hasConverged && history.length <= maxIter) {
    const before = solution;
    solution = solve(false);
    hasConverged = largestChange(before, solution, rows) < tol;
    onProgress(history.length / maxIter);
    history.push(reweigh(solution));
  }
  return { ...solution, course: { history, wasCutShort: !hasConverged } };
}
