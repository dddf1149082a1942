export type RegressionMetrics = Record<"rmse" | "mse" | "r2" | "mae" | "var", number>;

export interface Scored {
  labels: Float64Array;
  predictions: Float64Array;
  weights: Float64Array | null;
}

/** Spark's RegressionMetrics. */
export function regressionMetrics(
  { labels, predictions, weights }: Scored,
  throughOrigin = false,
): RegressionMetrics {
  let weightSum = 0;
  let squaredWeights = 0;
  let labelSum = 0;
  for (let row = 0; row < labels.length; row++) {
    const weight = weights ? weights[row] : 1;
    weightSum += weight;
    squaredWeights += weight * weight;
    labelSum += weight * labels[row];
  }
  const meanLabel = labelSum / weightSum;

  let squaredError = 0;
  let absoluteError = 0;
  let labelSpread = 0;
  let labelSquares = 0;
  let explained = 0;
  for (let row = 0; row < labels.length; row++) {
    const weight = weights ? weights[row] : 1;
    const error = labels[row] - predictions[row];
    squaredError += weight * error * error;
    absoluteError += weight * Math.abs(error);
    labelSpread += weight * (labels[row] - meanLabel) ** 2;
    labelSquares += weight * labels[row] ** 2;
    explained += weight * (predictions[row] - meanLabel) ** 2;
  }

  // Spark scales the sample variance by W − 1, which under weights is not the spread itself.
  const freedom = weightSum - squaredWeights / weightSum;
  const totalSquares = freedom > 0 ? (labelSpread / freedom) * (weightSum - 1) : 0;
  return {
    rmse: Math.sqrt(squaredError / weightSum),
    mse: squaredError / weightSum,
    r2: 1 - squaredError / (throughOrigin ? labelSquares : totalSquares),
    mae: absoluteError / weightSum,
    var: explained / weightSum,
  };
}
