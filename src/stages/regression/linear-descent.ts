// Linear regression by passes over the rows, for many features or Huber's loss.
import { minimise, type Limits, type Objective } from "../../math/optimisers/descent.ts";
import { lbfgs } from "../../math/optimisers/lbfgs.ts";
import { lbfgsb } from "../../math/optimisers/lbfgsb.ts";
import { owlqn } from "../../math/optimisers/owlqn.ts";
import { dot } from "../../math/vectors.ts";
import { l1Penalties, linearObjective, variableCount, type Loss } from "../linear/linear-problem.ts";
import { labelScale, SOLVED, type Solution } from "../linear/normal-equations.ts";
import { weightedMean } from "./fit-summary.ts";
import type { Amounts } from "./linear-regressor.ts";

interface Settings extends Limits {
  loss: "squaredError" | "huber";
  fitIntercept: boolean;
  standardization: boolean;
  regParam: number;
  elasticNetParam: number;
  epsilon: number;
}

type Descent = Omit<Solution, "variances">;
type OnProgress = (share: number) => void;

function labelSpread({ labels, rows: { weights, totalWeight } }: Amounts): {
  mean: number;
  deviation: number;
} {
  const first = labels[Math.max(0, weights?.findIndex((weight) => weight > 0) ?? 0)];
  const mean =
    first +
    weightedMean(
      labels.map((label) => label - first),
      weights,
    );
  const squares =
    totalWeight *
    weightedMean(
      labels.map((label) => (label - mean) ** 2),
      weights,
    );
  const freedom = totalWeight - (weights ? dot(weights, weights) / totalWeight : 1);
  return { mean, deviation: freedom > 0 ? Math.sqrt(squares / freedom) : 0 };
}

/** The label is standardised too, and the intercept follows from the means. */
function descendSquares(
  { rows, labels }: Amounts,
  settings: Settings,
  mean: number,
  scale: number,
  onProgress: OnProgress,
): Descent {
  const { fitIntercept, standardization, regParam, elasticNetParam } = settings;
  const { weights, means } = rows;
  const problem = { rows, width: 1, fitIntercept: false, isCentred: false, standardization };
  const interceptAt = (x: Float64Array): number => (fitIntercept ? mean / scale - dot(x, means) : 0);
  let intercept = 0;
  const loss: Loss = (margins, start, end) => {
    let total = 0;
    for (let row = start; row < end; row++) {
      const error = margins[row - start] + intercept - labels[row] / scale;
      margins[row - start] = weights ? weights[row] * error : error;
      total += (margins[row - start] * error) / 2;
    }
    return total;
  };
  const overRows = linearObjective(problem, loss, (regParam * (1 - elasticNetParam)) / scale);
  const objective: Objective = (x, gradient) => {
    intercept = interceptAt(x);
    return overRows(x, gradient);
  };
  const l1 = (regParam * elasticNetParam) / scale;
  const method = l1 > 0 ? owlqn(l1Penalties(problem, l1)) : lbfgs();
  const { x, ...course } = minimise(objective, new Float64Array(means.length), method, settings, onProgress);
  return { slopes: x.map((value) => value * scale), intercept: interceptAt(x) * scale, course };
}

/** The last variable is the scale of the errors, which is learned with the coefficients. */
function descendHuber(
  { rows, labels }: Amounts,
  settings: Settings,
  onProgress: OnProgress,
): Descent & { scale: number } {
  const { fitIntercept, standardization, regParam, epsilon } = settings;
  const { weights, means } = rows;
  const problem = { rows, width: 1, fitIntercept, isCentred: fitIntercept, standardization };
  const last = variableCount(problem);
  let scale = 1;
  let scaleSlope = 0;
  const loss: Loss = (margins, start, end) => {
    let total = 0;
    for (let row = start; row < end; row++) {
      const weight = weights ? weights[row] : 1;
      const error = labels[row] - margins[row - start];
      const pull = Math.max(-epsilon, Math.min(epsilon, error / scale));
      total += weight * (pull * error + (scale * (1 - pull * pull)) / 2);
      scaleSlope += (weight * (1 - pull * pull)) / 2;
      margins[row - start] = -weight * pull;
    }
    return total;
  };
  const overRows = linearObjective(problem, loss, regParam);
  const objective: Objective = (x, gradient) => {
    [scale, scaleSlope] = [x[last], 0];
    const value = overRows(x.subarray(0, last), gradient.subarray(0, last));
    gradient[last] = scaleSlope / rows.totalWeight;
    return value;
  };

  const start = new Float64Array(last + 1).fill(1);
  if (fitIntercept) start[means.length] += dot(means, start);
  const lower = start.map((_, at) => (at === last ? Number.MIN_VALUE : -Infinity));
  const method = lbfgsb({ lower, upper: start.map(() => Infinity) });
  const { x, ...course } = minimise(objective, start, method, settings, onProgress);
  const slopes = x.slice(0, means.length);
  return {
    slopes,
    intercept: fitIntercept ? x[means.length] - dot(slopes, means) : 0,
    course,
    scale: x[last],
  };
}

export function descend(
  amounts: Amounts,
  settings: Settings,
  onProgress: OnProgress,
): Solution & { scale?: number } {
  const { mean, deviation } = labelSpread(amounts);
  const scale = labelScale(mean, deviation, settings);
  const variances = (): null => null;
  if (scale === 0)
    return {
      slopes: new Float64Array(amounts.rows.slots.length),
      intercept: mean,
      course: SOLVED,
      variances,
    };
  if (settings.loss === "huber") return { ...descendHuber(amounts, settings, onProgress), variances };
  return { ...descendSquares(amounts, settings, mean, scale, onProgress), variances };
}
