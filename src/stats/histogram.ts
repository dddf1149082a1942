/** Equal steps from `start`. Bin i is `[start + i·step, start + (i + 1)·step)`, and the last takes its upper edge too. */
export interface Steps {
  start: number;
  step: number;
  count: number;
}

export interface Extent {
  min: number;
  max: number;
}

/** Of the finite values. With none, `min` is above `max`. */
export function extentOf(values: Float64Array, from: Extent = { min: Infinity, max: -Infinity }): Extent {
  let { min, max } = from;
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    if (value < min && value > -Infinity) min = value;
    if (value > max && value < Infinity) max = value;
  }
  return { min, max };
}

/** At most about `most` steps of a round size that cover the extent. */
export function roundSteps({ min, max }: Extent, most: number, isWhole = false): Steps {
  const rough = (max - min) / most;
  if (!(rough > 0 && Number.isFinite(rough)))
    return { start: Number.isFinite(min) ? min : 0, step: 1, count: 1 };
  const power = 10 ** Math.floor(Math.log10(rough));
  const round = power * ([1, 2, 5].find((multiple) => multiple * power >= rough) ?? 10);
  const step = isWhole ? Math.max(1, round) : round;
  const start = Math.floor(min / step) * step;
  const count = isWhole ? Math.floor((max - start) / step) + 1 : Math.ceil((max - start) / step);
  return { start, step, count: Math.max(1, count) };
}

export function stepOf({ start, step, count }: Steps, value: number): number {
  return Math.max(0, Math.min(count - 1, Math.floor((value - start) / step)));
}

/** Adds the finite values to `counts`. */
export function countSteps(values: Float64Array, steps: Steps, counts: number[]): void {
  for (let index = 0; index < values.length; index++) {
    if (Number.isFinite(values[index])) counts[stepOf(steps, values[index])]++;
  }
}

/** The value a given share of the way through ascending values, interpolated. */
export function quantile(sorted: Float64Array, share: number): number {
  const position = share * (sorted.length - 1);
  const below = sorted[Math.floor(position)];
  return below + (sorted[Math.ceil(position)] - below) * (position % 1);
}
